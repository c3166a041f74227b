import type { Key, KeyType } from '../../core/index.js';
import type { ColumnMetadata } from '../mapping/columns.js';

/** Stands in a statement's text where a batch's keys will go. */
export const keysMark = 'RESOLVENT_KEYS';

export function integer(bits: number, unsigned = false): KeyType {
  const count = 2n ** BigInt(bits);
  return unsigned
    ? { kind: 'integer', min: 0n, max: count - 1n }
    : { kind: 'integer', min: -count / 2n, max: count / 2n - 1n };
}

/** `otherwise` is what the database takes when the mapping gives no precision. */
export function decimal(
  column: ColumnMetadata,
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

export const asBuffer = (key: Key): unknown =>
  ArrayBuffer.isView(key) ? Buffer.from(key.buffer, key.byteOffset, key.byteLength) : key;
