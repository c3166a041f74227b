import { createRegistry, entity, policy } from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import { DataSource, EntitySchema } from 'typeorm';
import { Account, entities, holding, seed } from '../support/bank.js';
import { databases, useDatabase } from '../support/databases.js';

const Memo = new EntitySchema<{ id: number }>({
  name: 'Memo',
  columns: { id: { type: 'int', primary: true } },
});
const bindings = { account: entity(Account, { relations: { branch: true } }), memo: Memo };
const input = { accountId: 1, memoId: 1 };
const loaded = { account: { balance: 100, branch: holding(100) }, memo: { id: 1 } };

describe.each(databases)("a store's data source on %s", (kind) => {
  const db = useDatabase(kind, { entities: [...entities, Memo] }, async (source) => {
    await seed(source);
    await source.manager.insert(Memo, { id: 1 });
  });
  const uninitialized = (more = {}) => new DataSource({ ...db.dataSource.options, ...more });

  it('may be given by a function, which is not called before it is needed', async () => {
    const given = jest.fn();
    const registry = createRegistry({ store: typeormStore(given) });
    const plan = registry.plan(bindings);
    expect(given).not.toHaveBeenCalled();
    await expect(plan.run({ input })).rejects.toThrow(/got no DataSource/);
    given.mockReturnValue(db.dataSource);
    expect(await plan.run({ input })).toMatchObject(loaded);
  });

  it('need not be initialized when every call has a manager', async () => {
    const source = uninitialized();
    const registry = createRegistry({
      store: typeormStore(source, { manager: ({ ctx }) => ctx.manager }),
      policies: [policy(Account, { where: () => ({ tenantId: 1 }) })],
    });
    const plan = registry.plan({
      ...bindings,
      account: entity(Account, { relations: { branch: true }, lock: 'write' }),
    });
    await registry.check();
    expect(
      await db.dataSource.transaction((manager) => plan.run({ input, ctx: { manager } })),
    ).toMatchObject(loaded);
    await expect(plan.run({ input, ctx: {} })).rejects.toThrow(/not initialized/);
    expect(source).toMatchObject({ isInitialized: false, entityMetadatas: [] });
  });

  it('need not be initialized when a pattern names its entities', async () => {
    const source = uninitialized({ entities: ['entities/*.js'] });
    const store = typeormStore(source, { manager: () => db.dataSource.manager });
    expect(await createRegistry({ store }).plan({ account: Account }).run({ input })).toMatchObject(
      { account: holding(100) },
    );
  });

  it('must be initialized when there is no manager', async () => {
    const plan = createRegistry({ store: typeormStore(uninitialized()) }).plan(bindings);
    await expect(plan.run({ input })).rejects.toThrow(/not initialized/);
  });

  it('gives the store its models', () => {
    const store = typeormStore(db.dataSource);
    expect(new Set(store.models())).toEqual(
      new Set([...entities, Memo].map((type) => store.model(type))),
    );
  });
});
