// Fails when a program that was written against the released API, in api/released/, could break.
// It judges the declarations in dist/cjs, or those in the folder that it is given.
import { existsSync, readdirSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import ts from 'typescript';
import { createComparison } from './api-compare.mjs';

const root = join(import.meta.dirname, '..');
const released = join(root, 'api/released/types');
const today = resolve(process.argv[2] ?? join(root, 'dist/cjs'));
const entries = readdirSync(released);
const indexOf = (folder, entry) => join(folder, entry, 'index.d.ts');

/** Only the library makes these, so they may gain members. A program may make any other type. */
const onlyRead = new Set([
  'Binding',
  'ConfigurationError',
  'Frame',
  'InputReader',
  'Loader',
  'Lookup',
  'Plan',
  'PlannedStep',
  'Planner',
  'Registry',
  'ResolveError',
  'Settings',
  'StoreError',
]);

const programFolder = join(root, 'api/released/program');
const programFiles = readdirSync(programFolder).map((file) => join(programFolder, file));
const { config } = ts.readConfigFile(join(root, 'tsconfig.base.json'), ts.sys.readFile);
const program = ts.createProgram(
  [
    ...[released, today]
      .flatMap((folder) => entries.map((entry) => indexOf(folder, entry)))
      .filter(existsSync),
    ...programFiles,
  ],
  {
    ...ts.convertCompilerOptionsFromJson(config.compilerOptions, root).options,
    typeRoots: [join(root, 'node_modules/@types')],
    paths: { resolvent: [indexOf(today, 'core')], 'resolvent/*': [indexOf(today, '*')] },
  },
);
const checker = program.getTypeChecker();

const isOwn = ({ declarations = [] }) =>
  declarations.some((node) =>
    [released, today].some(
      (folder) => !relative(folder, node.getSourceFile().fileName).startsWith('..'),
    ),
  );
const { compare, compareTypeParameters } = createComparison(checker, {
  isOwn,
  isOnlyRead: ({ name }) => onlyRead.has(name),
});

/** An entry point's exports by name. One that is exported with `export type` has no value. */
function exportsOf(file) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(file));
  const values = checker.getTypeOfSymbol(module);
  return new Map(
    checker.getExportsOfModule(module).map((one) => {
      const symbol = one.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(one) : one;
      const isValue =
        values.getProperty(one.name) &&
        !one.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
      return [one.name, { symbol, isValue, isType: symbol.flags & ts.SymbolFlags.Type }];
    }),
  );
}

function compareExport(name, old, now) {
  if (!now || (old.isValue && !now.isValue) || (old.isType && !now.isType))
    return [`The export ${name} is gone.`];
  const both = (read) => [old.symbol, now.symbol].map(read);
  const faults = old.isValue ? compare(...both(checker.getTypeOfSymbol), 'read', name) : [];
  if (!old.isType) return faults;
  return [
    ...faults,
    ...compareTypeParameters(...both(({ declarations }) => declarations[0]), name),
    ...compare(...both(checker.getDeclaredTypeOfSymbol), 'given', name),
  ];
}

function compareEntry(entry) {
  if (!existsSync(indexOf(today, entry))) return [`The entry point "${entry}" is gone.`];
  const [olds, nows] = [released, today].map((folder) => exportsOf(indexOf(folder, entry)));
  return [...olds].flatMap(([name, old]) => compareExport(name, old, nows.get(name)));
}

const compileErrors = (path) =>
  program
    .getSemanticDiagnostics(program.getSourceFile(path))
    .map(({ file, start, messageText }) => {
      const place = `${relative(root, path)}:${file.getLineAndCharacterOfPosition(start).line + 1}`;
      return `${place} no longer compiles: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
    });

const faults = new Set([...entries.flatMap(compareEntry), ...programFiles.flatMap(compileErrors)]);
if (faults.size > 0) {
  console.error(['The released API is broken:', ...faults].join('\n- '));
  process.exitCode = 1;
} else {
  console.log(`The released API still holds: ${entries.join(', ')}.`);
}
