import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { createRegistry, entity, policy } from 'resolvent';
import { prismaStore } from 'resolvent/prisma';
import type { Blog } from '../support/blog.js';
import { openPrisma } from '../support/client.js';
import { generate, generateTime } from '../support/generate.js';

const otherModels = 'model Post {\n id Int @id\n}';

export function describeMisuse(blog: Blog) {
  it('names what is wrong with the arguments of prismaStore', () => {
    const { schema } = blog.orm;
    const [user, ...others] = schema.models;
    const withModels = (models) => ({ schema: { ...schema, models } });
    const cases = [
      [undefined, 'needs the option "schema"'],
      [{ schema, manager: () => {} }, 'has no option "manager"'],
      [{ schema, client: blog.prisma }, 'must be a function of the call'],
      [{ schema: { ...schema, format: 0 } }, 'was not written by this version'],
      [
        { schema: { ...schema, provider: 'mysql' } },
        'the client is for sqlite, and the schema for mysql',
      ],
      [withModels(others), 'the schema has no model User. Run "prisma generate"'],
      [withModels([{ ...user, name: 'Gone' }]), 'the client has no model Gone'],
      [withModels([{ ...user, columns: [] }, ...others]), 'different fields in User'],
    ] as const;
    for (const [options, words] of cases)
      expect(() => prismaStore(blog.prisma, options as never)).toThrow(words);
    expect(() => prismaStore(blog.prisma.post, { schema })).toThrow('no client of Prisma 7');
  });

  it('refuses a "client" that gives something else', async () => {
    const binding = entity(blog.prisma.post, { from: 'key' });
    const [error] = await blog.ask(binding, [1], blog.registry(), { tx: {} });
    expect(error.message).toContain('gave no Prisma client');
  });

  it(
    "does not take another schema's model of the same name for its own",
    async () => {
      const orm = await openPrisma('sqlite', otherModels);
      try {
        const other = orm.connect();
        const store = prismaStore(blog.prisma, { schema: blog.orm.schema });
        expect(store.model(other.post)).toBeUndefined();
        const policies = [policy(other.post, { where: () => ({ id: 1 }) })];
        await expect(async () => createRegistry({ store, policies }).check()).rejects.toThrow(
          'Cannot use the policy',
        );
        const binding = entity(blog.prisma.post, { from: 'key' });
        const [error] = await blog.ask(binding, [1], blog.registry(), { tx: other });
        expect(error.message).toContain('a client of another schema');
      } finally {
        await orm.close();
      }
    },
    generateTime,
  );

  it('has the generator refuse a database that it does not support', async () => {
    await expect(generate('sqlserver', otherModels)).rejects.toThrow(
      'does not support the provider "sqlserver"',
    );
  });

  it('has the generator say how it is used when it is run by hand', async () => {
    const run = promisify(execFile)(process.execPath, [
      '--import',
      'tsx',
      'src/prisma/generator/main.ts',
    ]);
    await expect(run).rejects.toMatchObject({
      code: 1,
      stderr: expect.stringContaining('provider = "resolvent-prisma"'),
    });
  });
}
