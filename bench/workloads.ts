import { createRegistry, list, policy } from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import { In, type DataSource } from 'typeorm';
import type { DatabaseKind } from '../test/support/databases.js';
import { bySlugs, openVillages, slugsOf, Village } from './data.js';
import { openShop, Order, Payment, rows, teamOf, Ticket, uuids } from './shop.js';
import { bareDriver, findInOrder, loaderOf, times } from './workload.js';
import type { Arms, Suite, Workload } from './workload.js';

const planOn = (dataSource: DataSource, row, { prepared = false, policies = [] } = {}) =>
  createRegistry({ store: typeormStore(dataSource, { prepared }), policies }).plan({ row });
const unwrap = ({ row }) => row;

/** The driver's own pool, with hand-written SQL and no entity. */
function bareQuery(
  kind: DatabaseKind,
  { driver }: DataSource,
  name?: string,
): (id: number) => Promise<unknown> {
  const columns = ['id', 'slug', 'name', 'population', 'listed', 'foundedAt', 'districtId'].map(
    (name) => driver.escape(name),
  );
  const sql = `SELECT ${columns.join(', ')} FROM villages WHERE id = ${kind === 'postgres' ? '$1' : '?'}`;
  if (kind === 'postgres')
    return async (id) =>
      (await driver['master'].query(name ? { name, text: sql } : sql, [id])).rows[0];
  const pool = driver['pool'].promise();
  return async (id) => (await pool.query(sql, [id]))[0][0];
}

function byId(dataSource: DataSource, type, options?): Arms {
  const plan = planOn(dataSource, type, options);
  const repository = dataSource.getRepository(type);
  return {
    ours: (next) => plan.run({ input: { id: next() }, ctx: {} }),
    beside: { '`findOneBy`': (next) => repository.findOneBy({ id: next() }) },
    unwrap,
  };
}

function bySlugPair(dataSource: DataSource, options?): Arms {
  const plan = planOn(dataSource, bySlugs, options);
  const repository = dataSource.getRepository(Village);
  const find = ({ districtSlug, villageSlug }) =>
    repository.findOneBy({ district: { slug: districtSlug }, slug: villageSlug });
  return {
    ours: (next) => plan.run({ input: slugsOf(next()), ctx: {} }),
    beside: { '`findOneBy`': (next) => find(slugsOf(next())) },
    unwrap,
  };
}

/** A hundred calls of one request, as a hundred field resolvers make. */
function hundred(dataSource: DataSource, type, toId: (n: number) => unknown = Number): Arms {
  const plan = planOn(dataSource, type);
  const repository = dataSource.getRepository<{ id: unknown }>(type);
  return {
    ours(next) {
      const ctx = {};
      return Promise.all(times(100, () => plan.run({ input: { id: toId(next()) }, ctx })));
    },
    beside: {
      'DataLoader with `In()`'(next) {
        const loader = loaderOf(repository);
        return Promise.all(times(100, () => loader.load(toId(next()))));
      },
    },
    unwrap: (all) => all.map(unwrap),
  };
}

const plain: Workload[] = [
  {
    name: 'One row by id',
    arms(dataSource, kind) {
      const arms = byId(dataSource, Village);
      const bare = kind === 'sqlite' ? undefined : bareQuery(kind, dataSource);
      if (bare) arms.beside[bareDriver] = (next) => bare(next());
      return arms;
    },
  },
  { name: 'Composite slugs across a relation', arms: (dataSource) => bySlugPair(dataSource) },
  {
    name: 'A miss',
    arms(dataSource) {
      const plan = planOn(dataSource, Village);
      const repository = dataSource.getRepository(Village);
      async function find(id: number) {
        const village = await repository.findOneBy({ id });
        if (village) return village;
        throw Object.assign(new Error(`Village not found for id ${id}.`), { code: 'NOT_FOUND' });
      }
      const codeOf = ({ code }) => code;
      return {
        ours: (next) => plan.run({ input: { id: rows + next() }, ctx: {} }).catch(codeOf),
        beside: { '`findOneBy` and a throw': (next) => find(rows + next()).catch(codeOf) },
        unwrap: (code) => code,
      };
    },
  },
  {
    name: '100 lookups in one request',
    arms(dataSource) {
      const arms = hundred(dataSource, Village);
      const repository = dataSource.getRepository(Village);
      arms.beside['100 `findOneBy` calls'] = (next) =>
        Promise.all(times(100, () => repository.findOneBy({ id: next() })));
      return arms;
    },
  },
  {
    name: 'One row by id, `prepared`',
    only: ['postgres'],
    arms(dataSource, kind) {
      const arms = byId(dataSource, Village, { prepared: true });
      const bare = bareQuery(kind, dataSource, 'bare');
      arms.beside[bareDriver] = (next) => bare(next());
      return arms;
    },
  },
  {
    name: 'Composite slugs, `prepared`',
    only: ['postgres'],
    arms: (dataSource) => bySlugPair(dataSource, { prepared: true }),
  },
];

const mapped: Workload[] = [
  {
    name: 'By uuid, under a policy with `In()`',
    arms(dataSource) {
      const policies = [policy(Ticket, { where: ({ ctx }) => ({ teamId: In(ctx.teams) }) })];
      const plan = planOn(dataSource, Ticket, { policies });
      const repository = dataSource.getRepository(Ticket);
      // Each caller has teams of its own, and from one to five of them.
      const teamsFor = (n: number) =>
        [0, 7, 19, 23, 31].slice(0, 1 + (n % 5)).map((step) => teamOf(n + step));
      return {
        ours(next) {
          const n = next();
          return plan.run({ input: { id: uuids[n] }, ctx: { teams: teamsFor(n) } });
        },
        beside: {
          '`findOneBy`'(next) {
            const n = next();
            return repository.findOneBy({ id: uuids[n], teamId: In(teamsFor(n)) });
          },
        },
        unwrap,
      };
    },
  },
  { name: 'An entity with a `@RelationId`', arms: (dataSource) => byId(dataSource, Order) },
  { name: '100 uuids', arms: (dataSource) => hundred(dataSource, Ticket, (n) => uuids[n]) },
  { name: '100 with a `@RelationId`', arms: (dataSource) => hundred(dataSource, Order) },
  { name: '100 with single-table inheritance', arms: (dataSource) => hundred(dataSource, Payment) },
  {
    name: 'A `list` of 1,000 uuids',
    arms(dataSource) {
      const plan = planOn(dataSource, list(Ticket));
      const repository = dataSource.getRepository(Ticket);
      const keys = (next: () => number) => times(1000, () => uuids[next()]);
      return {
        ours: (next) => plan.run({ input: { row: keys(next) }, ctx: {} }),
        beside: { '`findBy` with `In()`': (next) => findInOrder(repository, keys(next)) },
        unwrap,
      };
    },
  },
];

export const villages: Suite = { open: (kind) => openVillages(kind, rows), workloads: plain };
export const shop: Suite = { open: openShop, workloads: mapped };
