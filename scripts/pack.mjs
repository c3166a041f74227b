// Prints the path of the packed package. It is packed again only when its contents would change.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import './ensure-installed.mjs';
import { sourceHash } from './source-hash.mjs';

const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));
const folder = join('.build/packed', sourceHash('README.md', 'LICENSE'));
const tarball = resolve(folder, `${name}-${version}.tgz`);

if (!existsSync(tarball)) {
  rmSync('.build/packed', { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  execSync(`npm pack --loglevel=warn --pack-destination ${folder}`, { stdio: ['ignore', 2, 2] });
}
console.log(tarball);
