import { suggest } from '../../base/suggest.js';
import type { Model, Path, Property } from '../../contracts/store.js';
import type { Planner } from '../../extension/resolver.js';

/** A column, and the way to it from the entity. */
export type Column = Extract<Property, { kind: 'column' }> & {
  readonly path: Path;
  /** The decoder of a client's text for it. */
  readonly decode?: (text: string) => unknown;
  /** The entity whose primary key it is, when its relation was named. */
  readonly relatedTo?: Model;
};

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
  if (property.kind === 'column')
    return { ...property, path, decode: decoderAt(model, path, planner) };
  const relatedTo = property.kind === 'relation' ? property.target() : undefined;
  if (relatedTo?.primaryKey.length === 1)
    return { ...columnAt(model, [...path, ...relatedTo.primaryKey[0]!], planner), relatedTo };
  throw planner.fault(
    `${model.name}.${path.join('.')} is not one column. Name its columns in a tree.`,
  );
}

/** A column's own decoder or, for a foreign key, that of the column that it points at. */
function decoderAt(
  model: Model,
  path: Path,
  planner: Planner,
  seen: readonly Model[] = [],
): Column['decode'] {
  const own = planner.decoderOf(model, path);
  if (own) return own;
  for (let length = 1; length <= path.length; length++) {
    const property = propertyAt(model, path.slice(0, length), planner);
    if (property.kind === 'relation')
      return decoderAt(property.target(), path.slice(length), planner, seen);
    if (property.kind === 'embedded') continue;
    const target = property.references?.();
    const column =
      property.referencedColumn ??
      (target?.primaryKey.length === 1 ? target.primaryKey[0] : undefined);
    // Two primary keys may each point at the other.
    if (target && column && !seen.includes(target))
      return decoderAt(target, column, planner, [...seen, target]);
  }
  return undefined;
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
