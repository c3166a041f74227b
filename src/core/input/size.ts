import { isPlainObject } from '../base/objects.js';

/** Whether a text has more bytes of UTF-8. A unit takes one to three, so most need no counting. */
export const isLonger = (text: string, bytes: number): boolean =>
  text.length > bytes || (text.length * 3 > bytes && new TextEncoder().encode(text).length > bytes);

const isNested = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);

function childrenOf(value: object): object[] {
  if (Array.isArray(value)) return value.filter(isNested);
  if (value instanceof Map) return [...value.keys(), ...value.values()].filter(isNested);
  return (value instanceof Set ? [...value] : Object.values(value)).filter(isNested);
}

const isData = (value: object): boolean =>
  Array.isArray(value) || isPlainObject(value) || value instanceof Map || value instanceof Set;

interface Level {
  readonly value: object;
  readonly children: object[];
  /** The most levels found below it so far. */
  below: number;
}

/**
 * Whether objects and lists nest more than `limit` levels. Data that holds itself does. A circle
 * through an instance of a class, such as an entity or a stream, is not a client's and is let be.
 */
export function isDeeper(root: unknown, limit: number): boolean {
  if (!isNested(root)) return false;
  // superjson can send one object in many places, and then the paths outnumber the objects.
  const heights = new Map<object, number>([[root, 0]]);
  const open: Level[] = [{ value: root, children: childrenOf(root), below: 0 }];
  for (let level = open.at(-1); level; level = open.at(-1)) {
    if (open.length + level.below > limit) return true;
    const child = level.children.pop();
    if (!child) {
      open.pop();
      heights.set(level.value, level.below + 1);
      const outer = open.at(-1);
      if (outer) outer.below = Math.max(outer.below, level.below + 1);
      continue;
    }
    const height = heights.get(child);
    if (height === undefined) {
      heights.set(child, 0);
      open.push({ value: child, children: childrenOf(child), below: 0 });
    } else if (height > 0) {
      level.below = Math.max(level.below, height);
    } else if (open.every(({ value }) => isData(value))) {
      return true;
    }
  }
  return false;
}
