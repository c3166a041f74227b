import type { DataSource, EntityMetadata } from 'typeorm';
import type { Path, Query, QueryShape } from '../core/index.js';
import { BoundedMap } from './bounded-map.js';
import type { Dialect } from './dialects/dialect.js';
import { compileHydrator, whyNotCompiled, type Hydrator } from './hydration/compiled.js';
import { readLayout, type Layout } from './hydration/layout.js';
import type { TypeormModel } from './mapping/model.js';
import { LookupBuilder, type ShortNames } from './sql/builder.js';
import type { TypeormScope } from './sql/scope.js';
import { compile, type Mode, type Statement } from './sql/statement.js';

// A `where` callback may give another form of criteria for each input.
const mostStatements = 32;

/** One shape of lookup. Each data source that runs it has its own table names, and so its own SQL. */
export class TypeormQuery implements Query {
  readonly path: Query['path'];
  readonly reason: string | undefined;
  private readonly mappings = new WeakMap<DataSource, Mapping>();

  constructor(
    readonly model: TypeormModel,
    readonly shape: QueryShape,
  ) {
    this.reason = this.on(model.catalog.dataSource).reason;
    this.path = this.reason ? 'general' : 'compiled';
  }

  on(dataSource: DataSource): Mapping {
    let mapping = this.mappings.get(dataSource);
    if (!mapping)
      this.mappings.set(dataSource, (mapping = new Mapping(this.model, this.shape, dataSource)));
    return mapping;
  }
}

/** A shape on one data source: its statements, and how to read their rows. */
export class Mapping {
  readonly metadata: EntityMetadata;
  readonly dialect: Dialect;
  readonly layout: Layout;
  readonly shortNames: ShortNames | undefined;
  /** Whether the key holds a primary or a unique key, so that it should match one row at most. */
  readonly isUnique: boolean;
  readonly reason: string | undefined;
  /** Absent on the general path. */
  readonly hydrator: Hydrator | undefined;
  private readonly statements = new BoundedMap<Statement>(mostStatements);

  constructor(
    readonly model: TypeormModel,
    readonly shape: QueryShape,
    readonly dataSource: DataSource,
  ) {
    this.metadata = dataSource.getMetadata(model.metadata.target);
    this.dialect = model.catalog.dialect;
    const builder = LookupBuilder.selecting(this.metadata, shape, this);
    this.reason = whyNotCompiled(builder, readLayout(builder, shape, this.dialect), shape);
    // An ORDER BY may refer to TypeORM's own aliases.
    this.shortNames = this.reason || shape.lock || this.metadata.orderBy ? undefined : new Map();
    this.layout = readLayout(
      LookupBuilder.selecting(this.metadata, shape, this, this.shortNames),
      shape,
      this.dialect,
    );
    this.hydrator = this.reason ? undefined : compileHydrator(this.layout.root, dataSource.driver);

    const has = (path: Path): boolean => shape.keys.some((key) => key.join() === path.join());
    this.isUnique = [model.primaryKey, ...model.uniqueKeys].some(
      (key) => key.length > 0 && key.every(has),
    );
  }

  statement(mode: Mode, scope: TypeormScope | undefined): Statement {
    const create = (): Statement => compile(this, mode, scope);
    if (!scope) return this.statements.obtain(mode, create);
    return scope.form === undefined ? create() : this.statements.obtain(mode + scope.form, create);
  }
}
