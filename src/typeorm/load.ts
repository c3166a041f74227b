import type { Batch, Call, Key, Row } from '../core/index.js';
import { fetchRows } from './fetch.js';
import { copy } from './hydration/copy.js';
import { hydrate, type Order } from './hydration/hydrate.js';
import type { Mapping, TypeormQuery } from './query.js';
import type { Session } from './session.js';
import { describe } from './sql/operators.js';
import type { TypeormScope } from './sql/scope.js';

export type Outcome = readonly Row[] | { readonly error: unknown };

/** A batch in this store's own types: the core only hands back the query and the scope that it made. */
export function unpack(
  { query, scope }: Batch,
  session: Session,
): { mapping: Mapping; scope: TypeormScope | undefined } {
  return {
    mapping: (query as TypeormQuery).on(session.dataSource),
    scope: scope as TypeormScope | undefined,
  };
}

/** The distinct keys of a batch, and which of them each lookup has. */
export function distinctKeys({ lookups }: Batch): { keys: (readonly Key[])[]; indexes: number[] } {
  if (lookups.length === 1) return { keys: [lookups[0]!.key], indexes: [0] };
  const keys: (readonly Key[])[] = [];
  const seen = new Map<unknown, number>();
  const indexes = lookups.map(({ key }) => {
    const id = key.length === 1 && typeof key[0] !== 'object' ? key[0] : describe(key);
    let index = seen.get(id);
    if (index === undefined) seen.set(id, (index = keys.push(key) - 1));
    return index;
  });
  return { keys, indexes };
}

/** Asks for each distinct key once, and builds its entities once for each call that wants them. */
export async function loadBatch(batch: Batch, session: Session): Promise<Outcome[]> {
  const { mapping, scope } = unpack(batch, session);
  const { keys, indexes } = distinctKeys(batch);
  const found = await fetchRows(keys, mapping, scope, session);

  const repeats =
    keys.length < indexes.length ? new Array<Map<Call, Order> | undefined>(keys.length) : undefined;
  const orders: Order[] = [];
  const ofLookups: Pick<Order, 'outcome'>[] = [];
  for (let position = 0; position < indexes.length; position++) {
    const index = indexes[position]!;
    const groups = found[index]!;
    if (!Array.isArray(groups)) {
      ofLookups.push({ outcome: groups });
      continue;
    }
    const { call } = batch.lookups[position]!;
    const ofKey = repeats && (repeats[index] ??= new Map());
    let order = ofKey?.get(call);
    if (!order) {
      orders.push((order = { call, groups: ofKey?.size ? copy(groups) : groups, outcome: [] }));
      ofKey?.set(call, order);
    }
    ofLookups.push(order);
  }

  const listening = hydrate(orders, mapping, session);
  if (listening) await listening;
  return ofLookups.map(({ outcome }) => outcome);
}
