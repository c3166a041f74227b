import type { QueryRunner } from 'typeorm';
import type { RawRow } from '../sql/raw-rows.js';
import { queryOnView } from './client-view.js';

/** What is used here of a connection of mysql2, whose types are no dependency of this package. */
interface Client {
  query(sql: unknown, values: unknown, done: (error: unknown, ...result: unknown[]) => void): void;
  promise(): object;
}

const views = new WeakMap<Client, object>();

/**
 * Sends a statement on MySQL. TypeORM 1 uses mysql2's promises, which take a slow stack trace of each
 * statement. A batch's trace has no frame of the user's, so this one goes through mysql2's callbacks.
 */
export const sendUntraced = (
  runner: QueryRunner,
  sql: string,
  parameters: unknown[],
): Promise<RawRow[]> => queryOnView(runner, viewOf, sql, parameters);

function viewOf(client: Client): object {
  let view = views.get(client);
  if (!view) views.set(client, (view = untraced(client)));
  return view;
}

function untraced(client: Client): object {
  const query = (sql: unknown, values: unknown): Promise<unknown> =>
    new Promise((resolve, reject) => {
      client.query(sql, values, (error, ...result) => (error ? reject(error) : resolve(result)));
    });
  let promised: object | undefined;
  const promise = (): object => (promised ??= Object.assign(client.promise(), { query }));

  return new Proxy(client, {
    get(_, name) {
      const member: unknown = Reflect.get(client, name);
      if (typeof member !== 'function') return member;
      return name === 'promise' ? promise : member.bind(client);
    },
  });
}
