import type { Column } from 'drizzle-orm';
import type { Token, Value } from './tokens.js';

/** A column that is tested for equality with one value, or with each of a list. */
export interface Comparison {
  readonly column: Column;
  readonly values: readonly Value[];
  readonly isList: boolean;
  readonly isNegated: boolean;
  /** The index of its last token. After a list, the next one starts with the list's parenthesis. */
  readonly end: number;
}

// Only between these is it a whole condition: in `a + b = 1` and `a = 1 + b` it is not.
const opens = /(?:[(,]|\*\/|\b(?:and|x?or|not|where|on|when|then|else|having|select)\s)\s*$/i;
const followers =
  'and x?or is as when then else end from where group having window order limit offset fetch for ' +
  'union intersect except inner left right full cross join';
const closes = new RegExp(`^\\s*(?:[),]|--\\s|/\\*|(?:${followers.replaceAll(' ', '|')})\\b)`, 'i');

const isBlank = (text: string): boolean => text.trim() === '';

function startsAt(tokens: readonly Token[], index: number): boolean {
  const before = index === 0 ? '' : tokens[index - 1];
  return typeof before === 'string' && ((index <= 1 && isBlank(before)) || opens.test(before));
}

function endsAt(tokens: readonly Token[], index: number, skipped: number): boolean {
  const next = tokens[index + 1] ?? '';
  if (typeof next !== 'string') return false;
  const after = next.slice(skipped);
  return (index + 2 >= tokens.length && isBlank(after)) || closes.test(after);
}

const isValue = (token: Token | undefined): token is Value =>
  typeof token === 'object' && token.kind === 'value';

/** The comparison that starts at a token, be it made by `eq`, by `inArray` or in raw SQL. */
export function comparisonAt(tokens: readonly Token[], index: number): Comparison | undefined {
  const left = tokens[index];
  const between = tokens[index + 1];
  const right = tokens[index + 2];
  if (typeof left !== 'object' || typeof between !== 'string' || typeof right !== 'object')
    return undefined;
  if (left.kind === right.kind || !startsAt(tokens, index)) return undefined;
  const column = left.kind === 'column' ? left.column : right.column!;
  const values = [isValue(left) ? left : (right as Value)];

  const operator = between.trim();
  let end = index + 2;
  if (operator === '=' || operator === '<>' || operator === '!=') {
    const isNegated = operator !== '=';
    return endsAt(tokens, end, 0) ? { column, values, isList: false, isNegated, end } : undefined;
  }

  const list = /^(not\s+)?in\s*\($/i.exec(operator);
  if (!list || isValue(left)) return undefined;
  for (let next; isComma(tokens[end + 1]) && isValue((next = tokens[end + 2])); end += 2)
    values.push(next);
  const closing = tokens[end + 1];
  const isClosed = typeof closing === 'string' && closing.trimStart().startsWith(')');
  return isClosed && endsAt(tokens, end, closing.indexOf(')') + 1)
    ? { column, values, isList: true, isNegated: list[1] !== undefined, end }
    : undefined;
}

const isComma = (token: Token | undefined): boolean =>
  token === ', ' || (typeof token === 'string' && token.trim() === ',');

/** The column that a value is ordered against, as in `a < 1` and `a between 1 and 2`. */
export function columnBefore(tokens: readonly Token[], index: number): Column | undefined {
  const [left, between] = [tokens[index - 2], tokens[index - 1]];
  if (typeof left !== 'object' || typeof between !== 'string') return undefined;
  if (left.kind === 'value')
    return /^\s*and\s*$/i.test(between) ? columnBefore(tokens, index - 2) : undefined;
  return /^\s*(?:[<>=!]+|(?:not\s+)?between)\s*$/i.test(between) ? left.column : undefined;
}
