const hex = '([0-9a-f]{8})(-?)([0-9a-f]{4})\\2([0-9a-f]{4})\\2([0-9a-f]{4})\\2([0-9a-f]{12})';
const uuid = new RegExp(`^${hex}$`);
const canonicalUuid = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;
// 26 digits of Crockford's base 32 hold 130 bits, so the first one of a 128-bit value is at most 7.
const ulid = /^[0-7][0-9A-HJKMNP-TV-Z]{25}$/i;

/** The lower-case form with dashes. Version bits are not asked for: stored values may lack them. */
export function readUuid(value: unknown): string | undefined {
  if (typeof value !== 'string') return undefined;
  if (canonicalUuid.test(value)) return value;
  const bare = value
    .trim()
    .toLowerCase()
    .replace(/^urn:uuid:(.*)$|^\{(.*)\}$/, '$1$2');
  return uuid.test(bare) ? bare.replace(uuid, '$1-$3-$4-$5-$6') : undefined;
}

/** The upper-case form. */
export function readUlid(value: unknown): string | undefined {
  const text = typeof value === 'string' ? value.trim() : '';
  return ulid.test(text) ? text.toUpperCase() : undefined;
}
