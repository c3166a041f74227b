import type { DataSource, EntityMetadata } from 'typeorm';
import type { QueryShape } from '../../core/index.js';
import { keysMark, type Dialect } from '../../sql/dialects/dialect.js';
import { matchKeys, type KeyMode } from '../../sql/key-match.js';
import { createStatement, type Statement } from '../../sql/statement.js';
import type { Layout } from '../hydration/layout.js';
import { LookupBuilder, type ShortNames } from './builder.js';
import { Filter } from './filter.js';
import type { TypeormScope } from './scope.js';

/** What a shape selects on one data source. */
export interface Selection {
  readonly dataSource: DataSource;
  readonly dialect: Dialect;
  readonly metadata: EntityMetadata;
  readonly shape: QueryShape;
  readonly layout: Layout;
  readonly shortNames: ShortNames | undefined;
}

export function compile(
  query: Selection,
  mode: KeyMode,
  scope: TypeormScope | undefined,
): Statement {
  const { metadata, shape, dialect, dataSource } = query;
  const builder = LookupBuilder.selecting(metadata, shape, query, query.shortNames);
  const loadsMany = builder.expressionMap.joinAttributes.some((join) => join.isMany);
  const filter = new Filter(builder, metadata, dialect);
  const keys = shape.keys.map((path, index) => filter.key(path, index));

  for (const path of shape.nulls ?? [])
    builder.andWhere(filter.condition({ kind: 'null', path }, -1));
  scope?.conditions.forEach((condition, index) =>
    builder.andWhere(filter.condition(condition, index)),
  );
  const match = matchKeys(dialect, mode, keys);
  for (const condition of match.where) builder.andWhere(condition);
  if (match.join) builder.innerJoin(match.join.table, match.join.alias, match.join.on);
  for (const { sql, name } of match.selects) builder.addSelect(sql, name);
  for (const { sql, name } of query.layout.exact) builder.addSelect(`CAST(${sql} AS TEXT)`, name);
  // After the joins, so that a soft-deleted row still satisfies no criterion.
  if (shape.rows === 'presence') builder.withDeleted();
  if (shape.lock) {
    builder.orderBy();
    for (const column of metadata.primaryColumns)
      builder.addOrderBy(`${builder.alias}.${column.propertyPath}`);
  }

  const text =
    builder.getQuery() +
    ((shape.lock && dialect.lock?.(shape.lock, builder.escape(builder.alias))) ?? '');
  const named = builder.getParameters();
  // TypeORM 0.3 takes a third argument, which 1.x has dropped.
  const escape: (sql: string, named: object, native: object) => [string, unknown[]] =
    dataSource.driver.escapeQueryWithParameters.bind(dataSource.driver);
  const [head, tail] = text.split(keysMark).map((part) => escape(part, named, {}));
  return createStatement({ match, head: head!, tail, fansOut: loadsMany || filter.fansOut });
}
