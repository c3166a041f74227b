// Forms and query strings are flat. Clients spell lists and objects in the names: `lines[0][id]`.

/** A field's name in parts, and its value. An empty part stands for `[]`. */
type Field = readonly [path: readonly string[], value: unknown];

const nestedName = /^[^.[\]]+(?:\.[^.[\]]+|\[[^[\]]*\]){1,32}$/;
const part = /([^.[\]]+)|\[([^[\]]*)\]/g;

/** The parts of `a[b][]` or `a.b`. Any other name, or one that nests too deeply, is one part. */
export function splitName(name: string): string[] {
  if (!nestedName.test(name)) return [name];
  return Array.from(name.matchAll(part), ([, plain, bracketed]) => plain ?? bracketed!);
}

/** The object that fields spell. */
export function toObject(fields: readonly Field[]): Record<string, unknown> {
  const groups = new Map<string, Field[]>();
  for (const [[name = '', ...rest], value] of fields) {
    const group = groups.get(name);
    if (group) group.push([rest, value]);
    else groups.set(name, [[rest, value]]);
  }
  // Code that copies the object by assignment would set a prototype.
  groups.delete('__proto__');
  return Object.fromEntries(Array.from(groups, ([name, group]) => [name, toValue(group)]));
}

/** The value that the fields of one name spell. Several give a list, so that none is picked. */
export function toValue(fields: readonly Field[]): unknown {
  const plain = fields.filter(([path]) => path.length === 0).map(([, value]) => value);
  const appended = fields.filter(([path]) => path[0] === '');
  const named = fields.filter(([path]) => path[0]);
  if (appended.length + named.length === 0) return plain.length > 1 ? plain : plain[0];

  const items = appendedItems(fields.filter(([path]) => !path[0]));
  if (named.length === 0) return items;
  const object = toObject(named);
  // Other numbers may be ids, as in `quantity[17]=2`, which a list would lose.
  const isList = Object.keys(object).every((key, index) => key === String(index));
  if (isList) return [...items, ...Object.values(object)];
  return items.length > 0 ? [...items, object] : object;
}

/** In `a[][x]=1&a[][y]=2&a[][x]=3`, an item ends where one of its fields comes again. */
function appendedItems(fields: readonly Field[]): unknown[] {
  const items: Field[][] = [];
  let seen: Set<string> | undefined;
  for (const [[, ...rest], value] of fields) {
    const name = JSON.stringify(rest);
    if (!seen || rest.length === 0 || (seen.has(name) && !rest.includes(''))) {
      items.push([]);
      seen = rest.length === 0 ? undefined : new Set();
    }
    seen?.add(name);
    items.at(-1)!.push([rest, value]);
  }
  return items.map(toValue);
}
