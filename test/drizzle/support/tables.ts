import { getTableColumns, sql } from 'drizzle-orm';
import type { Untyped } from '../../stores/support/set-up.js';

/** Creates a table with its columns' types and its primary key, and inserts each row or list of rows. */
export async function createTable(db: Untyped, table: Untyped, rows: readonly object[]) {
  const columns = Object.values<Untyped>(getTableColumns(table)).map(
    (column) =>
      sql`${sql.identifier(db.dialect.casing.getColumnCasing(column))} ${sql.raw(column.getSQLType() + (column.primary ? ' primary key' : ''))}`,
  );
  const create = sql`create table ${table} (${sql.join(columns, sql`, `)})`;
  await (db.execute ? db.execute(create) : db.run(create));
  for (const row of rows) await db.insert(table).values(row);
}
