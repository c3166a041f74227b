import type { QueryRunner } from 'typeorm';
import { queryPrepared, type PgClient } from '../sql/prepared.js';
import type { RawRow } from '../sql/raw-rows.js';
import { queryOnView } from './client-view.js';

/** Sends a named statement on PostgreSQL. TypeORM has no option for one, so its client names what it is given. */
export function sendPrepared(
  runner: QueryRunner,
  sql: string,
  parameters: unknown[],
): Promise<RawRow[]> {
  const naming = (client: PgClient): object => ({
    query: (text: string, values: unknown[]) =>
      queryPrepared(client, { text, values }, runner.isTransactionActive),
  });
  return queryOnView(runner, naming, sql, parameters);
}
