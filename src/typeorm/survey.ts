import type { Key, Path, QueryShape } from '../core/index.js';
import { fetchRows } from './fetch.js';
import type { Table } from './hydration/layout.js';
import { locate, shorten } from './mapping/columns.js';
import type { TypeormModel } from './mapping/model.js';
import type { Mapping } from './query.js';
import type { RawRow, Session } from './session.js';
import type { Condition, TypeormScope } from './sql/scope.js';

/** A row, by its primary key. */
export interface RowKey {
  readonly model: TypeormModel;
  readonly key: readonly Key[];
}

/** Reads, with no lock, which rows a lookup matches and, with `joined`, which rows it joins to them. */
export async function survey(
  keys: readonly (readonly Key[])[],
  mapping: Mapping,
  scope: TypeormScope | undefined,
  session: Session,
  joined = false,
): Promise<RowKey[]> {
  const { model, shape, isUnique } = mapping;
  const { catalog } = model;
  const probe = model
    .prepare({
      keys: shape.keys,
      nulls: shape.nulls,
      withDeleted: shape.withDeleted,
      relations: joined ? filterJoins(mapping, scope).reduce(graft, shape.relations) : undefined,
      // `presence` gives two rows of a key at most.
      rows: isUnique && !joined ? 'presence' : 'all',
    })
    .on(session.dataSource);
  const found = await fetchRows(keys, probe, scope, withoutSnapshot(session));
  const rows = found.flatMap((groups) => ('error' in groups ? [] : groups.flat()));

  function keysIn({ metadata, identity, joins }: Table): RowKey[] {
    // A tenant's data source has metadata of its own.
    const model = catalog.modelOf(catalog.dataSource.getMetadata(metadata.target));
    const keyIn = (row: RawRow): RowKey | [] => {
      if (row[identity[0]!] == null) return [];
      const key = model.toKey(
        metadata.primaryColumns.map((column, index) =>
          session.dataSource.driver.prepareHydratedValue(row[identity[index]!], column),
        ),
      );
      return key ? { model, key } : [];
    };
    return rows.flatMap(keyIn).concat(joined ? joins.flatMap(({ table }) => keysIn(table)) : []);
  }
  return keysIn(probe.layout.root);
}

/** The relations that a lookup's key and criteria make its statement join. */
export function filterJoins({ metadata, shape }: Mapping, scope: TypeormScope | undefined): Path[] {
  const pathsOf = (condition: Condition): readonly Path[] =>
    'of' in condition ? condition.of.flatMap(pathsOf) : 'path' in condition ? [condition.path] : [];
  return [...shape.keys, ...(shape.nulls ?? []), ...(scope?.conditions.flatMap(pathsOf) ?? [])]
    .map(
      (path, index) =>
        shorten(locate(metadata, path), index < shape.keys.length && shape.withDeleted === true)
          .relations,
    )
    .filter((relations) => relations.length > 0)
    .map((relations) => relations.flatMap(({ propertyPath }) => propertyPath.split('.')));
}

function graft(tree: QueryShape['relations'], [name, ...rest]: Path): QueryShape['relations'] {
  const known = tree?.[name!];
  const below = typeof known === 'object' ? known : undefined;
  return { ...tree, [name!]: rest.length > 0 ? graft(below, rest) : (below ?? true) };
}

/**
 * Keeps a survey from fixing the transaction's snapshot before the locks are taken.
 *
 * Under REPEATABLE READ, InnoDB's default, every plain read sees what the first one saw. After a
 * survey and a wait for the lock, the handler would read stale rows, and `save` would leave out a
 * column whose new value happens to equal the stale one. Rolling back to a savepoint from before
 * the transaction's first read drops the snapshot. After an earlier read it changes nothing.
 *
 * The statements are handed over in one tick, so that no write of the caller's can come between
 * them and be rolled back. A `beforeQuery` subscriber could hold one up, so with one this is not tried.
 */
function withoutSnapshot(session: Session): Session {
  const { dialect, dataSource, runner, inTurn } = session;
  if (!dialect.isInnoDb || dataSource.subscribers.some(({ beforeQuery }) => beforeQuery))
    return session;
  return {
    ...session,
    inTurn: (read) =>
      inTurn(async () => {
        const [, rows] = await Promise.all([
          runner.query('SAVEPOINT resolvent_survey'),
          read(),
          runner.query('ROLLBACK TO SAVEPOINT resolvent_survey'),
          runner.query('RELEASE SAVEPOINT resolvent_survey'),
        ]);
        return rows;
      }),
  };
}
