import { databases, type DatabaseKind } from '../test/support/databases.js';
import { ids } from './data.js';
import { feed } from './feed.js';
import { compare, printTable, ratio, whole, type Wanted } from './measure.js';
import { assertSameWork, type Suite } from './workload.js';
import { shop, villages } from './workloads.js';

/** The cell of each row of the table that the suite has for this database. */
async function measure(suite: Suite, kind: DatabaseKind, wanted: Wanted) {
  const cells = new Map<string, string>();
  const workloads = suite.workloads.filter(
    ({ name, only = [kind] }) => only.includes(kind) && wanted(name, kind),
  );
  if (workloads.length === 0) return cells;

  const { dataSource, close } = await suite.open(kind);
  try {
    for (const { name, arms: armsOn } of workloads) {
      const arms = armsOn(dataSource, kind);
      await assertSameWork(arms);
      const next = ids(10_000);
      const all = Object.entries({ ours: arms.ours, ...arms.beside });
      const { ours, ...others } = await compare(
        Object.fromEntries(all.map(([arm, run]) => [arm, () => run(next)])),
      );
      for (const [other, time] of Object.entries(others))
        cells.set(`${name} | ${other}`, `${ratio(time / ours)} (${whole(ours)} µs)`);
    }
    return cells;
  } finally {
    await close();
  }
}

export async function lookups(wanted: Wanted): Promise<void> {
  const rows = [];
  for (const suite of [villages, shop, feed]) {
    const columns: Map<string, string>[] = [];
    for (const kind of databases) columns.push(await measure(suite, kind, wanted));
    for (const name of new Set(columns.flatMap((cells) => [...cells.keys()])))
      rows.push([name, ...columns.map((cells) => cells.get(name) ?? '')]);
  }
  printTable(
    "Lookups: how many times faster, and Resolvent's own time",
    ['Workload', 'Beside', ...databases],
    rows,
  );
}
