import { createRegistry, entity, list } from 'resolvent';
import { hosts } from '../../support/hosts.js';
import { isDeadlock, untilBlocked } from '../../support/locks.js';
import type { StoreDatabase } from '../support/database.js';
import { locksOf, type Place } from '../support/locks.js';
import { range } from '../support/matchers.js';
import { rows } from '../support/rows.js';
import type { Transaction } from '../support/set-up.js';
import { tableNamed } from '../support/tables.js';
import {
  lateAuthorize,
  lockOrderCases,
  twoAccounts,
  twoLockers,
  type Naming,
} from './lock-order-cases.js';

const lock = 'write';
const keyOf = ([table, row]: Place) =>
  Object.fromEntries(tableNamed(table).primaryKey.map((name) => [name, row[name]]));

/** Runs them all to their end, so that none is left running, and gives the errors. */
async function failuresOf(count: number, run: (index: number) => Promise<unknown>) {
  const outcomes = await Promise.allSettled(range(count).map(run));
  return outcomes.flatMap((outcome) => (outcome.status === 'rejected' ? [outcome.reason] : []));
}

export function describeLockOrder(db: StoreDatabase) {
  const t = db.targets;
  const { cases, byId, bySlug, withBranch, throughBranch } = lockOrderCases(db);
  const { hold, isFree } = locksOf(db);
  const transaction = <T>(use: (tx: Transaction) => Promise<T>) => db.orm.transaction(use);
  const balanceOf = async (place: Place) =>
    (await db.orm.findFirst(place[0], keyOf(place))).balance;

  /** Writes what was read, so that only the locks keep an update from being lost. */
  async function move(tx: Transaction, ...loaded: Place[]) {
    for (const [index, [table, row]] of loaded.entries())
      await db.orm.execute(
        db.sql.update(table, row, { balance: Number(row.balance) + (index ? 1 : -1) }),
        tx,
      );
  }

  /** A call that binds `a` and then `b`, and gives the two rows as loaded. */
  function callOf(a: [Naming, Place], b: [Naming, Place], registry = db.registry()) {
    const [bindingA, inputA] = a[0](a[1], 'a');
    const [bindingB, inputB] = b[0](b[1], 'b');
    const plan = registry.plan({ a: bindingA, b: bindingB });
    return async (tx: Transaction): Promise<Place[]> => {
      const values = await plan.run({
        input: { ...inputA, ...inputB },
        ctx: { tx },
        operation: 'mutation',
      });
      return [
        [a[1][0], [values.a].flat()[0]],
        [b[1][0], [values.b].flat()[0]],
      ];
    };
  }

  it.each(cases)('gives each binding its own row %s', (_, [first, second], one, other) =>
    transaction(async (tx) => {
      expect((await callOf([one, second], [other, first])(tx)).map(keyOf)).toEqual(
        [second, first].map(keyOf),
      );
    }),
  );

  // SQLite has no row locks.
  if (db.kind === 'sqlite') return;

  /** Whether `call`, while it waits for `first`, has left `second` alone. */
  async function takesInOrder(
    first: Place,
    second: Place,
    call: (tx: Transaction) => Promise<unknown>,
  ) {
    let waiting;
    const isLeft = await transaction(async (other) => {
      await hold(other, first);
      waiting = transaction(call);
      await Promise.race([
        untilBlocked(db.observer),
        waiting.then(() => Promise.reject(new Error('It did not wait.'))),
      ]);
      return isFree(second);
    });
    await waiting;
    return isLeft;
  }

  describe('with SQL alone, as a control', () => {
    const [first, second] = twoAccounts;

    it('is the order of asking', async () => {
      const call = (tx) => hold(tx, second).then(() => hold(tx, first));
      expect(await takesInOrder(first, second, call)).toBe(false);
    });

    it('deadlocks transfer(a, b) beside transfer(b, a)', async () => {
      let holders = 0;
      let release;
      const bothHoldOne = new Promise((resolve) => (release = resolve));
      const failures = await failuresOf(2, (index) =>
        transaction(async (tx) => {
          await hold(tx, twoAccounts[index]);
          if (++holders === 2) release();
          await bothHoldOne;
          await hold(tx, twoAccounts[1 - index]);
        }),
      );
      expect(failures.map(isDeadlock)).toEqual([true]);
    });
  });

  it.each(hosts)('lets 1,000 transfers run at once in %s, and loses none', async (_, host) => {
    const registry = db.registry();
    const bindings = { from: entity(t.Account, { lock }), to: entity(t.Account, { lock }) };
    const expected = rows.Account.map(() => 100);
    const failures = await failuresOf(1000, (index) => {
      // Each pair runs both ways at once, but for every seventh transfer.
      const pair = [(index >> 1) % 5, ((index >> 1) + 1 + ((index >> 3) % 4)) % 5];
      const [a, b] = index % 2 && index % 7 ? pair.reverse() : pair;
      expected[a]--;
      expected[b]++;
      return transaction(async (tx) => {
        const input = { fromId: String(a + 1), toId: String(b + 1) };
        const { from, to, error } = await host.ask(registry, bindings, input, { tx }, 'mutation');
        if (error) throw error;
        await move(tx, ['Account', from], ['Account', to]);
      });
    });
    expect(failures).toEqual([]);
    const balances = await Promise.all(rows.Account.map((row) => balanceOf(['Account', row])));
    expect(balances).toEqual(expected);
    expect(balances.reduce((sum, balance) => sum + balance)).toBe(500);
  });

  describe.each(cases)('%s', (_, [first, second], one, other) => {
    it('takes the lower row first, however the two are named', async () => {
      expect(await takesInOrder(first, second, callOf([one, second], [other, first]))).toBe(true);
      expect(await takesInOrder(first, second, callOf([other, second], [one, first]))).toBe(true);
    });

    it('runs transfers both ways with no deadlock', async () => {
      const calls = [
        callOf([one, first], [other, second]),
        callOf([one, second], [other, first]),
        callOf([other, first], [one, second]),
        callOf([other, second], [one, first]),
        callOf([byId(), first], [byId(), second]),
      ];
      const failures = await failuresOf(40, (index) =>
        transaction(async (tx) => move(tx, ...(await calls[index % calls.length](tx)))),
      );
      expect(failures).toEqual([]);
      expect([await balanceOf(first), await balanceOf(second)]).toEqual([92, 108]);
    });
  });

  it('is the same for texts, whichever way the collation sorts them', async () => {
    const sorted = await db.observer.query(
      `SELECT * FROM ${tableNamed('Locker').sqlName} WHERE line = 1 ORDER BY letter`,
    );
    const [first, second] = sorted.map((row): Place => ['Locker', row]);
    for (const naming of [byId(), bySlug()])
      expect(await takesInOrder(first, second, callOf([naming, second], [naming, first]))).toBe(
        true,
      );
  });

  it('lets a lone lookup by slug wait beside a transaction that names the row twice', async () => {
    const plan = db.registry().plan({ account: entity(t.Account, { by: 'slug', lock }) });
    const call = (tx) => plan.run({ input: { slug: 'zoe' }, ctx: { tx } });
    let waiting;
    await transaction(async (tx) => {
      await hold(tx, twoAccounts[0]);
      waiting = failuresOf(1, () => transaction(call));
      await untilBlocked(db.observer);
      await call(tx);
    });
    expect(await waiting).toEqual([]);
  });

  it.each([
    ['loads', withBranch],
    ['is named through', throughBranch],
  ])('holds no account while it waits for a branch that it %s', async (_, naming) => {
    const call = callOf([naming, twoAccounts[0]], [naming, twoAccounts[1]]);
    let waiting;
    await transaction(async (other) => {
      await hold(other, ['Branch', { id: 1 }]);
      waiting = failuresOf(1, () => transaction(call));
      // Only InnoDB locks the rows that a statement joins.
      await (db.kind === 'mysql' && db.setUp.locksJoinedRows ? untilBlocked(db.observer) : waiting);
      await hold(other, ['Branch', { id: 2 }]);
      await hold(other, twoAccounts[0]);
    });
    expect(await waiting).toEqual([]);
  });

  it('waits for a lookup whose parent is being authorized', async () => {
    const plan = db.registry().plan({
      branch: entity(t.Branch, { authorize: lateAuthorize }),
      child: entity(t.Account, { parent: 'branch', lock }),
      other: entity(t.Account, { lock }),
    });
    const call = (tx) => plan.run({ input: { branchId: 2, childId: 1, otherId: 2 }, ctx: { tx } });
    expect(await takesInOrder(twoAccounts[0], twoAccounts[1], call)).toBe(true);
  });

  it('goes from store to store in one order', async () => {
    const store = () => db.orm.store(({ ctx }) => ctx.tx);
    const registry = createRegistry({ store: store(), stores: { savings: store() } });
    const [account, locker] = [twoAccounts[0], twoLockers[0]];
    const call = callOf([byId({ store: 'savings' }), locker], [byId(), account], registry);
    expect(await takesInOrder(account, locker, call)).toBe(true);
  });

  // MariaDB turns 1,000 values into a join, and a statement takes 10,000 keys at most.
  it.each([1200, 10_500])('holds for a list of %d, given backwards', (length) => {
    const ids = range(length, 1000).reverse();
    const accounts = ids.map((id) => ({ id, slug: `n${id}`, tenantId: 1, balance: 0 }));
    return db.withRows('Account', accounts, async () => {
      const plan = db.registry().plan({ all: list(entity(t.Account, { lock }), { max: length }) });
      const call = (tx) => plan.run({ input: { all: ids }, ctx: { tx } });
      expect(await takesInOrder(['Account', { id: 1000 }], ['Account', { id: ids[0] }], call)).toBe(
        true,
      );
    });
  });
}
