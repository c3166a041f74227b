import { InstanceChecker, type DataSource, type EntityMetadata } from 'typeorm';
import { ConfigurationError, type Target } from '../../core/index.js';
import { dialectOf, type Dialect } from '../dialects/dialect.js';
import type { ColumnMetadata } from './columns.js';
import { keyColumnOf, type KeyColumn } from './key-column.js';
import { TypeormModel } from './model.js';

/** The models of one data source, each read from TypeORM's metadata when it is first needed. */
export class Catalog {
  private readonly models = new WeakMap<EntityMetadata, TypeormModel>();
  private readonly keyColumns = new WeakMap<ColumnMetadata, KeyColumn | undefined>();

  constructor(readonly dataSource: DataSource) {}

  get dialect(): Dialect {
    return dialectOf(this.dataSource);
  }

  find(type: Target): TypeormModel | undefined {
    const { entityMetadatas, isInitialized } = this.dataSource;
    if (!isInitialized && entityMetadatas.length === 0) {
      throw new ConfigurationError(
        'The data source is not initialized. Await dataSource.initialize() before registry.check() and the first call.',
      );
    }
    // `getMetadata` would also take any object whose `name` is a table's.
    const metadata = entityMetadatas.find(({ target, name }) =>
      InstanceChecker.isEntitySchema(type)
        ? name === (type.options.target?.name ?? type.options.name)
        : target === type,
    );
    if (!metadata) return undefined;
    return this.modelOf(metadata);
  }

  modelOf(metadata: EntityMetadata): TypeormModel {
    let model = this.models.get(metadata);
    if (!model) this.models.set(metadata, (model = new TypeormModel(metadata, this)));
    return model;
  }

  keyColumn(column: ColumnMetadata): KeyColumn | undefined {
    if (!this.keyColumns.has(column)) {
      this.keyColumns.set(column, keyColumnOf(column, this.dataSource.driver, this.dialect));
    }
    return this.keyColumns.get(column);
  }
}
