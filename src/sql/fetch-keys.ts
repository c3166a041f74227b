import type { Fetcher, Found } from './fetcher.js';
import { apart, type Keys } from './keys.js';

/** What the database has for each of some distinct keys. */
export function fetchKeys<Item>(keys: Keys, fetcher: Fetcher<Item>): Promise<Found<Item>[]> {
  return keys.length === 1 ? fetchPart(keys, fetcher) : fetchInTurn(fetcher.cut(keys), fetcher);
}

async function fetchInTurn<Item>(
  parts: readonly Keys[],
  fetcher: Fetcher<Item>,
): Promise<Found<Item>[]> {
  const found: Found<Item>[] = [];
  for (const part of parts) found.push(...(await fetchPart(part, fetcher)));
  return found;
}

async function fetchPart<Item>(keys: Keys, fetcher: Fetcher<Item>): Promise<Found<Item>[]> {
  const { shape, isUnique } = fetcher;
  // A key that is not unique may match a million rows, and two are enough to refuse it.
  const isCapped = !isUnique && !shape.rows && !shape.lock;
  const limit = !isCapped ? undefined : keys.length === 1 ? 2 : 2 * keys.length + 1000;

  let fetched;
  try {
    fetched = await fetcher.fetch(keys, { limit });
  } catch (error) {
    const blamed = fetcher.blame(error, keys);
    if (!blamed) throw error;
    if (keys.length === 1) return [blamed === 'key' ? [] : { error }];
    const half = keys.length >> 1;
    return fetchInTurn([keys.slice(0, half), keys.slice(half)], fetcher);
  }

  const found = fetched.byKey.map((items) =>
    shape.rows === 'all' || items.length <= 2 ? items : items.slice(0, 2),
  );
  if (keys.length === 1 || !fetched.isCut) return found;

  // The limit cut the rows short. Keys that are already ambiguous are done, and the rest ask again.
  const open = keys.filter((_, index) => found[index]!.length < 2);
  if (open.length === 0) return found;
  const rest = await fetchInTurn(open.length < keys.length ? [open] : apart(open), fetcher);
  let next = 0;
  return found.map((items) => (items.length < 2 ? rest[next++]! : items));
}
