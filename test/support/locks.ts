// Looks at row locks from outside the transaction that holds them.
import type { DataSource, EntityManager } from 'typeorm';
import { until } from './until.js';

const isPostgres = ({ options }: DataSource) => options.type === 'postgres';

/** Whether another transaction could lock the row now. */
export function canLock(dataSource: DataSource, type, where, mode: 'read' | 'write' = 'write') {
  const [sql, parameters] = dataSource.manager
    .createQueryBuilder(type, 'row')
    .withDeleted()
    .where(dataSource.getMetadata(type).getEntityIdMap(where))
    .getQueryAndParameters();
  return canLockSelected(dataSource, sql, parameters, mode);
}

/** Whether another transaction could lock the one row that `sql` selects. */
export function canLockSelected(
  dataSource: DataSource,
  sql: string,
  parameters: unknown[],
  mode: 'read' | 'write',
) {
  const share = isPostgres(dataSource) ? 'FOR SHARE' : 'LOCK IN SHARE MODE';
  const clause = mode === 'write' ? 'FOR UPDATE' : isMysql8(dataSource) ? 'FOR SHARE' : share;
  return dataSource.query(`${sql} ${clause} NOWAIT`, parameters).then(
    (rows) => rows.length === 1 || Promise.reject(new Error('There is no such row to lock.')),
    (error) => {
      // lock_not_available, ER_LOCK_WAIT_TIMEOUT and ER_LOCK_NOWAIT.
      if (error.code === '55P03' || [1205, 3572].includes(error.errno)) return false;
      throw error;
    },
  );
}

const isMysql8 = ({ options }: DataSource) => options.type === 'mysql';

/** Waits until so many statements in this database are waiting for a lock. */
export function untilBlocked(dataSource: DataSource, count = 1) {
  // InnoDB's own table of waits is a cache that polling keeps stale. So this looks for a
  // locking statement that stays, or one so long that the list has cut off its end.
  const sql = isPostgres(dataSource)
    ? `SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`
    : `SELECT id, info FROM information_schema.processlist
       WHERE db = DATABASE() AND id <> CONNECTION_ID() 
         AND (info REGEXP 'FOR UPDATE|FOR SHARE|SHARE MODE' OR LENGTH(info) > 60000)`;
  let before: string;
  return until('a statement waits for a lock', async () => {
    const rows = await dataSource.query(sql);
    const isSteady = before === JSON.stringify(rows);
    before = JSON.stringify(rows);
    return isSteady && rows.length >= count;
  });
}

/** Locks a row with TypeORM alone. */
export const hold = (tx: EntityManager, type, where) =>
  tx.findOneOrFail(type, {
    where: tx.connection.getMetadata(type).getEntityIdMap(where),
    lock: { mode: 'pessimistic_write' },
  });

/** Whether the error, or its cause, is the database's report of a deadlock. */
export const isDeadlock = (error) =>
  [error, error?.cause].some((one) => one?.code === '40P01' || one?.errno === 1213);
