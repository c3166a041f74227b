import type { DataSource } from 'typeorm';
import { ConfigurationError } from '../core/index.js';
import type { Dialect } from '../sql/dialects/dialect.js';
import { mysql } from '../sql/dialects/mysql.js';
import { postgres } from '../sql/dialects/postgres.js';
import { sqlite } from '../sql/dialects/sqlite.js';

const dialects: Partial<Record<string, Dialect>> = {
  postgres,
  mysql,
  mariadb: mysql,
  sqljs: sqlite,
  sqlite,
  'better-sqlite3': sqlite,
};

export function dialectOf({ options }: DataSource): Dialect {
  const dialect = dialects[options.type];
  if (dialect) return dialect;
  throw new ConfigurationError(
    `typeormStore does not support the driver "${options.type}". It supports ${Object.keys(dialects).join(', ')}.`,
  );
}
