import type { RawRow } from '../sql/raw-rows.js';

/** Raw rows as a cache's text. JSON alone would give dates and bytes back as other things. */
export const rowsToText = (rows: readonly RawRow[]): string =>
  JSON.stringify(rows.map((row) => mapFields(row, pack)));

export const rowsFromText = (text: string): RawRow[] =>
  (JSON.parse(text) as RawRow[]).map((row) => mapFields(row, unpack));

const mapFields = (row: RawRow, convert: (value: unknown) => unknown): RawRow =>
  Object.fromEntries(Object.entries(row).map(([name, value]) => [name, convert(value)]));

/** Every object is wrapped, so that no stored JSON can pass for a wrapper. */
function pack(value: unknown): unknown {
  if (typeof value === 'bigint') return { bigint: String(value) };
  if (typeof value === 'number' && !Number.isFinite(value)) return { number: String(value) };
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(pack);
  if (value instanceof Date) return { date: String(value.getTime()) };
  if (value instanceof Uint8Array) return { bytes: Buffer.from(value).toString('base64') };
  return { json: value };
}

function unpack(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(unpack);
  if ('bigint' in value) return BigInt(String(value.bigint));
  if ('number' in value) return Number(value.number);
  if ('date' in value) return new Date(Number(value.date));
  if ('bytes' in value) return Buffer.from(String(value.bytes), 'base64');
  return Reflect.get(value, 'json');
}
