import { canLockSelected } from '../../support/locks.js';
import type { StoreDatabase } from './database.js';
import { rows } from './rows.js';
import type { Transaction } from './set-up.js';

/** A table's name, and at least the primary key of one of its rows. */
export type Place = readonly [table: string, row: Record<string, unknown>];

/** Takes and observes row locks without Resolvent. */
export const locksOf = (db: StoreDatabase) => ({
  hold: (tx: Transaction, [table, row]: Place) =>
    db.orm.execute(`${db.sql.select(table, row)} FOR UPDATE`, tx),
  isFree: ([table, row]: Place, mode: 'read' | 'write' = 'write') =>
    canLockSelected(db.observer, db.sql.select(table, row), [], mode),
});

/** Puts the rows that have a balance back as they were, after each test. */
export function restoreBalances(db: StoreDatabase) {
  afterEach(async () => {
    for (const table of ['Branch', 'Account', 'Wallet', 'Locker'].filter(db.has))
      for (const row of rows[table]) await db.orm.execute(db.sql.update(table, row, row));
  });
}
