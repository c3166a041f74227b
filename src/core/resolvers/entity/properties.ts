import { suggest } from '../../base/suggest.js';
import type { Model, Path, Property, PropertyTree } from '../../contracts/store.js';
import type { Planner } from '../../extension/resolver.js';

/** A column, and the way to it from the entity. */
export type Column = Extract<Property, { kind: 'column' }> & { readonly path: Path };

export function propertyAt(model: Model, path: Path, planner: Planner): Property {
  let owner = model.name;
  let properties: Model['properties'] | undefined = model.properties;
  let property: Property | undefined;
  for (const name of path) {
    property = properties?.get(name);
    if (!property) {
      const remedy = suggest(name, properties?.keys() ?? []) || ' Name a mapped property.';
      throw planner.fault(`${owner} has no property "${name}".${remedy}`);
    }
    const next: Model | undefined = property.kind === 'relation' ? property.target() : undefined;
    owner = next?.name ?? `${owner}.${name}`;
    properties = property.kind === 'embedded' ? property.properties : next?.properties;
  }
  if (!property) throw planner.fault('"by" names no property. Give it one.');
  return property;
}

/** The column at a path. A relation stands for its primary key. */
export function columnAt(model: Model, path: Path, planner: Planner): Column {
  const property = propertyAt(model, path, planner);
  if (property.kind === 'column') return { ...property, path };
  const key = property.kind === 'relation' ? property.target().primaryKey : [];
  if (key.length === 1) return columnAt(model, [...path, ...key[0]!], planner);
  throw planner.fault(
    `${model.name}.${path.join('.')} is not one column. Name its columns in a tree.`,
  );
}

/** As `columnAt`, for a column whose type must be one that a key can have. */
export function keyColumnAt(model: Model, path: Path, planner: Planner): Column {
  const column = columnAt(model, path, planner);
  if (column.read) return column;
  throw planner.fault(
    `${model.name}.${path.join('.')} has the type ${column.typeName}, which cannot be a key. ` +
      'Look it up by another column, or with "find".',
  );
}

/** The input that goes by a column's name: `slug`, or `districtId` for `district.id`. */
export function inputNameOf(path: Path): string {
  return path
    .map((name, index) => (index === 0 ? name : name.charAt(0).toUpperCase() + name.slice(1)))
    .join('');
}

/** Checks `relations` or `select`, and turns the form `['author.profile']` into a tree. */
export function toTree(
  option: 'relations' | 'select',
  given: PropertyTree | readonly string[] | undefined,
  model: Model,
  planner: Planner,
): PropertyTree | undefined {
  if (given === undefined) return undefined;
  const paths = isList(given) ? given.map((name) => name.split('.')) : pathsOf(given, []);
  // In one order, so that two bindings that ask for the same have the same shape.
  const tree: MutableTree = {};
  for (const path of paths.sort((a, b) => a.length - b.length || (a.join() < b.join() ? -1 : 1))) {
    if (propertyAt(model, path, planner).kind === 'column' && option === 'relations') {
      throw planner.fault(
        `${model.name}.${path.join('.')} is not a relation. Remove it from "relations".`,
      );
    }
    let node = tree;
    for (const name of path.slice(0, -1)) {
      const child = node[name];
      node = node[name] = typeof child === 'object' ? child : {};
    }
    node[path.at(-1)!] = true;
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
