import { InstanceChecker, type DataSource, type EntityMetadata } from 'typeorm';
import { ConfigurationError, type Target } from '../../core/index.js';
import type { Dialect } from '../../sql/dialects/dialect.js';
import { dialectOf } from '../dialect.js';
import type { ColumnMetadata } from './columns.js';
import { keyColumnOf, type KeyColumn } from './key-column.js';
import type { Catalog, TypeormModel } from './contracts.js';
import { MetadataModel } from './model.js';

export class MetadataCatalog implements Catalog {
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
    if (!model) this.models.set(metadata, (model = new MetadataModel(metadata, this)));
    return model;
  }

  keyColumn(column: ColumnMetadata): KeyColumn | undefined {
    if (!this.keyColumns.has(column)) {
      this.keyColumns.set(column, keyColumnOf(column, this.dataSource.driver, this.dialect));
    }
    return this.keyColumns.get(column);
  }
}
