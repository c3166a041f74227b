import type { DataSource, QueryRunner } from 'typeorm';
import type { Dialect } from './dialects/dialect.js';

/** What one batch runs on. */
export interface Session {
  /** The manager's own, which for a tenant is not the store's. */
  readonly dataSource: DataSource;
  readonly dialect: Dialect;
  readonly runner: QueryRunner;
  /** The same runner, when it is the caller's and so outlives the batch. */
  readonly transaction: QueryRunner | undefined;
  /** Sends statements on the caller's connection one at a time: pg deprecates overlapping them. */
  readonly inTurn: <T>(work: () => Promise<T>) => Promise<T>;
}

/** A row as the driver gives it, by column alias. */
export type RawRow = Record<string, unknown>;
