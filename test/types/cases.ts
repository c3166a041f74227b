// The mistakes that fixtures/mistakes.ts marks, and the compiler's errors that belong to each.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import ts from 'typescript';

export const folder = join(__dirname, 'fixtures');
const marker = '// error: ';

export interface CompileError {
  readonly file: string;
  /** Counted from 0. */
  readonly line: number;
  readonly text: string;
}

/** A case runs from its comment to the next empty line. */
export function casesOf() {
  const lines = readFileSync(join(folder, 'mistakes.ts'), 'utf8').split('\n');
  return lines.flatMap((text, line) =>
    text.startsWith(marker)
      ? [{ words: text.slice(marker.length), line, end: lines.indexOf('', line) }]
      : [],
  );
}

export const isIn = ({ line, end }: { line: number; end: number }, error: CompileError) =>
  error.file === 'mistakes.ts' && error.line > line && error.line < end;

export const errorsOf = (diagnostics: readonly ts.Diagnostic[]): CompileError[] =>
  diagnostics.map(({ file, start, messageText }) => ({
    file: basename(file.fileName),
    line: file.getLineAndCharacterOfPosition(start).line,
    text: ts.flattenDiagnosticMessageText(messageText, '\n').replaceAll('\\"', '"'),
  }));
