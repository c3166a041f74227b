import { setImmediate } from 'node:timers/promises';
import { createRegistry, entity, list } from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import { MoreThan, type EntityManager } from 'typeorm';
import {
  Account,
  accounts,
  Branch,
  branches,
  entities,
  Locker,
  lockers,
  registryOn,
  seed,
  Wallet,
  wallets,
} from '../support/bank.js';
import { databases, useDatabase } from '../support/databases.js';
import { hosts } from '../support/hosts.js';
import { canLock, hold, isDeadlock, untilBlocked } from '../support/locks.js';

/** One way to name a row: its binding and its input, under the name `from`. */
type Naming = (type, row, from: string) => [binding: unknown, input: object];

const lock = 'write';
const byId =
  (options = {}): Naming =>
  (type, { id, line, letter }, from) => [
    entity(type, { from, lock, ...options }),
    { [from]: id ?? { line, letter } },
  ];
const bySlug =
  (options = {}): Naming =>
  (type, { slug }, from) => [
    entity(type, { from, by: 'slug', lock, ...options } as never),
    { [from]: slug },
  ];
const throughBranch: Naming = (_, { slug, branch }, from) => [
  entity(Account, { by: { slug: from, branch: { code: `${from}Branch` } }, lock }),
  { [from]: slug, [`${from}Branch`]: branch.code },
];
const inList =
  (by: 'id' | 'slug'): Naming =>
  (type, row, from) => [list(entity(type, { by, lock } as never), { from }), { [from]: [row[by]] }];
const byFind: Naming = (type, { slug }, from) => [
  entity(type, {
    from,
    lock,
    find: ({ repository, value }) => repository.findOneBy({ slug: value }),
  }),
  { [from]: slug },
];
const lateWhere = () => setImmediate({ tenantId: 1 });
const lateAuthorize = () => setImmediate(true);

type Row = readonly [type: unknown, row: object];
const twoAccounts: Row[] = [
  [Account, accounts[0]],
  [Account, accounts[1]],
];
const twoWallets: Row[] = wallets.map((row) => [Wallet, row]);
const twoLockers: Row[] = [
  [Locker, lockers[0]],
  [Locker, lockers[2]],
];
const twoTables: Row[] = [
  [Branch, branches[1]],
  [Account, accounts[0]],
];

/** Two rows in the order in which they must be locked, and two ways to name them. */
const cases: [string, Row[], Naming, Naming][] = [
  ['by id', twoAccounts, byId(), byId()],
  ['by slug', twoAccounts, bySlug(), bySlug()],
  ['by id beside by slug', twoAccounts, byId(), bySlug()],
  ['by uuid', twoWallets, byId(), byId()],
  ['by uuid beside by slug', twoWallets, byId(), bySlug()],
  ['by a composite key', twoLockers, byId(), byId()],
  ['by a composite key beside by slug', twoLockers, byId(), bySlug()],
  ['with relations', twoAccounts, byId({ relations: ['branch'] }), byId({ relations: ['branch'] })],
  [
    'with different relations',
    twoAccounts,
    byId(),
    byId({ relations: { branch: { accounts: true } } }),
  ],
  ['through a relation', twoAccounts, byId(), throughBranch],
  [
    'under a criterion on a relation',
    twoAccounts,
    byId(),
    byId({ where: () => ({ branch: { balance: MoreThan(-1e6) } }) }),
  ],
  ['in two tables', twoTables, byId(), byId()],
  ['in lists', twoAccounts, inList('id'), inList('slug')],
  ['with an asynchronous where', twoAccounts, byId(), byId({ where: lateWhere })],
  [
    'with select and authorize',
    twoAccounts,
    byId(),
    bySlug({ select: ['id', 'balance'], authorize: lateAuthorize }),
  ],
  ['with batch: false', twoAccounts, byId({ batch: false }), byId({ batch: false })],
  ['with find', twoAccounts, byId(), byFind],
];

/** Writes what was read, so that only the locks keep an update from being lost. */
async function move(tx: EntityManager, from, to) {
  for (const [row, change] of [
    [from, -1],
    [to, 1],
  ]) {
    const key = tx.connection.getMetadata(row.constructor).getEntityIdMap(row);
    await tx.update(row.constructor, key, { balance: row.balance + change });
  }
}

/** Runs them all to their end, so that none is left running, and gives the errors. */
async function failuresOf(count: number, run: (index: number) => Promise<unknown>) {
  const outcomes = await Promise.allSettled(
    Array.from({ length: count }, (_, index) => run(index)),
  );
  return outcomes.flatMap((outcome) => (outcome.status === 'rejected' ? [outcome.reason] : []));
}

describe.each(databases)('the order of locks on %s', (kind) => {
  const db = useDatabase(kind, { entities });
  beforeEach(() => seed(db.dataSource));

  const balanceOf = async ([type, row]: Row) => {
    const key = db.dataSource.getMetadata(type as never).getEntityIdMap(row);
    return (await db.dataSource.manager.findOneBy<Account>(type as never, key)).balance;
  };

  /** A call that binds `a` and then `b`. */
  function callOf(a: [Naming, Row], b: [Naming, Row], registry = registryOn(db.dataSource)) {
    const [bindingA, inputA] = a[0](...a[1], 'a');
    const [bindingB, inputB] = b[0](...b[1], 'b');
    const plan = registry.plan({ a: bindingA, b: bindingB } as never);
    return async (tx: EntityManager) => {
      const input = { ...inputA, ...inputB };
      return Object.values(await plan.run({ input, ctx: { tx }, operation: 'mutation' })).flat();
    };
  }

  it.each(cases)('gives each binding its own row %s', (_, [first, second], one, other) =>
    db.dataSource.transaction(async (tx) => {
      const keyOf = (type, row) => tx.connection.getMetadata(type).getEntityIdMap(row);
      expect(await callOf([one, second], [other, first])(tx)).toMatchObject([
        keyOf(...second),
        keyOf(...first),
      ]);
    }),
  );

  // SQLite has no row locks, and TypeORM gives it one connection.
  if (kind === 'sqlite') return;

  /** Whether `call`, while it waits for `first`, has left `second` alone. */
  async function takesInOrder(
    first: Row,
    second: Row,
    call: (tx: EntityManager) => Promise<unknown>,
  ) {
    let waiting;
    const isFree = await db.dataSource.transaction(async (other) => {
      await hold(other, ...first);
      waiting = db.dataSource.transaction(call);
      await untilBlocked(db.dataSource);
      return canLock(db.dataSource, ...second);
    });
    await waiting;
    return isFree;
  }

  describe('with TypeORM alone, as a control', () => {
    const [first, second] = twoAccounts;

    it('is the order of asking', async () => {
      const call = (tx) => hold(tx, ...second).then(() => hold(tx, ...first));
      expect(await takesInOrder(first, second, call)).toBe(false);
    });

    it('deadlocks transfer(a, b) beside transfer(b, a)', async () => {
      let holders = 0;
      let release;
      const bothHoldOne = new Promise((resolve) => (release = resolve));
      const failures = await failuresOf(2, (index) =>
        db.dataSource.transaction(async (tx) => {
          const from = await hold(tx, ...twoAccounts[index]);
          if (++holders === 2) release();
          await bothHoldOne;
          await move(tx, from, await hold(tx, ...twoAccounts[1 - index]));
        }),
      );
      expect(failures.map(isDeadlock)).toEqual([true]);
    });
  });

  it.each(hosts)('lets 1,000 transfers run at once in %s, and loses none', async (_, host) => {
    const registry = registryOn(db.dataSource);
    const bindings = { from: entity(Account, { lock }), to: entity(Account, { lock }) };
    const expected = accounts.map(() => 100);
    const failures = await failuresOf(1000, (index) => {
      // Each pair runs both ways at once, but for every seventh transfer.
      const pair = [(index >> 1) % 5, ((index >> 1) + 1 + ((index >> 3) % 4)) % 5];
      const [a, b] = index % 2 && index % 7 ? pair.reverse() : pair;
      expected[a]--;
      expected[b]++;
      return db.dataSource.transaction(async (tx) => {
        const input = { fromId: String(a + 1), toId: String(b + 1) };
        const { from, to, error } = await host.ask(registry, bindings, input, { tx }, 'mutation');
        if (error) throw error;
        await move(tx, from, to);
      });
    });
    expect(failures).toEqual([]);
    const balances = await Promise.all(accounts.map((row) => balanceOf([Account, row])));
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
        db.dataSource.transaction(async (tx) => {
          const [from, to] = await calls[index % calls.length](tx);
          await move(tx, from, to);
        }),
      );
      expect(failures).toEqual([]);
      expect([await balanceOf(first), await balanceOf(second)]).toEqual([92, 108]);
    });
  });

  it('is the same for texts, whichever way the collation sorts them', async () => {
    const sorted = await db.dataSource.manager.find(Locker, {
      where: { line: 1 },
      order: { letter: 'ASC' },
    });
    const [first, second] = sorted.map((row): Row => [Locker, row]);
    for (const naming of [byId(), bySlug()])
      expect(await takesInOrder(first, second, callOf([naming, second], [naming, first]))).toBe(
        true,
      );
  });

  it('lets a lone lookup by slug wait beside a transaction that names the row twice', async () => {
    const plan = registryOn(db.dataSource).plan({ account: entity(Account, { by: 'slug', lock }) });
    const call = (tx) => plan.run({ input: { slug: 'zoe' }, ctx: { tx } });
    let waiting;
    await db.dataSource.transaction(async (tx) => {
      await hold(tx, Account, { id: 1 });
      waiting = failuresOf(1, () => db.dataSource.transaction(call));
      await untilBlocked(db.dataSource);
      await call(tx);
    });
    expect(await waiting).toEqual([]);
  });

  it.each([
    ['loads', byId({ relations: ['branch'] })],
    ['is named through', throughBranch],
  ])('holds no account while it waits for a branch that it %s', async (_, naming) => {
    const call = callOf([naming, twoAccounts[0]], [naming, twoAccounts[1]]);
    let waiting;
    await db.dataSource.transaction(async (other) => {
      await hold(other, Branch, { id: 1 });
      waiting = failuresOf(1, () => db.dataSource.transaction(call));
      // Only InnoDB locks the rows that a statement joins.
      await (kind === 'mysql' ? untilBlocked(db.dataSource) : waiting);
      await hold(other, Branch, { id: 2 });
      await hold(other, Account, { id: 1 });
    });
    expect(await waiting).toEqual([]);
  });

  it('waits for a lookup whose parent is being authorized', async () => {
    const plan = registryOn(db.dataSource).plan({
      branch: entity(Branch, { authorize: lateAuthorize }),
      child: entity(Account, { parent: 'branch', lock }),
      other: entity(Account, { lock }),
    });
    const call = (tx) => plan.run({ input: { branchId: 2, childId: 1, otherId: 2 }, ctx: { tx } });
    expect(await takesInOrder(twoAccounts[0], twoAccounts[1], call)).toBe(true);
  });

  it('goes from store to store in one order', async () => {
    const store = () => typeormStore(db.dataSource, { manager: ({ ctx }) => ctx.tx });
    const registry = createRegistry({ store: store(), stores: { savings: store() } });
    const [account, wallet] = [twoAccounts[0], twoWallets[0]];
    const call = callOf([byId({ store: 'savings' }), wallet], [byId(), account], registry);
    expect(await takesInOrder(account, wallet, call)).toBe(true);
  });

  // MariaDB turns 1,000 values into a join, and a statement takes 10,000 keys at most.
  it.each([1200, 10_500])('holds for a list of %d, given backwards', async (length) => {
    const ids = Array.from({ length }, (_, index) => 100 + length - index);
    const values = ids.map((id) => `(${id}, 'n${id}', 1, 0, NULL)`);
    const columns = ['id', 'slug', 'tenantId', 'balance', 'branchId'].map((name) =>
      db.dataSource.driver.escape(name),
    );
    await db.dataSource.query(`INSERT INTO bank_2_accounts (${columns}) VALUES ${values}`);
    try {
      const plan = registryOn(db.dataSource).plan({
        all: list(entity(Account, { lock }), { max: length }),
      });
      const call = (tx) => plan.run({ input: { all: ids }, ctx: { tx } });
      expect(await takesInOrder([Account, { id: 101 }], [Account, { id: ids[0] }], call)).toBe(
        true,
      );
    } finally {
      await db.dataSource.manager.delete(Account, { id: MoreThan(100) });
    }
  });
});
