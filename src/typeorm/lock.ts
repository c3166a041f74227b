import type { Batch, Key } from '../core/index.js';
import { fetchRows } from './fetch.js';
import { distinctKeys, unpack } from './load.js';
import type { TypeormModel } from './mapping/model.js';
import type { Mapping } from './query.js';
import { chunk, send } from './send.js';
import type { Session } from './session.js';

interface TableLock {
  readonly model: TypeormModel;
  mode: 'read' | 'write';
  readonly keys: (readonly Key[])[];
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
    // The classes of one hierarchy share a table, and its root reaches all their rows.
    const root = mapping.model.metadata.parentEntityMetadata ?? mapping.model.metadata;
    const model = mapping.model.catalog.modelOf(root);
    const table = tables.get(root.tablePath) ?? { model, mode: 'read', keys: [] };
    tables.set(root.tablePath, table);
    if (mapping.shape.lock === 'write') table.mode = 'write';
    for (const key of await primaryKeysOf(batch, session)) table.keys.push(key);
  }

  for (const name of [...tables.keys()].sort()) {
    const { model, mode, keys } = tables.get(name)!;
    const locking = model
      .prepare({ keys: model.primaryKey, rows: 'presence', lock: mode })
      .on(session.dataSource);
    for (const part of chunk(keys.sort(compareKeys))) {
      await send(...locking.statement('list', undefined).render(part, []), locking, session);
    }
  }
}

const isByPrimaryKey = ({ shape, model }: Mapping): boolean =>
  model.primaryKey.every((path, index) => path.join() === shape.keys[index]?.join());

/** Whether the batch's own statement keeps the order, as one by integer primary keys does. */
function locksInOrder([batch, ...others]: readonly Batch[], session: Session): boolean {
  if (!batch || others.length > 0) return false;
  const { mapping } = unpack(batch, session);
  const { keys } = distinctKeys(batch);
  if (keys.length === 1) return true;
  const isList =
    mapping.layout.integerKey !== undefined && keys.every((key) => typeof key[0] === 'number');
  return isList && isByPrimaryKey(mapping) && chunk(keys).length === 1;
}

async function primaryKeysOf(batch: Batch, session: Session): Promise<(readonly Key[])[]> {
  const { mapping, scope } = unpack(batch, session);
  const { model, shape, metadata } = mapping;
  const { keys } = distinctKeys(batch);
  if (isByPrimaryKey(mapping)) return keys.map((key) => key.slice(0, model.primaryKey.length));

  const { keys: paths, nulls, withDeleted } = shape;
  const probe = model
    .prepare({ keys: paths, nulls, withDeleted, rows: 'presence' })
    .on(session.dataSource);
  const { identity } = probe.layout.root;
  const groups = (await fetchRows(keys, probe, scope, session)).flatMap((found) =>
    'error' in found ? [] : found,
  );
  return groups.flatMap(([row]) => {
    const values = metadata.primaryColumns.map((column, index) =>
      session.dataSource.driver.prepareHydratedValue(row![identity[index]!], column),
    );
    const key = model.toKey(values);
    return key ? [key] : [];
  });
}

/** Orders the chunks of a long list. Within a statement, the database orders the rows. */
function compareKeys(a: readonly Key[], b: readonly Key[]): number {
  const index = a.findIndex((value, at) => value < b[at]! || value > b[at]!);
  return index < 0 ? 0 : a[index]! < b[index]! ? -1 : 1;
}
