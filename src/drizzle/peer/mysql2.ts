import { withClient, type Session } from './database.js';
import { kindsOf } from './kinds.js';

interface Client {
  readonly config?: { readonly typeCast?: unknown };
  readonly pool?: { readonly config?: { readonly connectionConfig?: Client['config'] } };
  query(options: object, values: unknown[]): unknown;
}

/**
 * Drizzle 0.45 keeps mysql2's dates as texts with a `typeCast` callback, for which the driver wraps
 * every column of every result. Its option `dateStrings` gives the same values with no such work.
 */
export function withoutTypeCast(session: Session): Session {
  if (!kindsOf(session).has('MySql2Session')) return session;
  const client: Client = Reflect.get(session, 'client');
  // Drizzle's callback also overrides any that the application has set.
  if ((client.pool?.config?.connectionConfig ?? client.config)?.typeCast !== true) return session;
  return withClient(session, {
    query: ({ sql }: { sql: string }, values: unknown[]) =>
      client.query({ sql, rowsAsArray: true, dateStrings: true }, values),
  });
}
