import { setImmediate } from 'node:timers/promises';
import { batchScope, createRegistry, entity, list } from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import { DataSource } from 'typeorm';
import { Account, entities, holding, registryOn, seed } from '../support/bank.js';
import { databases, servers, useDatabase } from '../support/databases.js';
import { hosts, internal, missing } from '../support/hosts.js';
import { canLock } from '../support/locks.js';

const bindings = {
  account: Account,
  named: entity(Account, { by: 'slug', relations: { branch: true } }),
  found: entity(Account, { find: ({ repository }) => repository.findOneBy({ id: 1 }) }),
  all: list(Account),
};
const input = { accountId: '1', slug: 'zoe', all: ['1', '1'] };
const allHolding = (balance: number) => ({
  account: holding(balance),
  named: holding(balance),
  found: holding(balance),
  all: [holding(balance), holding(balance)],
});

describe.each(databases)('the manager of a call on %s', (kind) => {
  const db = useDatabase(kind, { entities }, seed);
  const elsewhere = useDatabase(kind, { entities }, (dataSource) => seed(dataSource, 200));
  const registryWith = (manager) =>
    createRegistry({ store: typeormStore(db.dataSource, { manager }) });

  /** Tenants by the balance of their rows. On a server, the last ones share the store's database. */
  const tenants = new Map<number, DataSource>();
  beforeAll(async () => {
    tenants.set(100, db.dataSource).set(200, elsewhere.dataSource);
    const open = async (balance, options) => {
      tenants.set(balance, new DataSource({ ...db.dataSource.options, ...options }));
      await seed(await tenants.get(balance).initialize(), balance);
    };
    await open(300, { entityPrefix: 'acme_' });
    if (kind !== 'postgres') return;
    await db.dataSource.query('CREATE SCHEMA globex');
    await open(400, { schema: 'globex' });
  });
  afterAll(() => Promise.all([300, 400].map((balance) => tenants.get(balance)?.destroy())));

  /** Runs `use` in a transaction that has set an account's balance, and rolls it back. */
  async function withUncommitted(balance: number, use, id = 1) {
    const runner = db.dataSource.createQueryRunner();
    await runner.startTransaction();
    try {
      await runner.manager.update(Account, id, { balance });
      await use(runner.manager);
    } finally {
      await runner.rollbackTransaction();
      await runner.release();
    }
  }

  describe.each(hosts)('in %s', (_, host) => {
    it.each([
      ['at once', ({ ctx }) => ctx.tx],
      ['later', ({ ctx }) => setImmediate(ctx.tx)],
    ])('sees the uncommitted rows of a transaction that is given %s', async (_, manager) => {
      const registry = registryWith(manager);
      await withUncommitted(7, async (tx) => {
        expect(await host.ask(registry, bindings, input, { tx })).toEqual(allHolding(7));
        expect(await host.ask(registry, bindings, input, { tx }, 'mutation')).toEqual(
          allHolding(7),
        );
        await tx.delete(Account, 2);
        expect(await host.ask(registry, { account: Account }, { accountId: '2' }, { tx })).toEqual(
          missing('accountId'),
        );
        expect(tx.queryRunner).toMatchObject({ isReleased: false, isTransactionActive: true });
      });
      expect(await host.ask(registry, bindings, input, {})).toEqual(allHolding(100));
    });

    it('passes on the error of a manager that cannot be had, and sends nothing', async () => {
      const registry = registryWith(() => Promise.reject(new Error('No such tenant.')));
      expect(await host.ask(registry, bindings, input)).toEqual(internal(/^No such tenant\.$/));
      expect(db.statements).toEqual([]);
    });

    it('says what to give in place of a data source', async () => {
      expect(
        await host.ask(
          registryWith(() => db.dataSource),
          bindings,
          input,
        ),
      ).toEqual(internal(/gave no EntityManager.*give its \.manager/));
    });

    it('gives tenants that ask in one tick, on one ctx, their own rows', async () => {
      const balances = [...tenants.keys(), ...tenants.keys()];
      const inputs = balances.map((tenant) => ({ ...input, tenant }));
      const managerOf = ({ input }) => tenants.get(input.tenant).manager;
      for (const manager of [managerOf, async (call) => managerOf(call)]) {
        const answers = await host.askAll(registryWith(manager), bindings, inputs, batchScope({}));
        expect(answers).toEqual(balances.map(allHolding));
        expect(answers.map(({ named }) => named.branch)).toEqual(balances.map(holding));
      }
    });

    it("still shares a statement among one tenant's calls", async () => {
      const registry = registryWith(({ input }) => tenants.get(input.tenant).manager);
      const inputs = [100, 300, 100, 300].map((tenant, index) => ({
        tenant,
        accountId: index + 1,
      }));
      const answers = await host.askAll(registry, { account: Account }, inputs);
      expect(answers).toEqual(inputs.map(({ tenant }) => ({ account: holding(tenant) })));
      expect(db.statements.map((sql) => sql.includes('acme_'))).toEqual([false, true]);
    });

    // TypeORM gives SQLite one connection, and so one transaction at a time.
    if (kind === 'sqlite') return;

    it('gives transactions that ask in one tick, on one ctx, their own rows', () =>
      withUncommitted(7, (first) =>
        withUncommitted(
          8,
          async (second) => {
            const registry = registryWith(({ input }) => [first, second, undefined][input.tx]);
            const inputs = [0, 1, 2].map((tx) => ({ tx, all: ['1', '2'] }));
            const answers = await host.askAll(registry, { all: list(Account) }, inputs, {});
            expect(answers.map(({ all }) => all.map(({ balance }) => balance))).toEqual([
              [7, 100],
              [100, 8],
              [100, 100],
            ]);
          },
          2,
        ),
      ));

    it("locks a tenant's rows, and not the store's", async () => {
      const locking = {
        a: entity(Account, { lock: 'write', relations: { branch: true } }),
        b: entity(Account, { lock: 'write', by: 'slug' }),
      };
      for (const [balance, tenant] of [...tenants].slice(1)) {
        await tenant.transaction(async (tx) => {
          expect(
            await host.ask(registryOn(db.dataSource), locking, { aId: '1', slug: 'yan' }, { tx }),
          ).toEqual({ a: holding(balance), b: holding(balance) });
          for (const id of [1, 2]) {
            expect(await canLock(tenant, Account, { id })).toBe(false);
            expect(await canLock(db.dataSource, Account, { id })).toBe(true);
          }
        });
      }
    });

    it('fails, and does not fall back on the pool, once the transaction is over', async () => {
      const tx = await db.dataSource.transaction(async (tx) => tx);
      const answer = await host.ask(registryOn(db.dataSource), { account: Account }, input, { tx });
      expect(answer).toEqual(internal(/^A lookup failed on the server\.$/));
    });
  });
});

for (const kind of servers) {
  describe(`a manager of ${kind} in a store on sqlite`, () => {
    const db = useDatabase('sqlite', { entities });
    const server = useDatabase(kind, { entities });

    it('is refused', async () => {
      const plan = registryOn(db.dataSource).plan({ account: Account });
      await expect(plan.run({ input, ctx: { tx: server.dataSource.manager } })).rejects.toThrow(
        /another kind of database/,
      );
    });
  });
}
