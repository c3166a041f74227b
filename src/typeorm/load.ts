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

  const orders: Order[] = [];
  const firsts = new Array<Order | undefined>(keys.length);
  const repeats = new Array<Map<Call, Order> | undefined>(keys.length);

  function orderOf(index: number, call: Call): Pick<Order, 'outcome'> {
    const groups = found[index]!;
    if ('error' in groups) return { outcome: groups };
    const first = firsts[index];
    const known = first?.call === call ? first : repeats[index]?.get(call);
    if (known) return known;

    const order: Order = { call, groups: first ? copy(groups) : groups, outcome: [] };
    if (first) (repeats[index] ??= new Map()).set(call, order);
    else firsts[index] = order;
    orders.push(order);
    return order;
  }

  const ofLookups = batch.lookups.map(({ call }, position) => orderOf(indexes[position]!, call));
  const listening = hydrate(orders, mapping, session);
  if (listening) await listening;
  return ofLookups.map(({ outcome }) => outcome);
}
