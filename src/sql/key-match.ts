import type { Dialect, KeySql } from './dialects/dialect.js';

/**
 * How a statement takes its keys. `one` compares a single key. `list` filters by many. `table`
 * joins them, so that the database, with its collation, says which key each row matched.
 */
export type KeyMode = 'one' | 'list' | 'table';

/** The column that holds the index of the key that a row matched, in the mode `table`. */
export const keyIndex = 'rv_n';

/** One column of `shape.order`, with its table's alias. */
export interface OrderSql {
  readonly column: string;
  readonly direction: 'ASC' | 'DESC';
}

/** What a store adds to its SELECT, so that it matches a batch's keys. */
export interface KeyMatch {
  readonly dialect: Dialect;
  readonly mode: KeyMode;
  readonly keys: readonly KeySql[];
  readonly order: readonly OrderSql[];
  /** Conditions, to be joined with AND. */
  readonly where: readonly string[];
  /** An inner join, after those that reach the key's columns. `table` has its parentheses. */
  readonly join?: { readonly table: string; readonly alias: string; readonly on: string };
  /** Further columns, to be selected after the store's own. */
  readonly selects: readonly { readonly sql: string; readonly name: string }[];
}

export function matchKeys(
  dialect: Dialect,
  mode: KeyMode,
  keys: readonly KeySql[],
  order: readonly OrderSql[] = [],
): KeyMatch {
  const match = { dialect, mode, keys, order, where: [], selects: [] };
  if (mode === 'list') return { ...match, where: [dialect.anyOf(keys)] };
  if (mode === 'one') {
    const where = keys.map(({ column, parameter, type }) =>
      dialect.equals(column, dialect.cast(parameter, type), type),
    );
    return { ...match, where };
  }
  const alias = 'rv_keys';
  const on = keys.map(({ column, type }, index) =>
    dialect.equals(column, `${alias}.k${index}`, type),
  );
  return {
    ...match,
    join: { table: `(${dialect.keyTable(keys)})`, alias, on: on.join(' AND ') },
    selects: [{ sql: `${alias}.n`, name: keyIndex }],
  };
}
