import { sql } from 'drizzle-orm';
import * as mysql from 'drizzle-orm/mysql-core';
import { drizzle as onMysql2 } from 'drizzle-orm/mysql2';
import { drizzle as onPg } from 'drizzle-orm/node-postgres';
import * as postgres from 'drizzle-orm/pg-core';
import { drizzle as onSqlJs } from 'drizzle-orm/sql-js';
import * as sqlite from 'drizzle-orm/sqlite-core';
import { createPool } from 'mysql2/promise';
import { Pool, type PoolClient } from 'pg';
import initSqlJs from 'sql.js';
import type { Untyped } from '../../stores/support/set-up.js';
import { createDatabase, type DatabaseKind } from '../../support/databases.js';

export const cores = { sqlite, postgres, mysql };

/** A column of a custom type, which converts `to` the database and `from` it. */
export const customColumn = (kind: DatabaseKind, type: string, convert: Untyped = {}): Untyped =>
  (cores[kind] as Untyped).customType({
    dataType: () => type,
    toDriver: convert.to,
    fromDriver: convert.from,
  })();

async function open(kind: DatabaseKind, url: string, config: Untyped, poolSize: number) {
  if (kind === 'sqlite') {
    const client = new (await initSqlJs()).Database();
    return { db: onSqlJs(client, config), close: async () => client.close() };
  }
  if (kind === 'mysql') {
    const pool = createPool({ uri: url, connectionLimit: poolSize, charset: 'utf8mb4' });
    return { db: onMysql2(pool, { ...config, mode: 'default' }), close: () => pool.end() };
  }
  const pool = new Pool({ connectionString: url, max: poolSize });
  // Without a listener, a lost connection ends the process.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  return { db: onPg(pool, config), close: () => pool.end() };
}

/** Drizzle on node-postgres, mysql2 or sql.js. */
export async function connect(kind: DatabaseKind, url: string, config: object, poolSize = 10) {
  const statements: string[] = [];
  const logger = { logQuery: (text: string) => void statements.push(text) };
  const { db, close }: Untyped = await open(kind, url, { logger, ...config }, poolSize);
  const execute = async (text: string, on = db) =>
    kind === 'sqlite' ? on.run(sql.raw(text)) : on.execute(sql.raw(text));

  /** Drizzle's own transaction on sql.js commits without waiting for a promise. */
  async function onSqlite<T>(use: (transaction: Untyped) => Promise<T>): Promise<T> {
    const transaction = db.transaction((given) => given);
    await execute('begin');
    try {
      const result = await use(transaction);
      await execute('commit');
      return result;
    } catch (error) {
      await execute('rollback');
      throw error;
    }
  }

  /** When BEGIN fails, Drizzle never gives its client back (drizzle-orm#6023), and the pool shrinks. */
  async function onPostgres<T>(use: (transaction: Untyped) => Promise<T>): Promise<T> {
    const pool: Untyped = db.$client;
    let taken: Promise<PoolClient>;
    pool.connect = () => {
      delete pool.connect;
      return (taken = pool.connect());
    };
    try {
      return await db.transaction((transaction) => {
        taken = undefined;
        return use(transaction);
      });
    } catch (error) {
      (await taken)?.release(error);
      throw error;
    }
  }

  const onMysql = <T>(use: (transaction: Untyped) => Promise<T>): Promise<T> => db.transaction(use);

  return {
    db,
    statements,
    execute,
    close: close as () => Promise<void>,
    transaction: { sqlite: onSqlite, postgres: onPostgres, mysql: onMysql }[kind],
  };
}

/** A new database for the tests of the enclosing `describe`, made by the statements of `script`. */
export function useDrizzle(kind: DatabaseKind, config: object, script: readonly string[]) {
  const connection = {} as Awaited<ReturnType<typeof connect>> & { url: string };
  let server: Awaited<ReturnType<typeof createDatabase>>;
  beforeAll(async () => {
    server = kind === 'sqlite' ? undefined : await createDatabase(kind);
    Object.assign(connection, await connect(kind, server?.url, config), { url: server?.url });
    for (const statement of script) await connection.execute(statement);
  });
  beforeEach(() => void connection.statements.splice(0));
  afterAll(async () => {
    await connection.close?.();
    await server?.drop();
  });
  return connection;
}
