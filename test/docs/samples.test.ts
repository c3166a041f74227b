import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { blocksOf, pages, read, root } from './pages.js';

const given = join(__dirname, 'given.ts');
const options: ts.CompilerOptions = {
  ...{
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    experimentalDecorators: true,
    types: ['node'],
  },
  ...{
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  },
  lib: ['lib.es2023.d.ts'],
  paths: {
    resolvent: [join(root, 'src/core/index.ts')],
    'resolvent/*': [join(root, 'src/*/index.ts')],
  },
};

/** The samples are given to the compiler as if they were files in this folder. */
function compile(samples: Map<string, string>) {
  const host = ts.createCompilerHost(options);
  const { readFile, fileExists } = host;
  host.readFile = (name) => samples.get(join(name)) ?? readFile(name);
  host.fileExists = (name) => samples.has(join(name)) || fileExists(name);
  return ts.createProgram([given, ...samples.keys()], options, host);
}

function declaredIn(code: string): string[] {
  const nameOf = (node) => node.name?.text ?? node.name?.elements?.map(nameOf) ?? [];
  return ts
    .createSourceFile('sample.ts', code, ts.ScriptTarget.Latest)
    .statements.flatMap((node: never) => [
      node,
      ...(node['declarationList']?.['declarations'] ?? []),
      ...(node['importClause']?.['namedBindings']?.['elements'] ?? []),
    ])
    .flatMap(nameOf);
}

it('compiles every code sample', () => {
  const bare = compile(new Map());
  const checker = bare.getTypeChecker();
  const names = checker
    .getExportsOfModule(checker.getSymbolAtLocation(bare.getSourceFile(given)))
    .map(({ name }) => name);

  const samples = new Map<string, string>();
  for (const page of pages) {
    blocksOf(read(page)).forEach(({ language, code, file }, index) => {
      if (language !== 'ts') return;
      const own = declaredIn(code);
      const imports = file
        ? ''
        : `import { ${names.filter((name) => !own.includes(name))} } from './given.js';\n`;
      samples.set(
        join(__dirname, file ?? `${page.replace(/\W/g, '-')}-${index}.ts`),
        imports + code,
      );
    });
  }
  expect(samples.size).toBeGreaterThan(20);

  const program = compile(samples);
  const errors = [given, ...samples.keys()]
    .flatMap((name) => ts.getPreEmitDiagnostics(program, program.getSourceFile(name)))
    .map(
      ({ file, messageText }) =>
        `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
    );
  expect(errors).toEqual([]);
}, 240_000);

it.each(pages)('has no broken link in %s', (page) => {
  const anchorsOf = (target) =>
    [...read(target).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
    ([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
