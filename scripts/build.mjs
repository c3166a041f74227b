// Builds the package twice with tsc: as CommonJS and as ES modules.
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import './ensure-installed.mjs';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const compile = (...flags) =>
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.json', '--noEmit', 'false', ...flags], {
    stdio: 'inherit',
  });

rmSync('dist', { recursive: true, force: true });
compile('--outDir', 'dist/cjs');
compile('--outDir', 'dist/esm', '--module', 'esnext', '--moduleResolution', 'bundler');
writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n');
