import { andThen, type Eventually } from '../../base/eventually.js';
import type { Model, Path } from '../../contracts/store.js';
import type { Planner } from '../../extension/resolver.js';
import type { Frame } from '../../running/frame.js';
import type { Key } from '../../values/key.js';
import { keyColumnAt, propertyAt } from './properties.js';

/**
 * The parent, as more columns of the key. As a criterion it would give each parent its own
 * statement, and the field resolvers of a list of parents could not share one.
 */
export interface ParentKey {
  readonly paths: readonly Path[];
  /** Nothing when an optional parent is absent: no row belongs to it. */
  read(frame: Frame): Eventually<readonly Key[] | undefined>;
}

export function planParent(model: Model, relation: string, planner: Planner): ParentKey {
  const path = relation.split('.');
  const property = propertyAt(model, path, planner);
  if (property.kind !== 'relation') {
    throw planner.fault(`${model.name}.${relation} is not a relation. Name one in "parent".`);
  }
  const target = property.target();
  const find = planner.parent(target, relation);
  const paths = target.primaryKey.map((key) => keyColumnAt(model, [...path, ...key], planner).path);
  return {
    // With no join, a parent that was loaded `withDeleted` still has its rows.
    paths: property.isForeignKey ? [path] : paths,
    read: (frame) =>
      andThen(find(frame), (parent) => {
        if (parent == null) return undefined;
        const key = typeof parent === 'object' ? target.keyOf(parent) : undefined;
        if (key) return key;
        throw planner.fault(
          `its parent, a ${target.name}, has no primary key. Load it with its key.`,
        );
      }),
  };
}
