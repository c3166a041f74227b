import { batchScope, createRegistry, entity } from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import {
  addTransactionalDataSource,
  deleteDataSourceByName,
  initializeTransactionalContext,
  Propagation,
  runInTransaction,
  StorageDriver,
} from 'typeorm-transactional';
import { Account, entities, holding, seed } from '../support/bank.js';
import { databases, useDatabase } from '../support/databases.js';
import { hosts, internal } from '../support/hosts.js';
import { canLock } from '../support/locks.js';

initializeTransactionalContext({ storageDriver: StorageDriver.ASYNC_LOCAL_STORAGE });

const locked = entity(Account, { lock: 'write' });
const found = entity(Account, {
  from: 'accountId',
  find: ({ repository, value }) => repository.findOneBy({ id: value }),
});

describe.each(databases)('typeorm-transactional on %s', (kind) => {
  const db = useDatabase(kind, { entities });
  let registry;
  beforeAll(() => {
    addTransactionalDataSource(db.dataSource);
    registry = createRegistry({ store: typeormStore(db.dataSource) });
  });
  afterAll(() => void deleteDataSourceByName('default'));
  beforeEach(() => seed(db.dataSource));

  const setBalance = (id, balance) => db.dataSource.manager.update(Account, id, { balance });

  describe.each(hosts)('in %s', (_, host) => {
    const ask = (bindings, input, ctx = {}) => host.ask(registry, bindings, input, ctx, 'mutation');

    it('runs lookups in the current transaction, with no option', async () => {
      const bindings = { account: Account, found };
      const undone = runInTransaction(async () => {
        await setBalance(1, 7);
        throw await ask(bindings, { accountId: '1' });
      });
      await expect(undone).rejects.toEqual({ account: holding(7), found: holding(7) });
      expect(await ask(bindings, { accountId: '1' })).toEqual({
        account: holding(100),
        found: holding(100),
      });
    });

    it('takes a lock inside a transaction, and refuses one outside', async () => {
      const call = () => ask({ account: locked }, { accountId: '1' });
      expect(await runInTransaction(call)).toEqual({ account: holding(100) });
      expect(await call()).toEqual(internal(/outside a transaction/));
    });

    // TypeORM gives SQLite one connection, and so one transaction at a time.
    if (kind === 'sqlite') return;

    const outside = <T>(work: () => Promise<T>) =>
      runInTransaction(work, { propagation: Propagation.NOT_SUPPORTED });

    it('holds the lock until the transaction ends', async () => {
      const isFree = () => canLock(db.dataSource, Account, { id: 1 });
      await runInTransaction(async () => {
        await ask({ account: locked }, { accountId: '1' });
        expect(await outside(isFree)).toBe(false);
      });
      expect(await isFree()).toBe(true);
    });

    it('follows an inner transaction, and returns to the outer one', () =>
      runInTransaction(async () => {
        await setBalance(1, 7);
        const call = () => ask({ account: Account }, { accountId: '1' });
        expect(await runInTransaction(call, { propagation: Propagation.REQUIRES_NEW })).toEqual({
          account: holding(100),
        });
        expect(await call()).toEqual({ account: holding(7) });
      }));

    it('never mixes transactions that ask in one tick of one request', async () => {
      const ctx = batchScope({});
      const ids = [1, 2, 3];
      const meeting = () => {
        let arrived = 0;
        let open;
        const opened = new Promise((resolve) => (open = resolve));
        return () => (++arrived === ids.length && open(), opened);
      };
      const [allHaveWritten, allHaveRead] = [meeting(), meeting()];

      const seen = await Promise.all(
        ids.map((own) =>
          runInTransaction(async () => {
            await setBalance(own, own);
            await allHaveWritten();
            const answers = await Promise.all(
              ids.map((id) => ask({ account: Account, found }, { accountId: id }, ctx)),
            );
            await allHaveRead();
            return answers;
          }),
        ),
      );
      const seenBy = (own) =>
        ids
          .map((id) => holding(id === own ? own : 100))
          .map((row) => ({ account: row, found: row }));
      expect(seen).toEqual(ids.map(seenBy));
    });

    it('runs transfers both ways in one request, and loses none', async () => {
      const ctx = batchScope({});
      const transfer = (fromId, toId) =>
        runInTransaction(async () => {
          const { from, to, error } = await ask(
            { from: locked, to: locked },
            { fromId, toId },
            ctx,
          );
          if (error) throw error;
          from.balance--;
          to.balance++;
          await db.dataSource.manager.save([from, to]);
        });
      await Promise.all(
        Array.from({ length: 60 }, (_, index) => (index % 3 ? transfer(1, 2) : transfer(2, 1))),
      );
      expect(await ask({ a: Account, b: Account }, { aId: 1, bId: 2 })).toEqual({
        a: holding(80),
        b: holding(120),
      });
    });
  });
});
