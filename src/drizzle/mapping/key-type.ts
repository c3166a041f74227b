import type { Column } from 'drizzle-orm';
import type { KeyType } from '../../core/index.js';
import type { Dialect } from '../../sql/dialects/dialect.js';
import { dimensionsOf, propertyKindOf } from '../peer/columns.js';
import type { Family } from '../peer/database.js';

/** The other names of types, which Drizzle writes or a custom type may. */
const synonyms: Record<Family, Partial<Record<string, string>>> = {
  Pg: {
    smallserial: 'smallint',
    serial: 'integer',
    bigserial: 'bigint',
    int2: 'smallint',
    int: 'integer',
    int4: 'integer',
    int8: 'bigint',
    decimal: 'numeric',
    varchar: 'character varying',
    char: 'character',
    time: 'time without time zone',
    timestamp: 'timestamp without time zone',
    timestamptz: 'timestamp with time zone',
  },
  MySql: { integer: 'int', serial: 'bigint', numeric: 'decimal' },
  SQLite: { timestamp: 'datetime' },
};

// A custom type's name may go on, as in `varchar(20) collate "C"`.
const attributes = / (?:unsigned|zerofill|collate|character set|charset)\b.*/;

/** What a column can hold, or nothing when it can be no key. */
export function keyTypeOf(column: Column, family: Family, dialect: Dialect): KeyType | undefined {
  if (dimensionsOf(column) > 0 || /^(?:json|array)$/.test(propertyKindOf(column))) return undefined;
  if (column.columnType.includes('Enum')) return { kind: 'enum', members: column.enumValues ?? [] };
  if (propertyKindOf(column) === 'boolean') return { kind: 'boolean' };

  const declared = column.getSQLType().toLowerCase();
  const [sizes = '', size, scale] = / ?\((\d+)(?:, ?(\d+))?\)/.exec(declared) ?? [];
  const name = declared.replace(sizes, '').replace(attributes, '').trim();
  if (name === 'uuid') return { kind: 'uuid' };
  if (name === 'bool' || name === 'boolean') return { kind: 'boolean' };
  return dialect.keyType(synonyms[family][name] ?? name, {
    precision: size === undefined ? undefined : Number(size),
    scale: scale === undefined ? undefined : Number(scale),
    length: size,
    unsigned: /\b(?:unsigned|zerofill|serial)\b/.test(declared),
  });
}
