// Packs the package, and checks the tarball's manifest and its types in every module resolution.
import { execSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';

mkdirSync('.build', { recursive: true });
const [{ filename }] = JSON.parse(execSync('npm pack --json --pack-destination .build'));
execSync(`publint --strict .build/${filename}`, { stdio: 'inherit' });
execSync(`attw --profile strict .build/${filename}`, { stdio: 'inherit' });
