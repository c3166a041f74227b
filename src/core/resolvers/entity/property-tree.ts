import type { Model, Path, PropertyTree } from '../../contracts/store.js';
import type { Planner } from '../../extension/resolver.js';
import { propertyAt } from './properties.js';

/** Checks `relations` or `select`, and turns the form `['author.profile']` into a tree. */
export function toTree(
  option: 'relations' | 'select',
  given: PropertyTree | readonly string[] | undefined,
  model: Model,
  planner: Planner,
): PropertyTree | undefined {
  if (given === undefined) return undefined;
  const paths = isList(given) ? given.map((name) => name.split('.')) : pathsOf(given, []);
  // `select` is put in one order, so that bindings that ask for the same have the same shape. The
  // order of `relations` is that of the entity's properties.
  if (option === 'select') paths.sort((a, b) => (a.join() < b.join() ? -1 : 1));
  const isColumn = (path: Path): boolean => propertyAt(model, path, planner).kind === 'column';
  const tree: MutableTree = {};
  for (const whole of paths) {
    // A selection that reaches into a column, as into JSON, takes all of it.
    const end = whole.findIndex((_, index) => isColumn(whole.slice(0, index + 1)));
    const path = end < 0 ? whole : whole.slice(0, end + 1);
    if (end >= 0 && option === 'relations') {
      throw planner.fault(
        `${model.name}.${path.join('.')} is not a relation. Remove it from "relations".`,
      );
    }
    let node = tree;
    for (const name of path.slice(0, -1)) {
      const child = node[name];
      node = node[name] = typeof child === 'object' ? child : {};
    }
    node[path.at(-1)!] ??= true;
  }
  return paths.length === 0 ? undefined : tree;
}

interface MutableTree {
  [name: string]: true | MutableTree;
}

const isList = (value: unknown): value is readonly string[] => Array.isArray(value);

function pathsOf(tree: PropertyTree, base: Path): Path[] {
  return Object.entries(tree).flatMap(([name, child]) => {
    const below = typeof child === 'object' ? pathsOf(child, [...base, name]) : [];
    return below.length > 0 || !child ? below : [[...base, name]];
  });
}
