import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const folder = join(__dirname, 'fixtures');
const mistakes = join(folder, 'mistakes.ts');
let errors: { file: string; line: number; text: string }[];

beforeAll(() => {
  const { config } = ts.readConfigFile(join(folder, 'tsconfig.json'), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
  errors = ts
    .getPreEmitDiagnostics(ts.createProgram(fileNames, options))
    .map(({ file, start, messageText }) => ({
      file: file?.fileName,
      line: file?.getLineAndCharacterOfPosition(start).line,
      text: ts.flattenDiagnosticMessageText(messageText, '\n').replaceAll('\\"', '"'),
    }));
}, 180_000);

// A case runs from its comment to the next empty line.
const lines = readFileSync(mistakes, 'utf8').split('\n');
const cases = lines.flatMap((text, line) =>
  text.startsWith('// error: ')
    ? [{ words: text.slice('// error: '.length), line, end: lines.indexOf('', line) }]
    : [],
);
const isIn = ({ line, end }, error) =>
  join(error.file ?? '') === mistakes && error.line > line && error.line < end;

it('gives every handler and callback its exact types, and finds no fault outside the marked ones', () => {
  expect(errors.filter((error) => !cases.some((one) => isIn(one, error)))).toEqual([]);
});

it.each(cases)('says: $words', (one) => {
  const said = errors.filter((error) => isIn(one, error)).map(({ text }) => text);
  expect(said.join('\n')).toContain(one.words);
});
