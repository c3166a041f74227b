import type {
  DataSource,
  EntityManager,
  EntitySchema,
  FindOptionsWhere,
  ObjectLiteral,
  Repository,
} from 'typeorm';
import { ConfigurationError, type Call, type Connection, type Store } from '../core/index.js';
import { TypeormConnection } from './connection.js';
import { MetadataCatalog } from './mapping/catalog.js';

declare module '../core/index.js' {
  interface StoreTypes<T> {
    typeorm: {
      target: EntitySchema;
      criteria: FindOptionsWhere<T> | FindOptionsWhere<T>[];
      repository: Repository<T extends ObjectLiteral ? T : ObjectLiteral>;
    };
  }
  interface StoreInstances<Target> {
    typeorm: Target extends EntitySchema<infer T> ? T : never;
  }
}

/** What `typeormStore` takes. */
export interface TypeormStoreOptions<Ctx = Call['ctx']> {
  /**
   * The call's transaction or tenant connection. When it gives nothing, the data source's own
   * manager is used, so throw if a call must have one.
   */
  readonly manager?: (
    call: Call<Ctx>,
  ) => EntityManager | null | undefined | Promise<EntityManager | null | undefined>;
}

/**
 * A store on a TypeORM data source for SQLite, PostgreSQL, MySQL or MariaDB. The data source may be
 * initialized later.
 *
 * @example
 * createRegistry({ store: typeormStore(dataSource, { manager: ({ ctx }) => ctx.tx }) })
 */
export function typeormStore<Ctx = Call['ctx']>(
  dataSource: DataSource,
  options: TypeormStoreOptions<Ctx> = {},
): Store {
  const stray = Object.keys(options).find((name) => name !== 'manager');
  if (stray)
    throw new ConfigurationError(
      `typeormStore has no option "${stray}". Its one option is "manager".`,
    );

  const catalog = new MetadataCatalog(dataSource);
  const connections = {
    read: new WeakMap<EntityManager, Connection>(),
    write: new WeakMap<EntityManager, Connection>(),
  };

  function connectionOf(given: EntityManager | null | undefined, { operation }: Call): Connection {
    // Read on every call: typeorm-transactional makes this a getter of the current transaction.
    const manager = given ?? dataSource.manager;
    const writes = operation === 'mutation';
    const known = writes ? connections.write : connections.read;
    let connection = known.get(manager);
    if (!connection)
      known.set(manager, (connection = new TypeormConnection(manager, writes, catalog.dialect)));
    return connection;
  }

  return {
    model: (type) => catalog.find(type),
    connect(call) {
      const manager = options.manager?.(call);
      return manager && 'then' in manager
        ? manager.then((given) => connectionOf(given, call))
        : connectionOf(manager, call);
    },
  };
}
