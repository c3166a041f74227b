import { ConfigurationError, createRegistry, entity, list } from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import { DataSource } from 'typeorm';
import {
  Account,
  accounts,
  entities,
  holding,
  Locker,
  registryOn,
  seed,
  Wallet,
  wallets,
} from '../support/bank.js';
import { hosts, missing } from '../support/hosts.js';
import { canLock } from '../support/locks.js';
import { startPgbouncer } from './support/pgbouncer.js';
import { startPostgres } from './support/postgres.js';
import type { Server } from './support/server.js';

describe('PgBouncer in transaction mode', () => {
  let postgres: Server;
  let pgbouncer: Server;
  let dataSource: DataSource;
  const statements: string[] = [];

  beforeAll(async () => {
    postgres = await startPostgres();
    pgbouncer = await startPgbouncer(postgres, 3);
    const options = { url: pgbouncer.url, entities, synchronize: true, poolSize: 12 };
    dataSource = await new DataSource({ type: 'postgres', ...options }).initialize();
    dataSource.logger.logQuery = (sql) => statements.push(sql);
  });
  afterAll(async () => {
    await dataSource?.destroy();
    await pgbouncer?.remove();
    await postgres?.remove();
  });
  beforeEach(async () => {
    await seed(dataSource);
    statements.length = 0;
  });

  it('keeps nothing of a session, as a control', async () => {
    const runner = dataSource.createQueryRunner();
    await runner.query('PREPARE kept AS SELECT 1');
    await expect(runner.query('EXECUTE kept').finally(() => runner.release())).rejects.toThrow(
      /does not exist/,
    );
  });

  it('makes `prepared` fail with the remedy, and never with a wrong row', async () => {
    // A pool of its own, since its clients go on believing that they have prepared the statement.
    const source = await new DataSource({
      ...dataSource.options,
      poolSize: 1,
    } as never).initialize();
    const plan = createRegistry({ store: typeormStore(source, { prepared: true }) }).plan({
      account: Account,
    });
    const answers = [];
    for (const id of [1, 2, 3, 4])
      answers.push(await plan.run({ input: { id } }).catch((error) => error));
    await source.destroy();

    const faults = answers.filter((answer) => answer instanceof ConfigurationError);
    expect(faults[0].message).toMatch(/Remove "prepared: true".*max_prepared_statements/);
    expect(answers).toMatchObject(
      answers.map((answer, index) =>
        faults.includes(answer) ? answer : { account: { id: index + 1 } },
      ),
    );
  });

  describe.each(hosts)('in %s', (_, host) => {
    it('serves lone lookups from more clients than it has connections', async () => {
      const registry = registryOn(dataSource);
      const ids = Array.from({ length: 60 }, (_, index) => (index % 6) + 1);
      const answers = await Promise.all(
        ids.map((id) => host.ask(registry, { account: Account }, { accountId: id })),
      );
      expect(answers).toMatchObject(
        ids.map((id) =>
          id === 6 ? missing('accountId') : { account: { slug: accounts[id - 1].slug } },
        ),
      );
      expect(statements).toHaveLength(60);
    });

    it('serves batches of each kind of key, in one statement each', async () => {
      const bindings = {
        account: Account,
        named: entity(Account, { by: 'slug', relations: { branch: true } }),
        wallet: Wallet,
        locker: entity(Locker, { by: { line: 'line', letter: 'letter' } }),
      };
      const inputs = [
        { accountId: '1', slug: 'yan', walletId: wallets[0].id, line: '1', letter: 'B' },
        { accountId: '3', slug: 'wim', walletId: wallets[1].id, line: '2', letter: 'a' },
        { accountId: '4', slug: 'nobody', walletId: wallets[1].id, line: '1', letter: 'a' },
      ];
      expect(await host.askAll(registryOn(dataSource), bindings, inputs)).toMatchObject([
        {
          account: { id: 1 },
          named: { id: 2, branch: { id: 1 } },
          wallet: wallets[0],
          locker: { slug: 'middle' },
        },
        {
          account: { id: 3 },
          named: { id: 4, branch: { id: 2 } },
          wallet: wallets[1],
          locker: { slug: 'bottom' },
        },
        missing('slug'),
      ]);
      expect(statements).toHaveLength(4);
    });

    it('holds locks until the transaction ends', async () => {
      const free = () => Promise.all([1, 2, 3].map((id) => canLock(dataSource, Account, { id })));
      await dataSource.transaction(async (tx) => {
        const all = list(entity(Account, { lock: 'write' }));
        await host.ask(registryOn(dataSource), { all }, { all: ['3', '1'] }, { tx }, 'mutation');
        expect(await free()).toEqual([false, true, false]);
      });
      expect(await free()).toEqual([true, true, true]);
    });

    it('runs transfers both ways with no deadlock, and loses none', async () => {
      const registry = registryOn(dataSource);
      const bindings = {
        from: entity(Account, { lock: 'write' }),
        to: entity(Account, { lock: 'write', by: 'slug' }),
      };
      const transfer = (input) =>
        dataSource.transaction(async (tx) => {
          const { from, to, error } = await host.ask(registry, bindings, input, { tx }, 'mutation');
          if (error) throw error;
          await tx.update(Account, from.id, { balance: from.balance - 1 });
          await tx.update(Account, to.id, { balance: to.balance + 1 });
        });
      await Promise.all(
        Array.from({ length: 90 }, (_, index) =>
          transfer(index % 3 ? { fromId: '1', slug: 'yan' } : { fromId: '2', slug: 'zoe' }),
        ),
      );
      expect(await host.ask(registry, { all: list(Account) }, { all: ['1', '2'] })).toEqual({
        all: [holding(70), holding(130)],
      });
    });
  });
});
