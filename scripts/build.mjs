// Builds the package twice with tsc, as CommonJS and as ES modules, unless dist/ is up to date.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import './ensure-installed.mjs';
import { sourceHash } from './source-hash.mjs';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const compile = (...flags) =>
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.json', '--noEmit', 'false', ...flags], {
    stdio: 'inherit',
  });

const stamp = '.build/built-from';
const lastWritten = 'dist/esm/package.json';
const hash = sourceHash();

if (![stamp, lastWritten].every(existsSync) || readFileSync(stamp, 'utf8') !== hash) {
  rmSync('dist', { recursive: true, force: true });
  compile('--outDir', 'dist/cjs');
  // The first run has checked the types.
  compile(
    '--outDir',
    'dist/esm',
    '--module',
    'esnext',
    '--moduleResolution',
    'bundler',
    '--noCheck',
  );
  writeFileSync(lastWritten, '{ "type": "module", "sideEffects": false }\n');
  mkdirSync('.build', { recursive: true });
  writeFileSync(stamp, hash);
}
