import { QueryFailedError, type ObjectLiteral } from 'typeorm';
import { StoreError, type Call, type Row } from '../../core/index.js';
import type { Mapping } from '../query.js';
import type { RawRow, Session } from '../session.js';
import { LookupBuilder } from '../sql/builder.js';
import type { Hydrator } from './compiled.js';
import { copy } from './copy.js';
import { identityOf, isRounded } from './layout.js';

/** What one call gets for one key. No other order holds these raw rows. */
export interface Order {
  readonly call: Call;
  /** The raw rows of each entity. */
  readonly groups: readonly RawRow[][];
  outcome: Row[] | { readonly error: unknown };
}

/** Sets each order's outcome. A transformer or a listener that throws fails its own order only. */
export function hydrate(
  orders: readonly Order[],
  mapping: Mapping,
  session: Session,
): Promise<unknown> | undefined {
  if (mapping.shape.rows !== 'presence') {
    return mapping.hydrator
      ? hydrateCompiled(orders, mapping.hydrator, mapping, session)
      : hydrateGeneral(orders, mapping, session);
  }
  for (const order of orders)
    order.outcome = order.groups.map((group) => toRow(group[0]!, group, mapping));
  return undefined;
}

function toRow(
  entity: object,
  group: readonly RawRow[],
  { layout, shape, model, metadata, dataSource }: Mapping,
): Row {
  const row = group[0]!;
  const { identity } = layout.root;
  if (shape.select && metadata.primaryColumns.length === identity.length) {
    const values = metadata.primaryColumns.map((column, index) =>
      dataSource.driver.prepareHydratedValue(row[identity[index]!], column),
    );
    model.unselectedKeys.set(entity, values);
  }
  // An id that the driver has rounded could be a neighbour's.
  for (const name of identity) if (isRounded(row[name])) return { entity, id: undefined };
  return { entity, id: identityOf(row, layout.root) };
}

const failed = (error: unknown): Order['outcome'] => ({
  error: error instanceof QueryFailedError ? new StoreError(error) : error,
});

function hydrateCompiled(
  orders: readonly Order[],
  hydrator: Hydrator,
  mapping: Mapping,
  { runner, transaction, dataSource }: Session,
): Promise<unknown> | undefined {
  for (const order of orders) {
    try {
      order.outcome = order.groups.map((group) =>
        toRow(hydrator.build(group, transaction), group, mapping),
      );
    } catch (error) {
      order.outcome = failed(error);
    }
  }
  if (!hydrator.hasListeners && !dataSource.subscribers.some(({ afterLoad }) => afterLoad))
    return undefined;

  return Promise.all(
    orders.map(async (order) => {
      if ('error' in order.outcome) return;
      try {
        await runner.broadcaster.broadcast(
          'Load',
          mapping.metadata,
          order.outcome.map(({ entity }) => entity),
        );
      } catch (error) {
        order.outcome = failed(error);
      }
    }),
  );
}

/** TypeORM shares objects among the entities that it builds together, so each call gets its own run. */
async function hydrateGeneral(
  orders: readonly Order[],
  mapping: Mapping,
  session: Session,
): Promise<void> {
  const { metadata, shape, layout } = mapping;
  const build = (rows: RawRow[]): Promise<ObjectLiteral[]> =>
    LookupBuilder.selecting(metadata, shape, session).hydrate(rows);

  async function together(ofCall: readonly Order[]): Promise<boolean> {
    const groups = ofCall.flatMap((order) => order.groups);
    const ids = groups.map((group) => identityOf(group[0]!, layout.root));
    if (groups.length < 2 || new Set(ids).size < ids.length) return false;
    // Copies, since the rows are built again one by one if one of them throws.
    const entities = await build(copy(groups.flat())).catch(() => []);
    if (entities.length !== groups.length) return false;
    let next = 0;
    for (const order of ofCall)
      order.outcome = order.groups.map((group) => toRow(entities[next++]!, group, mapping));
    return true;
  }

  async function alone(order: Order): Promise<void> {
    const rows: Row[] = [];
    try {
      for (const group of order.groups)
        rows.push(...(await build(group)).map((entity) => toRow(entity, group, mapping)));
      order.outcome = rows;
    } catch (error) {
      order.outcome = failed(error);
    }
  }

  const byCall = new Map<Call, Order[]>();
  for (const order of orders) {
    if (!byCall.get(order.call)?.push(order)) byCall.set(order.call, [order]);
  }
  for (const ofCall of byCall.values()) {
    if (await together(ofCall)) continue;
    for (const order of ofCall) await alone(order);
  }
}
