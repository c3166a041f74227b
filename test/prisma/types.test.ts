import { join } from 'node:path';
import ts from 'typescript';
import { blogModels } from './support/blog.js';
import { generate, generateTime } from './support/generate.js';

const src = join(__dirname, '../../src');
let generated: string;
beforeAll(
  async () => void (generated = await generate('sqlite', blogModels('sqlite'))),
  generateTime,
);

function compile(fixture: string) {
  const file = join(__dirname, 'fixtures', fixture);
  const program = ts.createProgram([file], {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: ['node'],
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.Node16,
    lib: ['lib.es2023.d.ts'],
    paths: {
      resolvent: [join(src, 'core/index.ts')],
      'resolvent/*': [join(src, '*/index.ts')],
      'generated/*': [join(generated, '*')],
    },
  });
  const errors = [file, join(generated, 'resolvent/index.ts')]
    .flatMap((name) => program.getSourceFile(name) ?? [])
    .flatMap((source) => program.getSemanticDiagnostics(source))
    .map(({ file, start, messageText }) => {
      const line = file.getLineAndCharacterOfPosition(start).line + 1;
      return `${line}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
    });
  return { errors, files: program.getSourceFiles().map(({ fileName }) => fileName) };
}

it("gives Prisma's own row types and refuses mistakes, with no other store's types in sight", () => {
  const { errors, files } = compile('types.ts');
  expect(errors).toEqual([]);
  expect(files.filter((name) => /\/(?:typeorm|drizzle|drizzle-orm)\//.test(name))).toEqual([]);
}, 120_000);

it('works beside the other stores', () => {
  expect(compile('beside-others.ts').errors).toEqual([]);
}, 120_000);
