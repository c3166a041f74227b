import type { Driver, ObjectLiteral, QueryRunner } from 'typeorm';
import type { QueryShape } from '../../core/index.js';
import { groupRows, type RawRow } from '../../sql/raw-rows.js';
import type { LookupBuilder } from '../sql/builder.js';
import type { Table } from './layout.js';

/** Builds entities as TypeORM would, from a list of steps that was worked out once. */
export interface Hydrator {
  /** Whether any selected entity has an `@AfterLoad`. */
  readonly hasListeners: boolean;
  /** `rows` are those of one entity. `runner` is the one that its lazy relations will use. */
  build(rows: RawRow[], runner: QueryRunner | undefined): ObjectLiteral;
}

const tablesOf = (table: Table): Table[] => [
  table,
  ...table.joins.flatMap((join) => tablesOf(join.table)),
];

/** Why TypeORM must build the entities itself, if it must. Each case has rules of its own there. */
export function whyNotCompiled(builder: LookupBuilder, shape: QueryShape): string | undefined {
  const { mainAlias, joinAttributes } = builder.expressionMap;
  const loadsRelations =
    shape.relations !== undefined || mainAlias!.metadata.eagerRelations.length > 0;
  if (loadsRelations && builder.expressionMap.relationLoadStrategy === 'query') {
    return 'relations are loaded by queries of their own';
  }
  const joined = joinAttributes.filter((join) => join.isSelected).map((join) => join.alias);
  for (const { metadata, name: alias } of [mainAlias!, ...joined]) {
    const { name } = metadata;
    if (metadata.discriminatorColumn) return `${name} uses single-table inheritance`;
    if (metadata.relationIds.length > 0) return `${name} has a @RelationId`;
    if (Reflect.get(metadata, 'relationCounts')?.length > 0) return `${name} has a @RelationCount`;
    if (metadata.tableType === 'view') return `${name} is a view`;
    if (
      !metadata.primaryColumns.some(
        (column) => !column.isVirtual && builder.isSelected(alias, column),
      )
    )
      return `the primary key of ${name} is not selected`;
  }
  return undefined;
}

// Types whose values `prepareHydratedValue` hands on untouched, on each of the three drivers.
const verbatimTypes = new Set<unknown>([
  ...[String, 'varchar', 'character varying', 'char', 'text', 'uuid'],
  ...['int', 'integer', 'smallint', 'bigint', 'decimal', 'numeric', 'float'],
]);

const fromDatabase = { fromDeserializer: true, pojo: false };

export function compileHydrator(table: Table, driver: Driver): Hydrator {
  const { metadata } = table;
  const columns = table.columns.map(({ name, column }) => ({
    name,
    column,
    property: column.embeddedMetadata ? undefined : column.propertyName,
    isVerbatim: !column.transformer && verbatimTypes.has(column.type),
  }));
  const joins = table.joins.map((join) => ({
    ...join,
    hydrator: compileHydrator(join.table, driver),
  }));

  return {
    hasListeners: tablesOf(table).some((one) => one.metadata.afterLoadListeners.length > 0),
    build(rows, runner) {
      const row = rows[0]!;
      const entity: ObjectLiteral = metadata.create(runner, fromDatabase);
      for (const { name, column, property, isVerbatim } of columns) {
        const raw = row[name];
        if (raw === undefined) continue;
        const value: unknown = isVerbatim ? raw : driver.prepareHydratedValue(raw, column);
        if (property === undefined) column.setEntityValue(entity, value);
        else entity[property] = value;
      }
      for (const { relation, isMany, table: joined, hydrator } of joins) {
        // A left join that found nothing leaves the primary key null.
        const found = rows.filter((one) => joined.identity.some((name) => one[name] != null));
        const related = groupRows(found, joined.identity).map((group) =>
          hydrator.build(group, runner),
        );
        relation.setEntityValue(entity, isMany ? related : (related[0] ?? null));
      }
      return entity;
    },
  };
}
