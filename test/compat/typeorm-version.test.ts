// A fault in Jest's module mapping would quietly run the suite twice on one version.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const copy = process.env.TEST_TYPEORM ?? 'typeorm';

it.each(['typeorm', 'typeorm/driver/DriverUtils.js'])(
  'takes %s from the copy that TEST_TYPEORM names',
  (specifier) => {
    const folder = dirname(require.resolve(specifier)).replace(/.driver$/, '');
    const { version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    expect(version).toMatch(copy === 'typeorm' ? /^1\./ : /^0\.3\./);
  },
);
