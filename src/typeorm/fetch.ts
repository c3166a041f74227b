import type { Key } from '../core/index.js';
import { groupRows } from './hydration/layout.js';
import type { Mapping } from './query.js';
import { chunk, send } from './send.js';
import type { RawRow, Session } from './session.js';
import type { TypeormScope } from './sql/scope.js';
import { keyIndex, type Mode } from './sql/statement.js';

/** The raw rows of each entity that one key matched, or the error that the key met. */
export type Found = RawRow[][] | { readonly error: unknown };

type Keys = readonly (readonly Key[])[];

/** What the database has for each of a batch's distinct keys. */
export function fetchRows(
  keys: Keys,
  mapping: Mapping,
  scope: TypeormScope | undefined,
  session: Session,
): Promise<Found[]> {
  if (keys.length === 1) return fetchChunk(keys, mapping, scope, session);
  const { cache, lock } = mapping.shape;
  // The cache keeps whole statements. MySQL may run a join with a table of keys as a scan, and
  // would then lock every row that it passes.
  if (cache || (lock && modeFor(keys, mapping) === 'table'))
    return fetchInTurn(apart(keys), mapping, scope, session);
  return fetchInTurn(chunk(keys), mapping, scope, session);
}

export function modeFor(keys: Keys, { layout }: Mapping): Mode {
  if (keys.length === 1) return 'one';
  return layout.integerKey && keys.every((key) => typeof key[0] === 'number') ? 'list' : 'table';
}

async function fetchChunk(
  keys: Keys,
  mapping: Mapping,
  scope: TypeormScope | undefined,
  session: Session,
): Promise<Found[]> {
  const { shape, layout, dialect } = mapping;
  const mode = modeFor(keys, mapping);
  const statement = mapping.statement(mode, scope);
  const [sql, parameters] = statement.render(keys, scope?.values ?? []);
  // A key that is not unique may match a million rows, and two are enough to refuse it.
  const isCapped = !mapping.isUnique && !statement.fansOut && !shape.rows && !shape.lock;
  const limit = !isCapped ? Infinity : mode === 'one' ? 2 : 2 * keys.length + 1000;

  let rows;
  try {
    rows = await send(isCapped ? `${sql} LIMIT ${limit}` : sql, parameters, mapping, session);
  } catch (error) {
    const blamed = dialect.blame(Object(Object(error).cause), parameters);
    if (!blamed) throw error;
    if (keys.length > 1) {
      const half = keys.length >> 1;
      const first = await fetchChunk(keys.slice(0, half), mapping, scope, session);
      return first.concat(await fetchChunk(keys.slice(half), mapping, scope, session));
    }
    // The server cannot write this key in the column's type or character set, so no row has it.
    const isOurs = !scope || scope.form !== undefined;
    return [blamed === 'parameter' && isOurs ? [] : { error }];
  }

  const found = splitByKey(rows, keys, mode, mapping).map((ofKey) => {
    const groups = groupRows(ofKey, layout.root);
    return shape.rows === 'all' || groups.length <= 2 ? groups : groups.slice(0, 2);
  });
  if (mode === 'one' || rows.length < limit) return found;

  // The limit cut the rows short. Keys that are already ambiguous are done, and the rest ask again.
  const open = keys.filter((_, index) => found[index]!.length < 2);
  if (open.length === 0) return found;
  const rest = await fetchInTurn(
    open.length < keys.length ? [open] : apart(open),
    mapping,
    scope,
    session,
  );
  let next = 0;
  return found.map((groups) => (groups.length < 2 ? rest[next++]! : groups));
}

const apart = (keys: Keys): Keys[] => keys.map((key) => [key]);

async function fetchInTurn(
  parts: readonly Keys[],
  mapping: Mapping,
  scope: TypeormScope | undefined,
  session: Session,
): Promise<Found[]> {
  const found: Found[] = [];
  for (const part of parts) found.push(...(await fetchChunk(part, mapping, scope, session)));
  return found;
}

function splitByKey(rows: RawRow[], keys: Keys, mode: Mode, { layout }: Mapping): RawRow[][] {
  if (mode === 'one') return [rows];
  const split = keys.map((): RawRow[] => []);
  if (mode === 'table') {
    for (const row of rows) split[Number(row[keyIndex])]!.push(row);
    return split;
  }
  const byValue = new Map<unknown, RawRow[]>();
  keys.forEach((key, index) => byValue.set(key[0], split[index]!));
  for (const row of rows) byValue.get(Number(row[layout.integerKey!]))!.push(row);
  return split;
}
