// Follows the README's quick start word for word, in an empty folder for each host.
import { basename } from 'node:path';
import { blocksOf, read } from '../docs/pages.js';
import { createFolder, installTime, tarball } from './support/consumer.js';

const quickStart = /^## Quick start$([\s\S]*?)^## /m.exec(read('README.md'))[1];
const [common, ...sections] = quickStart.split(/^### /m);
const printed = blocksOf(quickStart).find(({ language }) => language === 'text').code;

it.each(['tRPC', 'type-graphql'])(
  'prints what the README says for %s',
  async (host) => {
    const section = sections.find((text) => text.startsWith(host));
    const packed = await tarball();
    let output;
    const folder = await createFolder(async ({ copy, write, run }) => {
      await copy(packed, basename(packed));
      for (const { language, code, file } of blocksOf(common + section)) {
        if (file) await write({ [file]: code });
        if (language !== 'sh') continue;
        for (const command of code.trim().split('\n')) output = await run('sh', '-c', command);
      }
    });
    await folder.remove();
    expect(output).toBe(printed);
  },
  installTime,
);
