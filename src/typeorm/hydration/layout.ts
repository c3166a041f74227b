import type { EntityMetadata } from 'typeorm';
import type { QueryShape } from '../../core/index.js';
import type { Dialect } from '../dialects/dialect.js';
import { locate, shorten, type ColumnMetadata, type RelationMetadata } from '../mapping/columns.js';
import { keyTypeOf } from '../mapping/key-column.js';
import type { RawRow } from '../session.js';
import type { LookupBuilder } from '../sql/builder.js';
import { describe } from '../sql/operators.js';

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
  const { selects, joinAttributes, mainAlias } = builder.expressionMap;
  const { driver } = builder.connection;
  const selected = new Set(selects.map(({ selection }) => selection));
  const exact: Layout['exact'][number][] = [];

  const isSelected = (alias: string, column: ColumnMetadata): boolean =>
    (selected.has(alias) && column.isSelect) || selected.has(`${alias}.${column.propertyPath}`);

  function readTable(alias: string, metadata: EntityMetadata): Table {
    const inRow = metadata.columns.filter((column) => isSelected(alias, column));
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
      relations.length === 0 && (column.isPrimary || isSelected(builder.alias, column));
    return isInRow && keyTypeOf(column, driver, dialect)?.kind === 'integer'
      ? builder.rawName(builder.alias, column)
      : undefined;
  }

  return { root: readTable(builder.alias, mainAlias!.metadata), integerKey: integerKey(), exact };
}

export const isRounded = (value: unknown): boolean =>
  typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER;

export function identityOf(row: RawRow, { identity }: Table): string | number {
  const value = identity.length === 1 ? row[identity[0]!] : identity.map((name) => row[name]);
  return typeof value === 'number' ? value : describe(value);
}

/** Splits raw rows by the row of `table` that each belongs to, in the order of their first coming. */
export function groupRows(rows: RawRow[], table: Table): RawRow[][] {
  if (rows.length < 2) return rows.length === 0 ? [] : [rows];
  const groups = new Map<unknown, RawRow[]>();
  for (const row of rows) {
    const id = identityOf(row, table);
    const group = groups.get(id);
    if (group) group.push(row);
    else groups.set(id, [row]);
  }
  return [...groups.values()];
}
