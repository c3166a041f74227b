import type { ColumnOptions, DataSourceOptions } from 'typeorm';

function optionsFor(url: string | undefined): DataSourceOptions {
  if (!url) return { type: 'sqljs' };
  if (/^postgres(ql)?:\/\//.test(url)) return { type: 'postgres', url };
  const mysql = { url, charset: 'utf8mb4', timezone: 'Z' };
  if (url.startsWith('mysql://')) return { type: 'mysql', ...mysql };
  if (url.startsWith('mariadb://')) return { type: 'mariadb', ...mysql };
  throw new Error('DATABASE_URL must start with postgres://, mysql:// or mariadb://.');
}

/** The server that DATABASE_URL names, or else an SQLite database in memory. */
export const options = optionsFor(process.env.DATABASE_URL);

/** A column for a point in time. No one type serves all three databases. */
export const instant: ColumnOptions = {
  type: options.type === 'postgres' ? 'timestamptz' : 'datetime',
  precision: 3,
};
