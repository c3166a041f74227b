import type { QueryRunner } from 'typeorm';
import type { RawRow } from '../sql/raw-rows.js';

/**
 * Runs TypeORM's own `query`, with its logging and its events, on a view of the driver's client.
 * `query` asks for the client before it first waits, and so no other statement on the runner can
 * meet the view.
 */
export function queryOnView<Client>(
  runner: QueryRunner,
  viewOf: (client: Client) => object,
  sql: string,
  parameters: unknown[],
): Promise<RawRow[]> {
  const { connect } = runner;
  runner.connect = () => connect.call(runner).then(viewOf);
  try {
    return runner.query(sql, parameters);
  } finally {
    runner.connect = connect;
  }
}
