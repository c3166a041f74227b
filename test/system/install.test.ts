import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import manifest from '../../package.json';
import { compile, layOut, node, useApp, type Setup } from './support/app.js';
import { createClone, floorsOf, installTime, type Folder } from './support/consumer.js';

jest.setTimeout(installTime);

const forTrpc = ['@trpc/server', 'zod', 'typeorm', 'sql.js', 'reflect-metadata'];
const forGraphql = ['graphql', 'type-graphql', 'graphql-scalars'];
const forCompiling = ['typescript', '@types/node'];
const everything = [...forTrpc, ...forGraphql, ...forCompiling];

/** What app/trpc.ts and app/graphql.ts both print. */
const answers = {
  lone: 'Ada says hello',
  missing: 'NOT_FOUND',
  composite: 'Bo says hello',
  batched: { answer: ['Bo says hello', 'NOT_FOUND', 'Ada says hello'], statements: 1 },
};

function itCompilesAndRuns(app: Folder, ...names: Setup[]) {
  let errors: string[];
  beforeAll(async () => void (errors = await compile(app, names)));

  it(`compiles with declarations: ${names.join(', ')}`, () => expect(errors).toEqual([]));

  it.each(names)('serves both hosts: %s', async (setup) => {
    expect(await node(app, `${setup}/out/trpc.js`)).toEqual(answers);
    expect(await node(app, `${setup}/out/graphql.js`)).toEqual(answers);
    expect(await node(app, `${setup}/out/graphql-bare.js`)).toEqual({
      data: { post: answers.lone },
    });
  });
}

function itRunsUnderTsx(app: Folder, setup: Setup) {
  describe(`under tsx: ${setup}`, () => {
    beforeAll(() => layOut(app, setup));
    const tsx = (file: string) =>
      node(app, 'node_modules/.bin/tsx', `--tsconfig=${setup}/tsconfig.json`, `${setup}/${file}`);

    it.each(['trpc.ts', 'graphql.ts'])('serves the explicit forms of %s', async (file) => {
      expect(await tsx(file)).toEqual(answers);
    });

    it('says what to write in place of the bare form', async () => {
      await expect(tsx('graphql-bare.ts')).rejects.toThrow(
        /ConfigurationError: .*PostResolver\.post.*Write @ResolvedArg\('id', \(\) => YourClass\)/,
      );
    });
  });
}

describe('the tarball with both hosts', () => {
  const app = useApp({ packages: [...everything, 'tsx'] });

  itCompilesAndRuns(app, 'node16 ESM', 'node16 CommonJS', 'bundler', 'node10');
  itRunsUnderTsx(app, 'node16 ESM');
  itRunsUnderTsx(app, 'node16 CommonJS');

  it.each(['import', 'require'])(
    'takes bindings, stores and errors from the other build, in a registry loaded by %s',
    async (how) => {
      expect(await node(app, 'loading/both-builds.mjs', how)).toEqual({
        areTwoBuilds: true,
        trpc: { notes: [{ id: 1 }], since: '2024-03-05T00:00:00.000Z' },
        code: 'NOT_FOUND',
        recognized: [true, true],
        graphql: { data: { hit: 2, miss: null }, codes: ['NOT_FOUND'] },
      });
    },
  );
});

describe('a fresh clone', () => {
  let clone: Folder;
  beforeAll(async () => void (clone = await createClone()));
  afterAll(() => clone?.remove());

  describe('installed by its git URL', () => {
    const from = async () => `git+${pathToFileURL(clone.path)}`;
    const app = useApp({ from, packages: [...everything, 'tsx'] });

    itCompilesAndRuns(app, 'node16 ESM', 'node16 CommonJS');
    itRunsUnderTsx(app, 'node16 ESM');
  });

  it('packs a built package with `npm pack` alone', async () => {
    expect(await readdir(clone.path)).not.toContain('node_modules');
    const [{ filename }] = JSON.parse(await clone.run('npm', 'pack', '--json'));
    const entries = JSON.stringify(manifest.exports).match(/(?<=")\.\/dist\/[^"]+/g);
    expect((await clone.run('tar', '-tzf', filename)).split('\n')).toEqual(
      expect.arrayContaining(entries.map((entry) => join('package', entry))),
    );
  });
});

// The versions are read from the peer ranges, so that none claims more than passes.
describe.each(floorsOf('typeorm'))('the oldest peers, with %s', (typeorm) => {
  const hosts = ['@trpc/server', 'graphql', 'type-graphql'].flatMap(floorsOf);
  const others = ['zod', 'sql.js', 'reflect-metadata', 'graphql-scalars', '@types/node'];
  // tRPC 11 takes no older compiler.
  const app = useApp({ packages: [typeorm, ...hosts, ...others, 'typescript@5.7.2'] });

  itCompilesAndRuns(app, 'node16 ESM', 'node16 CommonJS');
});

describe('type-graphql 1.x', () => {
  // Without the flag, npm itself refuses a version outside the peer range.
  const app = useApp({
    packages: ['type-graphql@1.1.1', 'graphql@15', 'class-validator@0.14', 'reflect-metadata'],
    flags: ['--legacy-peer-deps'],
  });

  it.each(['import', 'require'])('is told the version to install, on %s', async (how) => {
    const version = manifest.devDependencies['type-graphql'];
    await expect(app.run('node', 'loading/first-decorator.mjs', how)).rejects.toThrow(
      new RegExp(`ConfigurationError: .*Run: npm install type-graphql@${version} graphql@16`),
    );
  });
});
