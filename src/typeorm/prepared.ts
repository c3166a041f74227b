import type { QueryRunner } from 'typeorm';
import { queryPrepared, type PgClient } from '../sql/prepared.js';
import type { RawRow } from '../sql/raw-rows.js';

/**
 * Sends a named statement on PostgreSQL. TypeORM has no option for one, so its own `query` is run,
 * with its logging and its events, on a client that names what it is given. `query` asks for the
 * client before it first waits, and so no other statement on the runner can meet this one.
 */
export function sendPrepared(
  runner: QueryRunner,
  sql: string,
  parameters: unknown[],
): Promise<RawRow[]> {
  const { connect } = runner;
  const naming = (client: PgClient): object => ({
    query: (text: string, values: unknown[]) =>
      queryPrepared(client, { text, values }, runner.isTransactionActive),
  });
  runner.connect = () => connect.call(runner).then(naming);
  try {
    return runner.query(sql, parameters);
  } finally {
    runner.connect = connect;
  }
}
