import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { blocksOf, pages, quickStartsOf, read, root } from './pages.js';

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

/** The samples are given to the compiler as if they were files under this folder. */
function compile(samples: Map<string, string>) {
  const host = ts.createCompilerHost(options);
  const { readFile, fileExists, directoryExists } = host;
  const folders = new Set([...samples.keys()].map((name) => dirname(name)));
  host.directoryExists = (name) => folders.has(join(name)) || directoryExists(name);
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

/**
 * The parts of a page whose whole files belong together: the page, and each quick start after the
 * first. A page or a quick start that imports generated code says so at its top, and is left to a
 * test that generates it.
 */
function partsOf(text: string) {
  const isGenerated = (section: string) => section.includes('<!-- needs generated code -->');
  if (isGenerated(text.split(/^## /m)[0])) return [];
  const apart = quickStartsOf(text).filter((section, index) => index > 0 || isGenerated(section));
  const rest = apart.reduce((rest, section) => rest.replace(section, ''), text);
  return [rest, ...apart.filter((section) => !isGenerated(section))];
}

it('compiles every code sample', () => {
  const bare = compile(new Map());
  const checker = bare.getTypeChecker();
  const names = checker
    .getExportsOfModule(checker.getSymbolAtLocation(bare.getSourceFile(given)))
    .map(({ name }) => name);

  const samples = new Map<string, string>();
  const parts = pages.flatMap((page) =>
    partsOf(read(page)).map((text, index) => ({
      page,
      text,
      folder: join(__dirname, `${page.replace(/\W/g, '-')}-${index}`),
    })),
  );
  for (const { page, text, folder } of parts) {
    blocksOf(text).forEach(({ language, code, file }, index) => {
      if (language !== 'ts') return;
      const own = declaredIn(code);
      const imports = file
        ? ''
        : `import { ${names.filter((name) => !own.includes(name))} } from '../given.js';\n`;
      const name = join(folder, file ?? `sample-${index}.ts`);
      if (samples.has(name)) throw new Error(`${page} has two files named ${file}.`);
      samples.set(name, imports + code);
    });
  }
  expect(samples.size).toBeGreaterThan(20);

  const program = compile(samples);
  const errors = [given, ...samples.keys()]
    .map((name) => program.getSourceFile(name))
    .flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ])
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
