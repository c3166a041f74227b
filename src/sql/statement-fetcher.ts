import type { Key, QueryShape } from '../core/index.js';
import type { Dialect } from './dialects/dialect.js';
import { driverErrorOf } from './driver-errors.js';
import type { Bounds, Fetched, Fetcher } from './fetcher.js';
import type { KeyMode } from './key-match.js';
import { apart, chunk, type Keys } from './keys.js';
import { groupRows, type Field, type RawRow } from './raw-rows.js';
import { splitByIndex, splitByValue } from './split-rows.js';
import type { Statement } from './statement.js';

/** What a store that writes SQL knows about a shape. It is worked out once. */
export interface SqlQuery {
  readonly dialect: Dialect;
  readonly shape: QueryShape;
  readonly isUnique: boolean;
  /** The fields that tell one entity's rows from another's. Empty when each row is an entity. */
  readonly identity: readonly Field[];
  /** The field of the looked-up column, when that is one integer and so can be matched in JavaScript. */
  readonly integerKey: Field | undefined;
  /** The same for one uuid. */
  readonly uuidKey?: Field;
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

export function modeFor(keys: Keys, { integerKey, uuidKey, dialect }: SqlQuery): KeyMode {
  if (keys.length === 1) return 'one';
  if (uuidKey !== undefined && dialect.listsUuids) return 'list';
  const isList = integerKey !== undefined && keys.every((key) => typeof key[0] === 'number');
  return isList ? 'list' : 'table';
}

const rowsForEntity = 16;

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
    return this.fetchIn(bounds.takes ? 'table' : modeFor(keys, this.source.query), keys, bounds);
  }

  blame(error: unknown, keys: Keys): 'key' | 'row' | undefined {
    const { query, scopeValues, hasUncheckedValues } = this.source;
    const blamed = query.dialect.blame(driverErrorOf(error), [keys, scopeValues].flat(3));
    if (blamed !== 'parameter') return blamed;
    // The server cannot write this key in the column's type or character set, so no row has it.
    return hasUncheckedValues ? 'row' : 'key';
  }

  async sift(error: unknown, keys: Keys): Promise<readonly boolean[] | undefined> {
    const { source } = this;
    const { dialect } = source.query;
    const cause = driverErrorOf(error);
    if (dialect.blame(cause, [keys, source.scopeValues].flat(3)) !== 'parameter') return undefined;

    if (source.scopeValues.length > 0 || source.hasUncheckedValues) {
      // NULL fits every column. If even that fails, the fault is the scope's, and so every key's.
      const noKey = [keys[0]!.map(() => null as unknown as Key)];
      try {
        await this.fetchIn('one', noKey, {});
      } catch (again) {
        if (this.blame(again, noKey) !== 'key') throw error;
        return keys.map(() => true);
      }
    }
    const ask = async (sql: string, parameters: unknown[]): Promise<unknown[]> =>
      Object.values((await source.send(sql, parameters))[0]!);
    return dialect.refusedKeys?.(cause, keys, source.statement('one').match.keys, ask);
  }

  private fetchIn(
    mode: KeyMode,
    keys: Keys,
    bounds: Bounds,
    mostRows?: number,
  ): Promise<Fetched<RawRow[]>> {
    const { source } = this;
    const { identity, integerKey, uuidKey } = source.query;
    const { limit } = bounds;
    const statement = source.statement(mode);
    const isRanked = statement.fansOut && statement.match.order.length > 0;
    // Nobody knows how many rows an entity has, so the first try guesses, and the next allows more.
    if (limit !== undefined && !isRanked)
      mostRows ??= statement.fansOut ? rowsForEntity * limit + 1000 : limit;
    const sent = mostRows === undefined ? bounds : { ...bounds, limit: mostRows };

    return source.send(...statement.render(keys, source.scopeValues, sent)).then((rows) => {
      const split =
        mode === 'one'
          ? [rows]
          : mode === 'list'
            ? splitByValue(rows, keys, (integerKey ?? uuidKey)!)
            : splitByIndex(rows, keys, statement.keyIndex);
      if (!split) return this.fetchIn('table', keys, bounds);

      const byKey = split.map((ofKey) => groupRows(ofKey, identity));
      if (limit === undefined || (!isRanked && rows.length !== mostRows))
        return { byKey, isCut: false };
      const isCut = byKey.reduce((sum, items) => sum + items.length, 0) >= limit;
      if (isCut || isRanked) return { byKey, isCut };
      return this.fetchIn(mode, keys, bounds, rowsForEntity * rows.length);
    });
  }
}
