import type { Driver } from 'typeorm';
import { readKey, type Key, type KeyReading, type KeyType } from '../../core/index.js';
import { asBuffer, integer, readStoredKey } from '../../sql/key-types.js';
import type { Dialect } from '../../sql/dialects/dialect.js';
import type { ColumnMetadata } from './columns.js';

/** A column that a key can be compared with. */
export interface KeyColumn {
  readonly type: KeyType;
  /** Reads what a client sent. */
  fromClient(value: unknown): KeyReading;
  /** Reads the value of an entity's property, or of a criterion. */
  fromProperty(value: unknown): KeyReading;
}

export function keyTypeOf(
  column: ColumnMetadata,
  driver: Driver,
  dialect: Dialect,
): KeyType | undefined {
  const declared = String(column.type);
  if (
    column.isArray ||
    column.isVirtualProperty ||
    /json|array/.test(typeof column.type === 'string' ? declared : '')
  ) {
    return undefined;
  }
  // These mean the same everywhere, whatever each database stores them as.
  const generated = (column.referencedColumn ?? column).generationStrategy;
  if (declared === 'uuid' || generated === 'uuid') return { kind: 'uuid' };
  if (column.type === Boolean || declared === 'bool' || declared === 'boolean')
    return { kind: 'boolean' };
  if (column.enum && declared.endsWith('enum')) return { kind: 'enum', members: column.enum };
  return column.type
    ? dialect.keyType(driver.normalizeType(column), column)
    : reflectedType(column);
}

/** A `@ViewColumn` has no type of its own, so its property's must do. */
function reflectedType({ target, propertyName }: ColumnMetadata): KeyType | undefined {
  // TypeORM loads reflect-metadata, which adds this function.
  const type =
    typeof target === 'function' &&
    Reflect.getMetadata('design:type', target.prototype, propertyName);
  if (type === Number) return integer(64);
  return type === String ? { kind: 'text' } : undefined;
}

export function transformTo(column: ColumnMetadata, value: unknown): unknown {
  return [column.transformer ?? []]
    .flat()
    .reduce((result, transformer) => transformer.to(result), value);
}

function transformFrom(column: ColumnMetadata, value: unknown): unknown {
  return [column.transformer ?? []]
    .flat()
    .reduceRight((result, transformer) => transformer.from(result), value);
}

export function keyColumnOf(
  column: ColumnMetadata,
  driver: Driver,
  dialect: Dialect,
): KeyColumn | undefined {
  const type = keyTypeOf(column, driver, dialect);
  if (!type) return undefined;

  const fromStored = (value: unknown): KeyReading => readStoredKey(dialect, type, value);
  // TypeORM writes a Date into a date column as its day in the process's zone.
  const fromProperty = (value: unknown): KeyReading =>
    fromStored(
      type.kind === 'date'
        ? driver.preparePersistentValue(value, column)
        : transformTo(column, value),
    );

  const fromClient = column.transformer
    ? throughTransformer(column, type, fromStored, fromProperty)
    : fromStored;
  return { type, fromClient, fromProperty };
}

const refused: KeyReading = { kind: 'malformed', cause: 'it is not a valid key' };
const anyDecimal: KeyType = { kind: 'decimal', wholeDigits: 308, scale: 308 };

/**
 * A client sends a key as the entity's property shows it, and only the transformer knows that form.
 * So a stored value is put through `from`, and the kind of the result says how to read the key.
 */
function throughTransformer(
  column: ColumnMetadata,
  type: KeyType,
  fromStored: (value: unknown) => KeyReading,
  fromProperty: (value: unknown) => KeyReading,
): (value: unknown) => KeyReading {
  const via = (reading: KeyReading, convert: (key: Key) => unknown): KeyReading =>
    reading.kind === 'key' ? fromProperty(convert(reading.key)) : reading;

  function read(value: unknown): KeyReading {
    const stored = fromStored(value);
    const sample = stored.kind === 'key' ? stored.key : sampleOf(type);
    let property: unknown;
    try {
      property = transformFrom(column, asBuffer(sample));
    } catch {
      // A cipher cannot read plain text, and its property is a text.
    }

    // A value object has no form on the wire but the stored one.
    if (typeof property === 'object' && property !== null) return via(stored, () => property);
    if (typeof property === 'boolean') return via(readKey({ kind: 'boolean' }, value), Boolean);
    if (typeof property === 'bigint')
      return via(readKey(anyDecimal, value), (key) => BigInt(String(key)));
    if (typeof property === 'number') {
      const reading = readKey(anyDecimal, value);
      const isExact =
        reading.kind !== 'key' || Math.abs(Number(reading.key)) <= Number.MAX_SAFE_INTEGER;
      return isExact ? via(reading, Number) : { kind: 'outside' };
    }
    if (property === String(sample)) return via(stored, String);
    const isUuid = type.kind === 'binary' && /^[\da-f]{8}-/i.test(String(property));
    return via(readKey({ kind: isUuid ? 'uuid' : 'text' }, value), String);
  }

  return (value) => {
    try {
      return read(value);
    } catch {
      // The transformer met a client's value that it was not written for.
      return refused;
    }
  };
}

function sampleOf(type: KeyType): Key {
  switch (type.kind) {
    case 'binary':
      return new Uint8Array(type.length ?? 16);
    case 'enum':
      return String(type.members[0]);
    case 'instant':
      return new Date(0);
    case 'date':
      return '1970-01-01';
    case 'uuid':
      return '00000000-0000-4000-8000-000000000000';
    default:
      return type.kind === 'integer' ? 1 : '1';
  }
}
