import assert from 'node:assert';
import { createRegistry, entity, policy } from 'resolvent';
import { prismaStore } from 'resolvent/prisma';
import { openPrisma } from '../test/prisma/support/client.js';
import { createDatabase, databases, type DatabaseKind } from '../test/support/databases.js';
import { ids } from './data.js';
import { compare, printTable, ratio, whole, type Wanted } from './measure.js';

const rows = 10_000;
const rounds = 41;

const models = `
  model Village {
    id         Int      @id
    slug       String   @unique
    name       String
    population Int
    listed     Boolean
    founded    DateTime
    tenant     Int
    @@map("villages")
  }`;

async function fill(prisma, kind: DatabaseKind): Promise<void> {
  const instant = kind === 'postgres' ? 'timestamp(3)' : 'datetime';
  await prisma.$executeRawUnsafe(
    `CREATE TABLE villages (id integer PRIMARY KEY, slug varchar(99) UNIQUE, name varchar(99),
     population int, listed boolean, founded ${instant}, tenant int)`,
  );
  const villages = Array.from({ length: rows }, (_, id) => ({
    ...{ id, slug: `v${id}`, name: `Village number ${id}`, population: id % 5000 },
    ...{ listed: true, founded: new Date(0), tenant: 1 },
  }));
  for (let at = 0; at < rows; at += 500)
    await prisma.village.createMany({ data: villages.slice(at, at + 500) });
  await prisma.$queryRawUnsafe(kind === 'mysql' ? 'ANALYZE TABLE villages' : 'ANALYZE');
}

/** For each workload, how Resolvent and Prisma load the row of an id in a request. */
function workloadsOn(prisma, schema) {
  const store = prismaStore(prisma, { schema });
  const ours = (binding, options = {}) => {
    const plan = createRegistry({ store, ...options }).plan({ village: binding });
    return (input: object, ctx: object) => plan.run({ input, ctx });
  };
  const byId = ours(prisma.village);
  const bySlug = ours(entity(prisma.village, { by: 'slug' }));
  const scoped = ours(prisma.village, {
    policies: [policy(prisma.village, { where: ({ ctx }) => ({ tenant: ctx.tenant }) })],
  });
  const id = {
    ours: (id, ctx) => byId({ id }, ctx),
    prisma: (id) => prisma.village.findUnique({ where: { id } }),
  };
  return {
    'One row by id | `findUnique`': { ...id, count: 1 },
    'One row by id, under a policy | `findUnique` with the criterion': {
      ours: (id, ctx) => scoped({ id }, ctx),
      prisma: (id, { tenant }) => prisma.village.findUnique({ where: { id, tenant } }),
      count: 1,
    },
    "100 lookups by id | Prisma's own batching": { ...id, count: 100 },
    "100 lookups by slug | Prisma's own batching": {
      ours: (id, ctx) => bySlug({ slug: `v${id}` }, ctx),
      prisma: (id) => prisma.village.findUnique({ where: { slug: `v${id}` } }),
      count: 100,
    },
  };
}

async function measure(kind: DatabaseKind, wanted: Wanted, cells: Map<string, string[]>) {
  const server = kind === 'sqlite' ? undefined : await createDatabase(kind);
  const { schema, connect, close } = await openPrisma(kind, models, server?.url);
  try {
    const prisma = connect({ log: [] });
    await fill(prisma, kind);
    const next = ids(rows);
    for (const [name, { count, ...arms }] of Object.entries(workloadsOn(prisma, schema))) {
      if (!wanted(name, kind)) continue;
      // The arms must do the same work.
      const ctx = { tenant: 1 };
      assert.deepStrictEqual((await arms.ours(4321, ctx)).village, await arms.prisma(4321, ctx));

      const request = (load) => () => {
        const ctx = { tenant: 1 };
        if (count === 1) return load(next(), ctx);
        return Promise.all(Array.from({ length: count }, () => load(next(), ctx)));
      };
      // A lookup is slow enough that the usual warm-up ends before the code is optimised.
      for (let done = 0; done < 3000; done += count) {
        await request(arms.ours)();
        await request(arms.prisma)();
      }
      const times = await compare(
        { ours: request(arms.ours), prisma: request(arms.prisma) },
        rounds,
      );
      if (!cells.has(name))
        cells.set(
          name,
          databases.map(() => ''),
        );
      cells.get(name)[databases.indexOf(kind)] =
        `${ratio(times.prisma / times.ours)} (${whole(times.ours)} µs)`;
    }
  } finally {
    await close();
    await server?.drop();
  }
}

export async function prisma(wanted: Wanted): Promise<void> {
  const cells = new Map<string, string[]>();
  for (const kind of databases) await measure(kind, wanted, cells);
  printTable(
    "Prisma: how many times faster, and Resolvent's own time",
    ['Workload', 'Beside', ...databases],
    [...cells].map(([name, ofKinds]) => [name, ...ofKinds]),
  );
}
