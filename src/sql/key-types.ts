import { readKey, type Key, type KeyReading, type KeyType } from '../core/index.js';
import type { ColumnFacts, Dialect } from './dialects/dialect.js';

export function integer(bits: number, unsigned = false): KeyType {
  const count = 2n ** BigInt(bits);
  return unsigned
    ? { kind: 'integer', min: 0n, max: count - 1n }
    : { kind: 'integer', min: -count / 2n, max: count / 2n - 1n };
}

/** `otherwise` is what the database takes when the mapping gives no precision. */
export function decimal(
  column: ColumnFacts,
  otherwise: { wholeDigits: number; scale: number },
): KeyType {
  const { precision, scale = 0 } = column;
  if (precision == null) return { kind: 'decimal', ...otherwise };
  return {
    kind: 'decimal',
    wholeDigits: precision - scale,
    scale: column.scale ?? otherwise.scale,
  };
}

/** Reads a value as the column stores it. One that the database cannot tell from its neighbours is outside. */
export function readStoredKey(dialect: Dialect, type: KeyType, value: unknown): KeyReading {
  const reading = readKey(type, value);
  return reading.kind === 'key' && dialect.canHold?.(reading.key, type) === false
    ? { kind: 'outside' }
    : reading;
}

export const asBuffer = (key: Key): unknown =>
  ArrayBuffer.isView(key) ? Buffer.from(key.buffer, key.byteOffset, key.byteLength) : key;
