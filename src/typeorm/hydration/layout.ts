import type { Driver, EntityMetadata } from 'typeorm';
import type { QueryShape } from '../../core/index.js';
import type { Dialect } from '../../sql/dialects/dialect.js';
import { locate, shorten, type ColumnMetadata, type RelationMetadata } from '../mapping/columns.js';
import { keyTypeOf } from '../mapping/key-column.js';
import type { RawRow } from '../../sql/raw-rows.js';
import type { LookupBuilder } from '../sql/builder.js';

/** One selected table of a statement. */
export interface Table {
  readonly metadata: EntityMetadata;
  /** The columns that become properties, by their keys in a raw row. */
  readonly columns: readonly { readonly name: string; readonly column: ColumnMetadata }[];
  /** The keys that tell one of its rows from another. */
  readonly identity: readonly string[];
  readonly joins: readonly {
    readonly relation: RelationMetadata;
    readonly isMany: boolean;
    readonly table: Table;
  }[];
}

/** Where things are in the raw rows of a shape. */
export interface Layout {
  readonly root: Table;
  /** The key of the looked-up column, when that is one integer and so can be matched in JavaScript. */
  readonly integerKey: string | undefined;
  /** Primary keys that the driver would round, selected once more as text under `name`. */
  readonly exact: readonly {
    readonly sql: string;
    readonly name: string;
    readonly rounded: string;
  }[];
}

export function readLayout(builder: LookupBuilder, shape: QueryShape, dialect: Dialect): Layout {
  const { joinAttributes, mainAlias } = builder.expressionMap;
  const { driver } = builder.connection;
  const exact: Layout['exact'][number][] = [];

  function readTable(alias: string, metadata: EntityMetadata): Table {
    const inRow = metadata.columns.filter((column) => builder.isSelected(alias, column));
    for (const column of dialect.roundsIntegers ? metadata.primaryColumns : []) {
      if (!/big|int8/.test(driver.normalizeType(column))) continue;
      const sql = builder.columnSql(alias, column);
      exact.push({ sql, name: `rv_exact${exact.length}`, rounded: builder.rawName(alias, column) });
    }
    const identity =
      metadata.primaryColumns.length > 0 && metadata.tableType !== 'view'
        ? metadata.primaryColumns
        : inRow;
    return {
      metadata,
      columns: inRow
        .filter(({ isVirtual }) => !isVirtual)
        .map((column) => ({ name: builder.rawName(alias, column), column })),
      identity: identity.map((column) => builder.rawName(alias, column)),
      joins: joinAttributes
        .filter((join) => join.isSelected && join.parentAlias === alias)
        .map((join) => ({
          relation: join.relation!,
          isMany: join.isMany,
          table: readTable(join.alias.name, join.metadata!),
        })),
    };
  }

  function integerKey(): string | undefined {
    if (shape.keys.length !== 1) return undefined;
    const { relations, column } = shorten(
      locate(mainAlias!.metadata, shape.keys[0]!),
      shape.withDeleted ?? false,
    );
    const isInRow =
      relations.length === 0 && (column.isPrimary || builder.isSelected(builder.alias, column));
    return isInRow && keyTypeOf(column, driver, dialect)?.kind === 'integer'
      ? builder.rawName(builder.alias, column)
      : undefined;
  }

  return { root: readTable(builder.alias, mainAlias!.metadata), integerKey: integerKey(), exact };
}

/** The values of a table's primary properties, from a raw row. */
export function primaryValues(
  row: RawRow,
  { metadata, identity }: Table,
  driver: Driver,
): unknown[] {
  return metadata.primaryColumns.map((column, index) =>
    driver.prepareHydratedValue(row[identity[index]!], column),
  );
}
