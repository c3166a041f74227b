import type { Key } from '../../core/index.js';
import { keysMark } from '../dialects/common.js';
import type { KeySql } from '../dialects/dialect.js';
import type { Mapping } from '../query.js';
import { LookupBuilder } from './builder.js';
import { Filter, Slot } from './filter.js';
import type { TypeormScope } from './scope.js';

/**
 * How a statement takes its keys. `one` compares a single key. `list` filters by many. `table`
 * joins them, so that the database, with its collation, says which key each row matched.
 */
export type Mode = 'one' | 'list' | 'table';

/** The key of a raw row that holds the index of the key that it matched, in the mode `table`. */
export const keyIndex = 'rv_n';

/** SQL that was built once, and takes any values. */
export interface Statement {
  /** Whether an entity's row can come more than once for a key. */
  readonly fansOut: boolean;
  render(keys: readonly (readonly Key[])[], scope: readonly Key[]): [string, unknown[]];
}

export function compile(mapping: Mapping, mode: Mode, scope: TypeormScope | undefined): Statement {
  const { metadata, shape, dialect, dataSource } = mapping;
  const builder = LookupBuilder.selecting(metadata, shape, mapping, mapping.shortNames);
  const loadsMany = builder.expressionMap.joinAttributes.some((join) => join.isMany);
  const filter = new Filter(builder, metadata, dialect);
  const keys = shape.keys.map((path, index) => filter.key(path, index));

  for (const path of shape.nulls ?? [])
    builder.andWhere(filter.condition({ kind: 'null', path }, -1));
  scope?.conditions.forEach((condition, index) =>
    builder.andWhere(filter.condition(condition, index)),
  );
  matchKeys(builder, mapping, mode, keys);
  for (const { sql, name } of mapping.layout.exact) builder.addSelect(`CAST(${sql} AS TEXT)`, name);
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
  const placeholders = keys.map(({ type }) => dialect.cast('?', type)).join(', ');
  const { encode, keyRow: row } = dialect;

  return {
    fansOut: loadsMany || filter.fansOut,
    render(batch, scopeValues) {
      const fill = (slot: unknown): unknown => {
        if (!(slot instanceof Slot)) return slot;
        if (slot.of === 'scope') return encode(scopeValues[slot.index]!);
        return mode === 'one'
          ? encode(batch[0]![slot.index]!)
          : batch.map((key) => encode(key[slot.index]!));
      };
      const parameters = head![1].map(fill);
      if (!tail || !row) return [head![0], parameters];

      for (const key of batch) for (const value of key) parameters.push(encode(value));
      const rows =
        mode === 'list'
          ? `${keys.length > 1 ? `(${placeholders})` : placeholders},`
              .repeat(batch.length)
              .slice(0, -1)
          : batch.map((_, index) => row(index, placeholders)).join('');
      return [head![0] + rows + tail[0], parameters.concat(tail[1].map(fill))];
    },
  };
}

function matchKeys(
  builder: LookupBuilder,
  { dialect }: Mapping,
  mode: Mode,
  keys: readonly KeySql[],
): void {
  if (mode === 'list') {
    builder.andWhere(dialect.anyOf(keys));
  } else if (mode === 'one') {
    for (const { column, parameter, type } of keys) {
      builder.andWhere(dialect.equals(column, dialect.cast(parameter, type), type));
    }
  } else {
    const table = builder.escape('rv_keys');
    const on = keys.map(({ column, type }, index) =>
      dialect.equals(column, `${table}.k${index}`, type),
    );
    builder.innerJoin(`(${dialect.keyTable(keys)})`, 'rv_keys', on.join(' AND '));
    builder.addSelect(`${table}.n`, keyIndex);
  }
}
