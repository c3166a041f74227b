import { createRegistry, list } from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import type { DataSource } from 'typeorm';
import { databases, type DatabaseKind } from '../test/support/databases.js';
import { bySlugs, ids, openVillages, slugsOf, Village } from './data.js';
import { compare, printTable, whole } from './measure.js';

/** Whether the database would read the whole table of villages for the statement that `run` sends. */
async function scans(
  kind: DatabaseKind,
  dataSource: DataSource,
  run: () => unknown,
): Promise<boolean> {
  let sent;
  dataSource.subscribers.push({ beforeQuery: (event) => void (sent = event) });
  await run();
  dataSource.subscribers.pop();
  const steps = await dataSource.query(
    `EXPLAIN ${kind === 'sqlite' ? 'QUERY PLAN ' : ''}${sent.query}`,
    sent.parameters,
  );
  if (kind === 'mysql')
    return steps.some(({ table, type }) => table === 'Village' && ['ALL', 'index'].includes(type));
  return /SCAN Village\b|Seq Scan on villages/.test(JSON.stringify(steps));
}

async function measure(kind: DatabaseKind, rows: number): Promise<string[]> {
  const { dataSource, close } = await openVillages(kind, rows);
  try {
    const registry = createRegistry({ store: typeormStore(dataSource) });
    const next = ids(rows);
    const many = (binding, size: number, toKey: (id: number) => unknown) => {
      const plan = registry.plan({ keys: list(binding) });
      return () => plan.run({ input: { keys: Array.from({ length: size }, () => toKey(next())) } });
    };
    const small = {
      id: many(Village, 1, Number),
      slugs: many(bySlugs, 1, slugsOf),
      ids100: many(Village, 100, Number),
      slugs100: many(bySlugs, 100, slugsOf),
    };
    const large = {
      ids1k: many(Village, 1000, Number),
      ids10k: many(Village, 10_000, Number),
      slugs1k: many(bySlugs, 1000, slugsOf),
      slugs10k: many(bySlugs, 10_000, slugsOf),
    };
    const scanning = [];
    for (const [name, run] of Object.entries(small))
      if (await scans(kind, dataSource, run)) scanning.push(name);
    // Apart, so that the garbage of the long lists is not collected in the time of the lone lookups.
    const times = {
      ...(await compare({ id: small.id, slugs: small.slugs }, 21)),
      ...(await compare(large, 7)),
    };
    return [
      ...[kind, whole(rows), `${whole(times.id)} µs`, `${whole(times.slugs)} µs`],
      ...Object.keys(large).map((name) => `${(times[name] / 1000).toFixed(1)} ms`),
      scanning.length === 0 ? 'yes' : `not for ${scanning.join(', ')}`,
    ];
  } finally {
    await close();
  }
}

export async function growth(): Promise<void> {
  const rows = [];
  for (const kind of databases)
    for (const size of [100_000, 1_000_000]) rows.push(await measure(kind, size));
  printTable(
    'Growth',
    [
      'Database',
      'Rows',
      'One id',
      'One pair of slugs',
      '1,000 ids',
      '10,000 ids',
      '1,000 pairs',
      '10,000 pairs',
      'Uses its index',
    ],
    rows,
  );
}
