import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** A hash of all that dist/ is built from, and of `more` files. */
export function sourceHash(...more) {
  const sources = readdirSync('src', { recursive: true }).map((file) => join('src', file));
  const settings = ['package.json', 'tsconfig.json', 'tsconfig.base.json', 'scripts/build.mjs'];
  const compiler = 'node_modules/typescript/package.json';
  const hash = createHash('sha256');
  for (const file of [...sources.sort(), ...settings, compiler, ...more])
    if (statSync(file).isFile()) hash.update(file).update(readFileSync(file));
  return hash.digest('hex').slice(0, 16);
}
