import { createRegistry, entity, list, StoreError } from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import { DataSource, EntitySchema, In, Raw } from 'typeorm';
import { mostPrepared } from '../../src/sql/prepared.js';
import { databases, describeOn, useDatabase } from '../support/databases.js';
import { until } from '../support/until.js';

const Item = new EntitySchema<{ id: number; name: string }>({
  name: 'item',
  columns: { id: { type: 'int', primary: true }, name: { type: 'varchar', length: 20 } },
});
const seed = (source: DataSource) =>
  source.manager.insert(
    Item,
    [1, 2, 3].map((id) => ({ id, name: `n${id}` })),
  );

function asking(source: () => DataSource, item: unknown = Item) {
  const store = typeormStore(source, { prepared: true, manager: ({ ctx }) => ctx.tx });
  const plan = createRegistry({ store }).plan({ item } as never);
  return async (input: object, ctx = {}) => (await plan.run({ input, ctx }))['item'];
}

describe.each(databases)('a store with `prepared` on %s', (kind) => {
  const db = useDatabase(kind, { entities: [Item] }, seed);

  it('gives the same rows, and shows each statement to the logger and to subscribers', async () => {
    const seen = [];
    db.dataSource.subscribers.push({
      beforeQuery: ({ query }) => void seen.push(query),
      afterQuery: ({ query }) => void seen.push(query),
    });
    const ask = asking(() => db.dataSource, list(Item, { onMissing: 'null' }));
    for (const id of [1, 2])
      expect(await ask({ item: [id, 9] })).toEqual([{ id, name: `n${id}` }, null]);
    db.dataSource.subscribers.pop();
    expect(db.statements).toEqual([1, 2].map(() => expect.stringMatching(/^SELECT .*item/)));
    expect(seen).toEqual(db.statements.flatMap((sql) => [sql, sql]));
  });
});

describeOn('postgres')('named statements on %s', (kind) => {
  // With one connection, the test can read what that connection keeps.
  const db = useDatabase(kind, { entities: [Item], poolSize: 1 }, seed);
  const ask = asking(() => db.dataSource);
  const kept = (): Promise<{ runs: number }[]> =>
    db.dataSource.query(
      'SELECT CAST(generic_plans + custom_plans AS int) AS runs FROM pg_prepared_statements',
    );
  beforeEach(async () => {
    await db.dataSource.destroy();
    await db.dataSource.setOptions({ synchronize: false }).initialize();
  });

  it('are prepared once, whatever the values of the key and of the criteria', async () => {
    const scoped = asking(
      () => db.dataSource,
      entity(Item, { where: ({ ctx }) => ({ id: In(ctx.ids) }) }),
    );
    for (const ids of [[1], [2, 1], [3, 2, 1]])
      expect(await scoped({ id: ids[0] }, { ids })).toMatchObject({ id: ids[0] });
    expect(await kept()).toEqual([{ runs: 3 }]);
  });

  it('are not sent without the option', async () => {
    await createRegistry({ store: typeormStore(db.dataSource) })
      .plan({ item: Item })
      .run({ input: { id: 1 } });
    expect(await kept()).toEqual([]);
  });

  it('are bounded on a connection', async () => {
    const where = ({ ctx }) => ({ id: Raw((id) => `${id} < ${ctx.n + 2}`) });
    const varied = asking(() => db.dataSource, entity(Item, { where }));
    for (let n = 0; n < mostPrepared + 20; n++) await varied({ id: 1 }, { n });
    expect(await kept()).toHaveLength(mostPrepared);
    expect(await varied({ id: 1 }, { n: 0 })).toMatchObject({ id: 1 });
  });

  it.each([
    ['a migration that changes a column', 'ALTER TABLE item ALTER name TYPE text'],
    ['DISCARD ALL', 'DISCARD ALL'],
  ])('cost no request after %s', async (_, sql) => {
    await ask({ id: 1 });
    await db.dataSource.query(sql);
    expect(await ask({ id: 2 })).toEqual({ id: 2, name: 'n2' });
    expect(await kept()).toEqual([{ runs: 1 }]);
  });

  it('cost no request after a reconnect', async () => {
    await ask({ id: 1 });
    const [{ pid }] = await db.dataSource.query('SELECT pg_backend_pid() AS pid');
    const other = await new DataSource(db.dataSource.options).initialize();
    await other.query('SELECT pg_terminate_backend($1)', [pid]).finally(() => other.destroy());
    await until(
      'the pool has noticed',
      async () => db.dataSource.driver['master'].totalCount === 0,
    );
    expect(await ask({ id: 2 })).toMatchObject({ id: 2 });
  });

  it("run in a caller's transaction, and leave its own statements unnamed", async () => {
    const locking = asking(() => db.dataSource, entity(Item, { lock: 'write' }));
    await db.dataSource.transaction(async (tx) => {
      await tx.insert(Item, { id: 4, name: 'new' });
      expect(await locking({ id: 4 }, { tx })).toEqual({ id: 4, name: 'new' });
      await tx.query('SELECT 1; SELECT 2');
    });
    expect(await kept()).toEqual([{ runs: 1 }]);
  });

  it('fail one transaction after a migration, and not the next', async () => {
    const inTransaction = () => db.dataSource.transaction((tx) => ask({ id: 1 }, { tx }));
    await inTransaction();
    await db.dataSource.query('ALTER TABLE item ALTER name TYPE varchar(30)');
    await expect(inTransaction()).rejects.toBeInstanceOf(StoreError);
    expect(await inTransaction()).toMatchObject({ id: 1 });
  });
});
