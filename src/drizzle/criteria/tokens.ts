import { SQL, type Column, type Param, type SQLChunk, type Subquery } from 'drizzle-orm';
import type { SqlWriter } from '../peer/database.js';
import { kindsOf } from '../peer/kinds.js';

/** A value in a criterion. `chunk` is what Drizzle would write for it. */
export interface Value {
  readonly kind: 'value';
  readonly value: unknown;
  /** The column that an operator such as `eq` bound it for. */
  readonly column: Column | undefined;
  readonly chunk: unknown;
}

/** A piece of a criterion. Two texts never follow one another. */
export type Token = string | Value | { readonly kind: 'column'; readonly column: Column };

/** Throws an error that says what a `where` gave. */
export type Fault = (text: string) => never;

export const isSql = (value: unknown): value is SQL => kindsOf(value).has('SQL');

export function textOf(chunk: unknown): string | undefined {
  if (!kindsOf(chunk).has('StringChunk')) return undefined;
  const { value } = Object(chunk);
  return typeof value === 'string' ? value : value.length === 1 ? value[0] : value.join('');
}

/** The text between the parts of a node, when all of them are SQL, as those of `and()` are. */
export function glueOf({ queryChunks }: SQL): string | undefined {
  let glue = '';
  for (const chunk of queryChunks) {
    const text = textOf(chunk);
    if (text === undefined && !isSql(chunk)) return undefined;
    glue += text ?? '_';
  }
  return glue;
}

const logical = /^[\s()_]*(?:(?:and|or|not)[\s()_]+)+$/i;

/** Lays a tree of SQL out flat, and refuses what Drizzle would drop from it. */
export function tokenize(root: SQL, writer: SqlWriter, fault: Fault): Token[] {
  const tokens: Token[] = [];

  function write(text: string): void {
    if (text.includes('\0')) fault('SQL with a NUL in its text. Pass values as parameters.');
    const last = tokens.length - 1;
    if (last >= 0 && typeof tokens[last] === 'string') tokens[last] += text;
    else if (text) tokens.push(text);
  }

  function enclose(chunks: readonly unknown[], isSelect: boolean): void {
    write('(');
    chunks.forEach((chunk, index) => {
      if (index > 0) write(', ');
      visit(chunk, isSelect);
    });
    write(')');
  }

  function visitSql(node: SQL, isSelect: boolean): void {
    const { queryChunks } = node;
    // Drizzle 0.45 writes `and(a, sql`b or c`)` as "a and b or c", which lets c stand alone.
    const isLogical = logical.test(glueOf(node) ?? '');
    // Drizzle's own SELECT has `undefined` for each clause that it lacks.
    const mayLack = isSelect || textOf(queryChunks[2]) === 'select';
    const start = tokens.length;
    const before = tokens[start - 1];
    for (const chunk of queryChunks) {
      if (isLogical && isSql(chunk)) enclose([chunk], false);
      else if (chunk !== undefined || !mayLack) visit(chunk, mayLack);
    }
    if (!Reflect.get(node, 'shouldInlineParams')) return;
    // It has been checked, and now Drizzle writes it.
    tokens.length = start;
    if (before !== undefined) tokens[start - 1] = before;
    write(writer.sqlToQuery(node).sql);
  }

  function visitValue(chunk: unknown, isBound: boolean): void {
    const { value, encoder } = isBound ? (chunk as Param) : { value: chunk, encoder: undefined };
    if (value === undefined) fault('undefined in place of a value or a condition. Give it one.');
    if (kindsOf(value).has('Placeholder')) fault('a placeholder. Give the value itself.');
    const column = kindsOf(encoder).has('Column') ? (encoder as Column) : undefined;
    tokens.push({ kind: 'value', value, column, chunk });
  }

  function visit(chunk: unknown, isSelect: boolean): void {
    const text = textOf(chunk);
    if (text !== undefined) return write(text);
    const kinds = kindsOf(chunk);
    if (kinds.has('Column')) return void tokens.push({ kind: 'column', column: chunk as Column });
    if (kinds.has('Param') || kinds.has('Placeholder'))
      return visitValue(chunk, kinds.has('Param'));
    if (kinds.has('SQL')) return visitSql(chunk as SQL, isSelect);
    if (Array.isArray(chunk)) return enclose(chunk, false);
    if (kinds.has('Subquery') && !(chunk as Subquery)._.isWith) {
      const { sql, alias } = (chunk as Subquery)._;
      enclose([sql], true);
      return write(` ${writer.escapeName(alias)}`);
    }
    const isName = ['Name', 'Table', 'View', 'Subquery', 'SQL.Aliased'].some((one) =>
      kinds.has(one),
    );
    // An enum of PostgreSQL is a function.
    if (isName || (typeof chunk === 'function' && 'enumName' in chunk))
      return write(writer.sqlToQuery(new SQL([chunk as SQLChunk])).sql);

    const wrapper = Object(chunk);
    if (typeof wrapper.getSQL !== 'function') return visitValue(chunk, false);
    if (Object.hasOwn(Object(wrapper.config), 'where') && wrapper.config.where === undefined)
      fault('a subquery with where(undefined), which would match every row. Give it a condition.');
    if (wrapper.shouldOmitSQLParens?.()) visit(wrapper.getSQL(), true);
    else enclose([wrapper.getSQL()], true);
  }

  visit(root, false);
  return tokens;
}
