import { isRecord } from '../../base/objects.js';
import { here, isServerSource, isSource, within, type Source } from '../../contracts/source.js';
import type { Path } from '../../contracts/store.js';

/** One property of `by`, and the input that it is compared with. */
export interface Leaf {
  readonly path: Path;
  readonly source: Source;
}

/** With one leaf, `from` holds the key. With several, it holds the object that has them. What the server knows does not count. */
export function leavesOf(by: unknown, from: Source | undefined): Leaf[] {
  const leaves = typeof by === 'string' ? [{ path: by.split('.'), source: by }] : walk(by, []);
  const hasSeveral = leaves.filter(({ source }) => !isServerSource(source)).length > 1;
  return leaves.map(({ path, source }) => ({
    path,
    source:
      isServerSource(source) || hasSeveral || from === here
        ? within(from, source)
        : (from ?? source),
  }));
}

function walk(node: unknown, path: Path): Leaf[] {
  const entries = isRecord(node) && !isSource(node) ? Object.entries(node) : [];
  // What is neither a source nor a branch stays a leaf, so that the planner refuses it by name.
  if (entries.length === 0) return [{ path, source: (node ?? null) as Source }];
  return entries.flatMap(([name, child]) => walk(child, [...path, name]));
}
