// NestJS 12 is made of ES modules only, which Jest cannot load. So it runs in a project of its own.
import { join } from 'node:path';
import { installTime, useConsumer } from './support/consumer.js';

const app = useConsumer({
  packages: [
    ...['common', 'core', 'platform-express', 'platform-fastify', 'swagger'].map(
      (name) => `@nestjs/${name}@12`,
    ),
    ...[
      '@nestjs/graphql@14',
      '@nestjs/apollo@14',
      '@apollo/server',
      '@as-integrations/express5',
      'graphql',
    ],
    ...['class-validator', 'class-transformer', 'typeorm', 'sql.js', 'typescript', '@types/node'],
  ],
});

it(
  'serves controllers and GraphQL on NestJS 12, and checks them at bootstrap',
  async () => {
    await app.copy(join(__dirname, 'fixtures/nestjs-12'));
    await app.run('npm', 'pkg', 'set', 'type=module');
    const flags =
      '--module nodenext --types node --skipLibCheck --experimentalDecorators --emitDecoratorMetadata';
    await app.run('npx', 'tsc', 'main.ts', ...flags.split(' '));

    const routes = ['200 GET Hello', '404 Post not found for id "2".'];
    expect(JSON.parse(await app.run('node', 'main.js'))).toEqual({
      express: routes,
      fastify: routes,
      swagger: [{ name: 'id', in: 'path', required: true, schema: { type: 'string' } }],
      query: { data: { post: { again: { title: 'Hello' } } } },
      event: { data: { edits: 'one' } },
      afterDelete: 'NOT_FOUND',
      faults: [
        expect.stringMatching(/Mistaken\.show: it reads "id", and no such input is declared/),
        expect.stringMatching(/MistakenResolver\.unread: it reads "postId"/),
      ],
    });
  },
  installTime,
);
