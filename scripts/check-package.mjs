// Checks the tarball's manifest, and its types in every module resolution.
import { execSync } from 'node:child_process';

const tarball = execSync('node scripts/pack.mjs', {
  encoding: 'utf8',
  stdio: [0, 'pipe', 2],
}).trim();
execSync(`publint --strict "${tarball}"`, { stdio: 'inherit' });
execSync(`attw --profile strict "${tarball}"`, { stdio: 'inherit' });
