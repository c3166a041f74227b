import type { TRPCDataTransformer } from '@trpc/server';

// superjson throws on a plain object that has one of these, and a JSON column may hold anything.
const refusedKeys = ['__proto__', 'constructor', 'prototype'];

/** Passes the transformer untouched, and is then written as the JSON of its value. */
class Verbatim {
  constructor(private readonly value: unknown) {}

  toJSON(): unknown {
    return this.value;
  }
}

/**
 * Wraps superjson on the server, so that entities reach the client whole. superjson does not look
 * inside an instance of a class that it does not know, so an entity's dates would arrive as strings.
 * This sends such instances as plain objects, and honours their `toJSON`. The client needs no change.
 *
 * @example
 * const t = initTRPC.create({ transformer: withEntities(superjson) });
 */
export function withEntities(transformer: TRPCDataTransformer): TRPCDataTransformer {
  const verdicts = new WeakMap<object, boolean>();

  /** Asks the transformer, once for each class, whether it hands an instance on untouched. */
  function isUnknown(value: object, prototype: object): boolean {
    let verdict = verdicts.get(prototype);
    if (verdict === undefined) {
      const answer = transformer.serialize([value]);
      verdicts.set(prototype, (verdict = answer?.json?.[0] === value));
    }
    return verdict;
  }

  function flatten(value: unknown, seen: Map<object, unknown>): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (seen.has(value)) return seen.get(value);
    const inner = (item: unknown): unknown => flatten(item, seen);
    const remember = <T>(copy: T): T => (seen.set(value, copy), copy);

    if (Array.isArray(value)) {
      const items = remember<unknown[]>([]);
      for (const item of value) items.push(inner(item));
      return items;
    }
    if (value instanceof Map) {
      const entries = remember(new Map());
      value.forEach((item, key) => entries.set(inner(key), inner(item)));
      return entries;
    }
    if (value instanceof Set) {
      const members = remember(new Set());
      value.forEach((item) => members.add(inner(item)));
      return members;
    }
    // Dates, buffers, promises and streams are for the transformer and for tRPC.
    if (
      Object.prototype.toString.call(value) !== '[object Object]' ||
      Symbol.asyncIterator in value
    )
      return value;

    const prototype = Reflect.getPrototypeOf(value);
    const isInstance = prototype !== null && Reflect.getPrototypeOf(prototype) !== null;
    if (isInstance && !isUnknown(value, prototype)) return value;
    const shown: unknown =
      isInstance && 'toJSON' in value && typeof value.toJSON === 'function'
        ? value.toJSON()
        : value;
    if (shown !== value && (typeof shown !== 'object' || shown === null || Array.isArray(shown)))
      return inner(shown);

    const entries = Object.entries(Object(shown));
    if (entries.some(([name]) => refusedKeys.includes(name))) return remember(new Verbatim(shown));
    const fields = remember<Record<string, unknown>>({});
    for (const [name, field] of entries) fields[name] = inner(field);
    return fields;
  }

  return {
    serialize: (data) => transformer.serialize(flatten(data, new Map())),
    deserialize: (data) => transformer.deserialize(data),
  };
}
