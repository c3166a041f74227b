import { entityKind } from 'drizzle-orm';

const none: ReadonlySet<string> = new Set();
const known = new WeakMap<object, ReadonlySet<string>>();

/**
 * The names of the Drizzle classes that a value is of. Like Drizzle's `is`, this sees through a
 * second copy of the package. Unlike it, it needs no class, and walks each prototype chain once.
 */
export function kindsOf(value: unknown): ReadonlySet<string> {
  const prototype = typeof value === 'object' && value !== null && Reflect.getPrototypeOf(value);
  if (!prototype) return none;
  let kinds = known.get(prototype);
  if (!kinds) {
    const own: unknown = Object(prototype.constructor)[entityKind];
    kinds = typeof own === 'string' ? new Set([own, ...kindsOf(prototype)]) : none;
    known.set(prototype, kinds);
  }
  return kinds;
}
