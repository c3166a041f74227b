import type { Batch, BatchLookup, Call, Row } from '../core/index.js';
import { copy } from './copy.js';
import { fetchKeys } from './fetch-keys.js';
import type { Fetcher } from './fetcher.js';
import { distinctKeys } from './keys.js';

/** A lookup's rows, or the error that it alone met. */
export type Outcome = readonly Row[] | { readonly error: unknown };

/** What one call gets for one key. No other share holds these items. */
export interface Share<Item> {
  readonly call: Call;
  /** Where a user's code, such as a transformer, must run. */
  readonly context: BatchLookup['context'];
  readonly items: readonly Item[];
  outcome: Outcome;
}

/** Builds the entities of each share, and sets its outcome. */
export type BuildShares<Item> = (
  shares: readonly Share<Item>[],
) => Promise<unknown> | undefined | void;

/** Asks for each distinct key once, and builds its entities once for each call that wants them. */
export async function loadBatch<Item>(
  batch: Batch,
  fetcher: Fetcher<Item>,
  build: BuildShares<Item>,
  copyItems: (items: Item[]) => Item[] = copy,
): Promise<Outcome[]> {
  const { keys, indexes } = distinctKeys(batch);
  const found = await fetchKeys(keys, fetcher);

  const repeats =
    keys.length < indexes.length
      ? new Array<Map<Call, Share<Item>> | undefined>(keys.length)
      : undefined;
  const shares: Share<Item>[] = [];
  const ofLookups: { outcome: Outcome }[] = [];
  for (let position = 0; position < indexes.length; position++) {
    const index = indexes[position]!;
    const items = found[index]!;
    if (!Array.isArray(items)) {
      ofLookups.push({ outcome: items });
      continue;
    }
    const { call, context } = batch.lookups[position]!;
    const ofKey = repeats && (repeats[index] ??= new Map());
    let share = ofKey?.get(call);
    if (!share) {
      share = { call, context, items: ofKey?.size ? copyItems(items) : items, outcome: [] };
      shares.push(share);
      ofKey?.set(call, share);
    }
    ofLookups.push(share);
  }

  const building = build(shares);
  if (building) await building;
  return ofLookups.map(({ outcome }) => outcome);
}
