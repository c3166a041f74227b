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

/** A column of the entity's own table, by a path of the model's `columns`. */
export const ownColumn = (metadata: EntityMetadata, path: Path): ColumnMetadata =>
  metadata.columns.find((column) => pathOf(column).join() === path.join()) ??
  locate(metadata, path).column;

export const isCollection = ({ isOneToMany, isManyToMany }: RelationMetadata): boolean =>
  isOneToMany || isManyToMany;

/** Compares a foreign key in place of the key that it points at, where the join could change nothing. */
export function shorten(located: Located, withDeleted: boolean): Located {
  const last = located.relations.at(-1);
  if (!last?.isWithJoinColumn || !isEnforced(last)) return located;
  if (last.inverseEntityMetadata.deleteDateColumn && !withDeleted) return located;
  const column = last.joinColumns.find(
    ({ referencedColumn }) => referencedColumn === located.column,
  );
  // A foreign key with a NULL in it points at no row, whatever its other columns hold.
  if (!column || last.joinColumns.some((other) => other !== column && other.isNullable))
    return located;
  return comparesAlike(column, located.column)
    ? shorten({ relations: located.relations.slice(0, -1), column }, withDeleted)
    : located;
}

const isEnforced = (relation: RelationMetadata): boolean =>
  relation.createForeignKeyConstraints &&
  relation.entityMetadata.tableType !== 'view' &&
  relation.inverseEntityMetadata.tableType !== 'view';

const comparesAlike = (a: ColumnMetadata, b: ColumnMetadata): boolean =>
  a.collation === b.collation && (a.type === 'citext') === (b.type === 'citext');
