import type { EntityMetadata } from 'typeorm';
import type { Path } from '../../core/index.js';

export type ColumnMetadata = EntityMetadata['columns'][number];
export type RelationMetadata = EntityMetadata['relations'][number];

/** A column, and the relations that lead to its table. */
export interface Located {
  readonly relations: readonly RelationMetadata[];
  readonly column: ColumnMetadata;
}

/** A foreign key that has no property of its own goes by the path through its relation. */
export function pathOf(column: ColumnMetadata): Path {
  const { relationMetadata: relation, referencedColumn } = column;
  const isHidden = column.isVirtual || relation?.propertyPath === column.propertyPath;
  if (!relation || !referencedColumn || !isHidden) return column.propertyPath.split('.');
  return [...relation.propertyPath.split('.'), ...pathOf(referencedColumn)];
}

/** Follows a path that the model has already accepted. */
export function locate(metadata: EntityMetadata, path: Path): Located {
  for (let length = 1; length < path.length; length++) {
    const relation = metadata.findRelationWithPropertyPath(path.slice(0, length).join('.'));
    if (!relation) continue;
    const { relations, column } = locate(relation.inverseEntityMetadata, path.slice(length));
    return { relations: [relation, ...relations], column };
  }
  // A path that ends at a relation means its foreign key.
  const property = path.join('.');
  const column =
    metadata.findRelationWithPropertyPath(property)?.joinColumns[0] ??
    metadata.findColumnWithPropertyPathStrict(property)!;
  return { relations: [], column };
}

/** Compares a foreign key in place of the key that it points at, where the join could change nothing. */
export function shorten(located: Located, withDeleted: boolean): Located {
  const last = located.relations.at(-1);
  if (!last?.isWithJoinColumn || !last.createForeignKeyConstraints) return located;
  if (last.inverseEntityMetadata.deleteDateColumn && !withDeleted) return located;
  const column = last.joinColumns.find(
    ({ referencedColumn }) => referencedColumn === located.column,
  );
  return column
    ? shorten({ relations: located.relations.slice(0, -1), column }, withDeleted)
    : located;
}
