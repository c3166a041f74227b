// Writes a report of each entry point's signatures to api/, from the built declarations.
// With --check it changes nothing, and fails when a committed report is out of date.
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';

const entries = Object.values(JSON.parse(readFileSync('package.json', 'utf8')).exports).flatMap(
  (target) => target.require?.types.split('/').at(-2) ?? [],
);
const reports = '.build/api';

function extract(entry) {
  const mainEntryPointFilePath = resolve('dist/cjs', entry, 'index.d.ts');
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve(),
      mainEntryPointFilePath,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: { extends: './tsconfig.base.json', files: [mainEntryPointFilePath] },
      },
      apiReport: {
        enabled: true,
        reportFileName: entry,
        reportFolder: resolve(reports),
        reportTempFolder: resolve(reports),
        // A type that a public signature mentions is part of that signature, exported or not.
        includeForgottenExports: true,
      },
      messages: { compilerMessageReporting: { default: { logLevel: 'error' } } },
    },
  });
  const messageCallback = (message) => (message.handled = message.logLevel !== 'error');
  if (!Extractor.invoke(config, { localBuild: true, messageCallback }).succeeded)
    throw new Error(`API Extractor failed on the entry point "${entry}".`);
}

/** API Extractor leaves out `declare module` blocks, by which a store adds to the core's types. */
function appendMerges(entry) {
  const folder = join('dist/cjs', entry);
  const merges = readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.d.ts'))
    .sort()
    .flatMap((file) => readFileSync(join(folder, file), 'utf8').match(/^declare module[^]*?^}/gm));
  for (const merge of merges.filter(Boolean))
    appendFileSync(join(reports, `${entry}.api.md`), `\n\`\`\`ts\n${merge}\n\`\`\`\n`);
}

rmSync(reports, { recursive: true, force: true });
mkdirSync(reports, { recursive: true });
for (const entry of entries) {
  extract(entry);
  appendMerges(entry);
}

if (!process.argv.includes('--check')) {
  cpSync(reports, 'api', { recursive: true });
} else {
  // The snapshot is no report, and would show as a difference.
  cpSync('api/released', join(reports, 'released'), { recursive: true });
  const diff = ['--no-pager', 'diff', '--no-index', 'api', reports];
  if (spawnSync('git', diff, { stdio: 'inherit' }).status !== 0) {
    console.error('The public API has changed. If that is meant, run `npm run api` and commit.');
    process.exitCode = 1;
  }
}
