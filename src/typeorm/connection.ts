import { QueryFailedError, type DataSource, type EntityManager, type QueryRunner } from 'typeorm';
import {
  ConfigurationError,
  StoreError,
  type Batch,
  type Connection,
  type Model,
} from '../core/index.js';
import { dialectOf, type Dialect } from './dialects/dialect.js';
import { loadBatch, type Outcome } from './load.js';
import { lockRows } from './lock.js';
import type { Session } from './session.js';

/** Lookups through one entity manager. */
export class TypeormConnection implements Connection {
  private readonly dataSource: DataSource;
  private queue: Promise<unknown> = Promise.resolve();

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
    const session = this.open();
    try {
      return await loadBatch(batch, session);
    } finally {
      if (!session.transaction) await session.runner.release();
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
      throw isDatabaseFault(error) ? new StoreError(error) : error;
    } finally {
      await runner?.release();
    }
  }

  private open(): Session {
    const { dataSource, dialect } = this;
    const transaction = this.manager.queryRunner;
    const runner: QueryRunner =
      transaction ??
      dataSource.createQueryRunner(
        this.writes ? 'master' : dataSource.defaultReplicationModeForReads(),
      );
    const inTurn: Session['inTurn'] = transaction ? (work) => this.enqueue(work) : (work) => work();
    return { dataSource, dialect, runner, transaction, inTurn };
  }

  private enqueue<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.then(ignore, ignore);
    return result;
  }
}

/**
 * TypeORM wraps the error of a statement, but not that of connecting, whose text names a host, a
 * user or a database. These are the marks of the socket's errors, of pg's and of mysql2's.
 */
function isDatabaseFault(error: unknown): boolean {
  if (error instanceof QueryFailedError) return true;
  const { syscall, severity, sqlState, fatal, code, errors } = Object(error);
  if (Array.isArray(errors) && errors.length > 0) return errors.every(isDatabaseFault);
  return typeof code === 'string' && Boolean(syscall ?? severity ?? sqlState ?? fatal);
}

function ignore(): void {}
