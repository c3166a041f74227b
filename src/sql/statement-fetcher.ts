import type { QueryShape } from '../core/index.js';
import type { Dialect } from './dialects/dialect.js';
import { driverErrorOf } from './driver-errors.js';
import type { Bounds, Fetched, Fetcher } from './fetcher.js';
import type { KeyMode } from './key-match.js';
import { apart, chunk, type Keys } from './keys.js';
import { groupRows, type Field, type RawRow } from './raw-rows.js';
import type { Statement } from './statement.js';

/** What a store that writes SQL knows about a shape. It is worked out once. */
export interface SqlQuery {
  readonly dialect: Dialect;
  readonly shape: QueryShape;
  readonly isUnique: boolean;
  /** The fields that tell one entity's rows from another's. */
  readonly identity: readonly Field[];
  /** The field of the looked-up column, when that is one integer and so can be matched in JavaScript. */
  readonly integerKey: Field | undefined;
}

/** The statements of one batch, under its scope and on its connection. */
export interface StatementSource {
  readonly query: SqlQuery;
  /** What the scope's slots stand for. */
  readonly scopeValues: readonly unknown[];
  /** Whether the scope has a parameter that was not read as a key, which the server may refuse. */
  readonly hasUncheckedValues: boolean;
  statement(mode: KeyMode): Statement;
  /** Rejects with a `StoreError`. */
  send(sql: string, parameters: unknown[]): Promise<RawRow[]>;
}

export function modeFor(keys: Keys, { integerKey }: SqlQuery): KeyMode {
  if (keys.length === 1) return 'one';
  const isList = integerKey !== undefined && keys.every((key) => typeof key[0] === 'number');
  return isList ? 'list' : 'table';
}

/** Fetches with SQL. An item is the raw rows of one entity, which are several when it joins a collection. */
export class StatementFetcher implements Fetcher<RawRow[]> {
  readonly shape: QueryShape;
  readonly isUnique: boolean;

  constructor(private readonly source: StatementSource) {
    this.shape = source.query.shape;
    this.isUnique = source.query.isUnique;
  }

  cut(keys: Keys): Keys[] {
    const { cache, lock } = this.shape;
    // The cache keeps whole statements. MySQL may run a join with a table of keys as a scan, and
    // would then lock every row that it passes.
    const isApart = cache || (lock && modeFor(keys, this.source.query) === 'table');
    return isApart ? apart(keys) : chunk(keys);
  }

  fetch(keys: Keys, bounds: Bounds): Promise<Fetched<RawRow[]>> {
    const { source } = this;
    const { query } = source;
    const mode = modeFor(keys, query);
    const statement = source.statement(mode);
    const limit = statement.fansOut ? undefined : bounds.limit;
    const [sql, parameters] = statement.render(keys, source.scopeValues, { limit });
    return source.send(sql, parameters).then((rows) => {
      const split =
        mode === 'one'
          ? [rows]
          : mode === 'list'
            ? splitByValue(rows, keys, query.integerKey!)
            : splitByIndex(rows, keys, statement.keyIndex);
      return {
        byKey: split.map((ofKey) => groupRows(ofKey, query.identity)),
        isCut: rows.length === limit,
      };
    });
  }

  blame(error: unknown, keys: Keys): 'key' | 'row' | undefined {
    const { query, scopeValues, hasUncheckedValues } = this.source;
    const blamed = query.dialect.blame(driverErrorOf(error), [...keys.flat(), ...scopeValues]);
    if (blamed !== 'parameter') return blamed;
    // The server cannot write this key in the column's type or character set, so no row has it.
    return hasUncheckedValues ? 'row' : 'key';
  }
}

function splitByIndex(rows: RawRow[], keys: Keys, field: Field): RawRow[][] {
  const split = keys.map((): RawRow[] => []);
  for (const row of rows) split[Number(row[field])]!.push(row);
  return split;
}

function splitByValue(rows: RawRow[], keys: Keys, field: Field): RawRow[][] {
  const byValue = new Map<unknown, RawRow[]>(keys.map((key) => [key[0], []]));
  for (const row of rows) byValue.get(Number(row[field]))!.push(row);
  return [...byValue.values()];
}
