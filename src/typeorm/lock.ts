import type { Batch, Key } from '../core/index.js';
import { modeFor } from './fetch.js';
import { distinctKeys, unpack } from './load.js';
import type { TypeormModel } from './mapping/model.js';
import type { Mapping } from './query.js';
import { chunk, send } from './send.js';
import type { Session } from './session.js';
import { describe } from './sql/operators.js';
import { filterJoins, survey, type RowKey } from './survey.js';

interface TableLock {
  readonly model: TypeormModel;
  mode: 'read' | 'write';
  readonly keys: Map<string, readonly Key[]>;
}

/**
 * Locks tables by name, and the rows of each by primary key. Calls that all keep this order cannot
 * deadlock on these rows, however each of them names the rows and in whatever order.
 */
export async function lockRows(batches: readonly Batch[], session: Session): Promise<void> {
  if (!session.dialect.lock || locksInOrder(batches, session)) return;

  const tables = new Map<string, TableLock>();
  for (const batch of batches) {
    const { mapping } = unpack(batch, session);
    for (const { model: own, key } of await rowsOf(batch, session)) {
      // The classes of one hierarchy share a table, and its root reaches all their rows.
      const root = own.metadata.parentEntityMetadata ?? own.metadata;
      const model = own.catalog.modelOf(root);
      const table = tables.get(root.tablePath) ?? { model, mode: 'read', keys: new Map() };
      tables.set(root.tablePath, table);
      // One statement has one mode, and only the database knows the order of two statements' rows.
      if (mapping.shape.lock === 'write') table.mode = 'write';
      table.keys.set(describe(key), key);
    }
  }

  for (const name of [...tables.keys()].sort()) {
    const { model, mode, keys } = tables.get(name)!;
    const locking = model
      .prepare({ keys: model.primaryKey, rows: 'presence', lock: mode })
      .on(session.dataSource);
    for (const part of chunk([...keys.values()].sort(compareKeys))) {
      await send(...locking.statement('list', undefined).render(part, []), locking, session);
    }
  }
}

const startsWithPrimaryKey = ({ shape, model }: Mapping): boolean =>
  model.primaryKey.length > 0 &&
  model.primaryKey.every((path, index) => path.join() === shape.keys[index]?.join());

/** Whether the batch's own statement is all that is needed, as for a few integer primary keys. */
function locksInOrder([batch, ...others]: readonly Batch[], session: Session): boolean {
  if (!batch || others.length > 0) return false;
  const { mapping, scope } = unpack(batch, session);
  // InnoDB would lock joined rows as it meets them. PostgreSQL, after waiting for the lock, would
  // give the new row with the joined rows from before the wait.
  if (mapping.layout.root.joins.length > 0 || filterJoins(mapping, scope).length > 0) return false;

  const { keys } = distinctKeys(batch);
  const { isInnoDb } = session.dialect;
  // Through another index, InnoDB would hold that index's entry while it waits for the row.
  if (keys.length === 1) return !isInnoDb || startsWithPrimaryKey(mapping);
  if (isInnoDb && (scope || keys.length >= mostInRange)) return false;
  const isList = modeFor(keys, mapping) === 'list';
  return isList && startsWithPrimaryKey(mapping) && chunk(keys).length === 1;
}

// MariaDB's `in_predicate_conversion_threshold`: a longer list is a join, in an order of its choosing.
const mostInRange = 1000;

/** The rows that the batch's statement will lock. */
async function rowsOf(batch: Batch, session: Session): Promise<RowKey[]> {
  const { mapping, scope } = unpack(batch, session);
  const { model, shape, layout } = mapping;
  const { keys } = distinctKeys(batch);
  const locksJoins =
    session.dialect.isInnoDb &&
    (layout.root.joins.length > 0 || filterJoins(mapping, scope).length > 0);
  // A row that a criterion hides is not the call's to lock, and a survey drops a text that the
  // column's character set cannot write.
  const keysAreRows =
    startsWithPrimaryKey(mapping) &&
    shape.keys.length === model.primaryKey.length &&
    !(scope ?? shape.nulls?.length) &&
    !keys.flat().some((value) => typeof value === 'string' && /\P{ASCII}/u.test(value));
  if (keysAreRows && !locksJoins) return keys.map((key) => ({ model, key }));
  return survey(keys, mapping, scope, session, locksJoins);
}

/** Orders the chunks of a long list. Within a statement, the database orders the rows. */
function compareKeys(a: readonly Key[], b: readonly Key[]): number {
  const index = a.findIndex((value, at) => value < b[at]! || value > b[at]!);
  return index < 0 ? 0 : a[index]! < b[index]! ? -1 : 1;
}
