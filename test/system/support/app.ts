// Compiles and runs the application of fixtures/consumer in a consumer's folder.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { useConsumer, type Folder } from './consumer.js';

const fixtures = join(__dirname, '../fixtures/consumer');

/** The ways in which a project is set up: its package's `type`, and its compiler's options. */
const setups = {
  'node16 ESM': { type: 'module', module: 'node16' },
  'node16 CommonJS': { type: 'commonjs', module: 'node16' },
  'nodenext CommonJS': { type: 'commonjs', module: 'nodenext' },
  bundler: { type: 'module', module: 'esnext', moduleResolution: 'bundler' },
  node10: {
    type: 'commonjs',
    module: 'commonjs',
    moduleResolution: 'node10',
    ignoreDeprecations: '6.0',
  },
};
export type Setup = keyof typeof setups;

/** Runs Node there, and reads what it prints as JSON. */
export const node = async (app: Folder, ...args: string[]) =>
  JSON.parse(await app.run('node', ...args));

/** The version of each installed package, by its name. */
export async function installed(app: Folder): Promise<Record<string, string>> {
  const lock = JSON.parse(await readFile(join(app.path, 'package-lock.json'), 'utf8'));
  const paths = Object.keys(lock.packages).filter(Boolean);
  return Object.fromEntries(
    paths.map((path) => [path.replace('node_modules/', ''), lock.packages[path].version]),
  );
}

/** Copies the application into a folder that has the setup's name. */
export async function layOut(app: Folder, setup: Setup, include = ['*.ts']) {
  const { type, ...options } = setups[setup];
  const compilerOptions = {
    ...options,
    target: 'es2022',
    types: ['node'],
    strict: true,
    declaration: true,
    skipLibCheck: false,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    rootDir: '.',
    outDir: 'out',
  };
  await app.copy(join(fixtures, 'app'), setup);
  await app.write({
    [`${setup}/package.json`]: JSON.stringify({ type }),
    [`${setup}/tsconfig.json`]: JSON.stringify({ compilerOptions, include }),
  });
}

/** The compiler's errors. Its output is in `<setup>/out`. */
export async function compile(
  app: Folder,
  names: readonly Setup[],
  include?: string[],
): Promise<string[]> {
  for (const setup of names) await layOut(app, setup, include);
  return node(app, 'compile.mjs', ...names);
}

/** A consumer that holds the fixtures. */
export function useApp(options?: Parameters<typeof useConsumer>[0]) {
  const app = useConsumer(options);
  beforeAll(() => app.copy(fixtures));
  return app;
}
