import { createHash } from 'node:crypto';
import { describe } from '../sql/describe.js';
import { failInStore } from '../sql/driver-errors.js';
import { isRounded, type RawRow } from '../sql/raw-rows.js';
import type { Channel } from './channel.js';
import type { CompiledQuery } from './mapping/contracts.js';
import { LookupBuilder } from './sql/builder.js';
import { senderOf } from './sqljs.js';

/** Sends one statement through the query runner, so that loggers and subscribers see it. */
export function send(
  sql: string,
  parameters: unknown[],
  query: CompiledQuery,
  channel: Channel,
): Promise<RawRow[]> {
  const sent = channel.inTurn(() =>
    query.shape.cache
      ? sendCached(sql, parameters, query, channel)
      : senderOf(channel).query(sql, parameters),
  );
  // Not `await`: mysql2 takes a stack trace of each statement, which follows every awaiting caller.
  return sent.then((rows) => withExactKeys(rows, query), failInStore);
}

/** As a number, a key above 2^53 names a neighbour. Its digits are what the other databases give. */
function withExactKeys(rows: RawRow[], { layout }: CompiledQuery): RawRow[] {
  for (const { name, rounded } of layout.exact) {
    for (const row of rows) if (isRounded(row[rounded])) row[rounded] = row[name];
  }
  return rows;
}

function sendCached(
  sql: string,
  parameters: unknown[],
  { shape: { cache } }: CompiledQuery,
  channel: Channel,
): Promise<RawRow[]> {
  const builder = new LookupBuilder(channel.dataSource, channel.runner);
  if (typeof cache === 'object') {
    // Under the bare id, every key would get the first key's row.
    const digest = createHash('sha256')
      .update(sql + describe(parameters))
      .digest('hex');
    builder.cache(`${cache.id}:${digest}`, cache.milliseconds);
  } else {
    builder.cache(cache);
  }
  return builder.cached([sql, parameters], channel.runner);
}
