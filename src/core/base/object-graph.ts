// Walks and copies values that a user's code built.

/** What an array, a Set, a Map or an object holds. No getter is run. */
export function contentsOf(container: object): unknown[] {
  if (Array.isArray(container)) return container;
  if (container instanceof Set) return [...container];
  if (container instanceof Map) return [...container.keys(), ...container.values()];
  return Object.keys(container).map(
    (name) => Reflect.getOwnPropertyDescriptor(container, name)?.value,
  );
}

export const isCollection = (value: object): boolean =>
  Array.isArray(value) || value instanceof Set || value instanceof Map;

/** Copies each object, so that the copies refer to each other as the originals do. */
export function copyTogether(originals: ReadonlySet<object>): Map<unknown, object> {
  const copies = new Map<unknown, object>();
  for (const one of originals) {
    copies.set(
      one,
      Array.isArray(one)
        ? []
        : one instanceof Set
          ? new Set()
          : one instanceof Map
            ? new Map()
            : Object.create(Reflect.getPrototypeOf(one)),
    );
  }
  const copyOf = (value: unknown): unknown => copies.get(value) ?? value;
  for (const one of originals) {
    const copy = copies.get(one)!;
    if (Array.isArray(copy)) for (const item of contentsOf(one)) copy.push(copyOf(item));
    else if (copy instanceof Set) for (const item of contentsOf(one)) copy.add(copyOf(item));
    else if (copy instanceof Map && one instanceof Map)
      one.forEach((item, key) => copy.set(copyOf(key), copyOf(item)));
    else copyProperties(one, copy, copyOf);
  }
  return copies;
}

function copyProperties(from: object, to: object, copyOf: (value: unknown) => unknown): void {
  for (const name of Reflect.ownKeys(from)) {
    const descriptor = Reflect.getOwnPropertyDescriptor(from, name)!;
    // A Proxy's own idea of a property's value is the one that counts.
    const data = 'value' in descriptor && {
      value: copyOf(Reflect.get(from, name)),
      writable: true,
    };
    Reflect.defineProperty(to, name, { ...descriptor, ...data, configurable: true });
  }
}
