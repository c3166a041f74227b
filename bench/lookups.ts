import assert from 'node:assert';
import DataLoader from 'dataloader';
import { createRegistry } from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import { In, type DataSource } from 'typeorm';
import { databases, type DatabaseKind } from '../test/support/databases.js';
import { bySlugs, ids, openVillages, slugsOf, Village } from './data.js';
import { compare, printTable, ratio, whole } from './measure.js';

const rows = 10_000;

/** The driver's own pool, with hand-written SQL and no entity. */
function bareDriver(kind: DatabaseKind, { driver }: DataSource): (id: number) => Promise<unknown> {
  const columns = ['id', 'slug', 'name', 'population', 'listed', 'foundedAt', 'districtId'].map(
    (name) => driver.escape(name),
  );
  const sql = `SELECT ${columns.join(', ')} FROM villages WHERE id = ${kind === 'postgres' ? '$1' : '?'}`;
  if (kind === 'postgres') return async (id) => (await driver['master'].query(sql, [id])).rows[0];
  const pool = driver['pool'].promise();
  return async (id) => (await pool.query(sql, [id]))[0][0];
}

async function measure(kind: DatabaseKind): Promise<Record<string, [number, number]>> {
  const { dataSource, close } = await openVillages(kind, rows);
  try {
    const repository = dataSource.getRepository(Village);
    const registry = createRegistry({ store: typeormStore(dataSource) });
    const byId = registry.plan({ village: Village });
    const composite = registry.plan({ village: bySlugs });
    const next = ids(rows);
    const hundred = () => Array.from({ length: 100 }, next);

    const findBySlugs = (id: number) => {
      const { districtSlug, villageSlug } = slugsOf(id);
      return repository.findOneBy({ district: { slug: districtSlug }, slug: villageSlug });
    };
    const loadAll = (keys: number[]) => {
      const loader = new DataLoader(async (wanted: readonly number[]) => {
        const found = new Map(
          (await repository.findBy({ id: In(wanted) })).map((village) => [village.id, village]),
        );
        return wanted.map((id) => found.get(id));
      });
      return Promise.all(keys.map((id) => loader.load(id)));
    };
    const resolveAll = (keys: number[], ctx = {}) =>
      Promise.all(keys.map((id) => byId.run({ input: { id }, ctx })));

    // The arms must do the same work.
    assert.deepStrictEqual(
      (await composite.run({ input: slugsOf(4321) })).village,
      await findBySlugs(4321),
    );
    assert.deepStrictEqual(
      (await resolveAll([5, 4321])).map(({ village }) => village),
      await loadAll([5, 4321]),
    );

    const bare = kind === 'sqlite' ? undefined : bareDriver(kind, dataSource);
    const one = await compare({
      ours: () => byId.run({ input: { id: next() }, ctx: {} }),
      typeorm: () => repository.findOneBy({ id: next() }),
      ...(bare && { bare: () => bare(next()) }),
    });
    const slugs = await compare({
      ours: () => composite.run({ input: slugsOf(next()), ctx: {} }),
      typeorm: () => findBySlugs(next()),
    });
    const many = await compare({
      ours: () => resolveAll(hundred()),
      loader: () => loadAll(hundred()),
      typeorm: () => Promise.all(hundred().map((id) => repository.findOneBy({ id }))),
    });
    return {
      'One row by id | `findOneBy`': [one.ours, one.typeorm],
      'One row by id | the bare driver': bare && [one.ours, one.bare],
      'Composite slugs | `findOneBy`': [slugs.ours, slugs.typeorm],
      '100 lookups in one request | DataLoader with `In()`': [many.ours, many.loader],
      '100 lookups in one request | 100 `findOneBy` calls': [many.ours, many.typeorm],
    };
  } finally {
    await close();
  }
}

export async function lookups(): Promise<void> {
  const results = [];
  for (const kind of databases) results.push(await measure(kind));
  const cell = (times?: [number, number]) =>
    times ? `${ratio(times[1] / times[0])} (${whole(times[0])} µs)` : '';
  printTable(
    "Lookups: how many times faster, and Resolvent's own time",
    ['Workload', 'Beside', ...databases],
    Object.keys(results[0]).map((name) => [name, ...results.map((result) => cell(result[name]))]),
  );
}
