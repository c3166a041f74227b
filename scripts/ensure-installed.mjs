// Lets `npm start`, `npm test` and `npm pack` work in a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('node_modules/typescript')) {
  // Standard output is left to the command that was asked for, such as `npm pack --json`.
  console.error('Installing dependencies (first use only)…');
  // npm hands its flags down to scripts, and `npm pack --dry-run` needs a real install too.
  execSync('npm ci --include=dev --ignore-scripts --no-dry-run', { stdio: ['ignore', 2, 2] });
}
