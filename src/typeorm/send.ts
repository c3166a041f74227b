import { createHash } from 'node:crypto';
import { StoreError, type Key } from '../core/index.js';
import { isRounded } from './hydration/layout.js';
import type { Mapping } from './query.js';
import type { RawRow, Session } from './session.js';
import { LookupBuilder } from './sql/builder.js';
import { senderOf } from './sqljs.js';
import { describe } from './sql/operators.js';

// SQLite takes 32,766 parameters (SQLITE_MAX_VARIABLE_NUMBER), and some are left for criteria.
const mostParameters = 30_000;
const mostKeys = 10_000;
// MySQL's smallest default `max_allowed_packet` is 4 MB, and a character may take 3 bytes.
const mostCharacters = 1_000_000;

/** Cuts a batch's keys into as few parts as every driver takes. */
export function chunk(keys: readonly (readonly Key[])[]): (readonly Key[])[][] {
  const most = Math.min(mostKeys, mostParameters / (keys[0]?.length || 1));
  const chunks: (readonly Key[])[][] = [];
  let characters = Infinity;
  for (const key of keys) {
    if (characters > mostCharacters || chunks.at(-1)!.length + 1 > most) {
      chunks.push([]);
      characters = 0;
    }
    chunks.at(-1)!.push(key);
    for (const value of key)
      characters +=
        typeof value === 'string' ? value.length : ArrayBuffer.isView(value) ? value.byteLength : 8;
  }
  return chunks;
}

/** Sends one statement through the query runner, so that loggers and subscribers see it. */
export function send(
  sql: string,
  parameters: unknown[],
  mapping: Mapping,
  session: Session,
): Promise<RawRow[]> {
  const sent = session.inTurn(() =>
    mapping.shape.cache
      ? sendCached(sql, parameters, mapping, session)
      : senderOf(session).query(sql, parameters),
  );
  // Not `await`: mysql2 takes a stack trace of each statement, which follows every awaiting caller.
  return sent.then((rows) => withExactKeys(rows, mapping), failInStore);
}

function failInStore(error: unknown): never {
  throw new StoreError(error);
}

/** As a number, a key above 2^53 names a neighbour. Its digits are what the other databases give. */
function withExactKeys(rows: RawRow[], { layout }: Mapping): RawRow[] {
  for (const { name, rounded } of layout.exact) {
    for (const row of rows) if (isRounded(row[rounded])) row[rounded] = row[name];
  }
  return rows;
}

function sendCached(
  sql: string,
  parameters: unknown[],
  { shape: { cache } }: Mapping,
  session: Session,
): Promise<RawRow[]> {
  const builder = new LookupBuilder(session.dataSource, session.runner);
  if (typeof cache === 'object') {
    // Under the bare id, every key would get the first key's row.
    const digest = createHash('sha256')
      .update(sql + describe(parameters))
      .digest('hex');
    builder.cache(`${cache.id}:${digest}`, cache.milliseconds);
  } else {
    builder.cache(cache);
  }
  return builder.cached([sql, parameters], session.runner);
}
