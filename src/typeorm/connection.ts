import { QueryFailedError, type DataSource, type EntityManager, type QueryRunner } from 'typeorm';
import {
  ConfigurationError,
  StoreError,
  type Batch,
  type Connection,
  type Model,
} from '../core/index.js';
import type { Dialect } from '../sql/dialects/dialect.js';
import { isDriverError } from '../sql/driver-errors.js';
import { loadBatch, type Outcome } from '../sql/load-batch.js';
import { createQueue, noQueue } from '../sql/queue.js';
import { StatementFetcher } from '../sql/statement-fetcher.js';
import type { Channel } from './channel.js';
import { dialectOf } from './dialect.js';
import { hydrate } from './hydration/hydrate.js';
import { lockRows } from './lock.js';
import { statementsOf } from './statement-source.js';

/** Lookups through one entity manager. */
export class TypeormConnection implements Connection {
  private readonly dataSource: DataSource;
  private readonly queue = createQueue();

  constructor(
    private readonly manager: EntityManager,
    private readonly writes: boolean,
    private readonly dialect: Dialect,
  ) {
    if (typeof manager.getRepository !== 'function' || typeof manager.release !== 'function') {
      throw new ConfigurationError(
        'The "manager" of typeormStore gave no EntityManager. From a DataSource or a QueryRunner, give its .manager.',
      );
    }
    // TypeORM 0.3 has only the older name.
    this.dataSource = manager.dataSource ?? manager.connection;
    if (dialectOf(this.dataSource) !== dialect) {
      throw new ConfigurationError(
        'The "manager" of typeormStore is of another kind of database than its data source. Use a second store.',
      );
    }
  }

  async load(batch: Batch): Promise<Outcome[]> {
    const channel = this.open();
    try {
      const statements = statementsOf(batch, channel);
      return await loadBatch(batch, new StatementFetcher(statements), (shares) =>
        hydrate(shares, statements.query, channel),
      );
    } finally {
      if (!channel.transaction) await channel.runner.release();
    }
  }

  async lock(batches: readonly Batch[]): Promise<void> {
    if (!this.manager.queryRunner?.isTransactionActive) {
      throw new ConfigurationError(
        'Cannot lock a row outside a transaction. Start one before the bindings are resolved, ' +
          'and pass it on with typeormStore(dataSource, { manager: ({ ctx }) => ctx.tx }).',
      );
    }
    await lockRows(batches, this.open());
  }

  async withRepository<T>(
    model: Model,
    use: (repository: unknown) => T | PromiseLike<T>,
  ): Promise<T> {
    // A repository with no query runner reads from a replica.
    const needsPrimary =
      this.writes && !this.manager.queryRunner && 'replication' in this.dataSource.options;
    const runner = needsPrimary ? this.dataSource.createQueryRunner('master') : undefined;
    try {
      return await use((runner?.manager ?? this.manager).getRepository(model.type));
    } catch (error) {
      throw error instanceof QueryFailedError || isDriverError(error)
        ? new StoreError(error)
        : error;
    } finally {
      await runner?.release();
    }
  }

  private open(): Channel {
    const { dataSource, dialect } = this;
    const transaction = this.manager.queryRunner;
    const runner: QueryRunner =
      transaction ??
      dataSource.createQueryRunner(
        this.writes ? 'master' : dataSource.defaultReplicationModeForReads(),
      );
    return { dataSource, dialect, runner, transaction, inTurn: transaction ? this.queue : noQueue };
  }
}
