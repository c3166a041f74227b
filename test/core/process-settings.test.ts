import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

// A process cannot change its own zone and locale under Jest, so each pair gets a new one.
it.each([
  ['Pacific/Kiritimati', 'ar_EG.UTF-8'],
  ['America/Los_Angeles', 'th_TH.UTF-8'],
  ['Asia/Kathmandu', 'uk_UA.UTF-8'],
])(
  'reads dates and date keys the same with TZ=%s and LC_ALL=%s',
  async (TZ, LC_ALL) => {
    const options = {
      cwd: join(__dirname, '../..'),
      env: { ...process.env, TZ, LC_ALL },
      maxBuffer: 2 ** 26,
    };
    const node = (...args) => promisify(execFile)(process.execPath, args, options);

    const probe = await node(
      '-p',
      'new Date(2024, 0).getTimezoneOffset() + " " + Intl.DateTimeFormat().resolvedOptions().locale',
    );
    expect(probe.stdout).toMatch(new RegExp(`^-?[1-9]\\d* ${LC_ALL.slice(0, 2)}`));

    const files = ['test/core/dates.test.ts', 'test/stores/typeorm.test.ts'];
    const titles = [
      'settings of Luxon',
      'a date as a key',
      'the manual',
      'keys of the type date ',
      'keys of the type (zonedI|i)nstant ',
    ];
    const { stdout } = await node(
      require.resolve('jest/bin/jest'),
      '--json',
      '--runInBand',
      '-t',
      titles.join('|'),
      ...files,
    );
    const { testResults, numFailedTests } = JSON.parse(stdout);
    const passed = testResults
      .flatMap(({ assertionResults }) => assertionResults)
      .filter(({ status }) => status === 'passed')
      .map(({ fullName }) => fullName);
    expect(numFailedTests).toBe(0);
    for (const title of titles) expect(passed.join('\n')).toMatch(new RegExp(title));
  },
  240_000,
);
