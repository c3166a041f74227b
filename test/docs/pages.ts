import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const root = join(__dirname, '../..');
const manual = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));
export const pages = [
  'README.md',
  'CONTRIBUTING.md',
  'example-api/README.md',
  ...manual.map((name) => `docs/${name}`),
];

export const read = (page: string) => readFileSync(join(root, page), 'utf8');

/** The fenced blocks of a text. One that starts with a comment such as `// trpc.ts` is a whole file. */
export function blocksOf(text: string) {
  return [...text.matchAll(/^```(\w+)\n([\s\S]*?)^```$/gm)].map(([, language, code]) => ({
    language,
    code,
    file: /^\/\/ (\w+\.ts)\n/.exec(code)?.[1],
  }));
}
