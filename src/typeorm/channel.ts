import type { DataSource, QueryRunner } from 'typeorm';
import type { Dialect } from '../sql/dialects/dialect.js';
import type { Queue } from '../sql/queue.js';

/** The way to the database that one batch takes. */
export interface Channel {
  /** The manager's own, which for a tenant is not the store's. */
  readonly dataSource: DataSource;
  readonly dialect: Dialect;
  readonly runner: QueryRunner;
  /** The same runner, when it is the caller's and so outlives the batch. */
  readonly transaction: QueryRunner | undefined;
  readonly inTurn: Queue;
}
