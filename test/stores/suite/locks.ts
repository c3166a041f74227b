import { entity, list, policy } from 'resolvent';
import { internal, missing, type Host } from '../../support/hosts.js';
import { untilBlocked } from '../../support/locks.js';
import type { StoreDatabase } from '../support/database.js';
import { locksOf } from '../support/locks.js';
import { holding, row } from '../support/matchers.js';
import { rows } from '../support/rows.js';
import { tableNamed } from '../support/tables.js';

export function describeLocks(db: StoreDatabase, host: Host) {
  const t = db.targets;
  const write = () => entity(t.Account, { lock: 'write' });
  const read = () => entity(t.Account, { lock: 'read' });
  const bySlug = () => entity(t.Account, { by: 'slug', lock: 'write' });
  const found = () =>
    entity(t.Account, {
      from: 'name',
      find: ({ repository, value }) => db.orm.findFirst('Account', { slug: value }, repository),
      lock: 'write',
    });
  const namings = Object.entries({ 'by id': write, 'by slug': bySlug, 'with find': found });

  const ask = (bindings, input, tx?, more?) =>
    host.ask(db.registry(more), bindings, input, { tx }, 'mutation');
  const transaction = (use) => db.orm.transaction(use);
  const update = (tx, id, changes) => db.orm.execute(db.sql.update('Account', { id }, changes), tx);
  const locks = locksOf(db);
  const isFree = (id, mode?) => locks.isFree(['Account', { id }], mode);

  it('gives the entity that a lookup with no lock gives', () =>
    transaction(async (tx) => {
      const options = { by: 'slug', relations: { branch: { accounts: true } } } as const;
      const { plain, locked } = await ask(
        {
          plain: entity(t.Account, options),
          locked: entity(t.Account, { ...options, lock: 'write' }),
        },
        { slug: 'yan' },
        tx,
      );
      for (const { branch } of [plain, locked]) branch.accounts.sort((a, b) => a.id - b.id);
      expect(locked).toMatchObject({ id: 2, branch: { accounts: [{ id: 2 }, { id: 3 }] } });
      expect(locked).toStrictEqual(plain);
    }));

  it('says NOT_FOUND for a miss, and leaves the transaction usable', () =>
    transaction(async (tx) => {
      const bindings = { a: write(), b: bySlug() };
      expect(await ask(bindings, { aId: '99', slug: 'zoe' }, tx)).toEqual(missing('aId'));
      expect(await ask(bindings, { aId: '1', slug: 'nobody' }, tx)).toEqual(missing('slug'));
      expect(await ask(bindings, { aId: '1', slug: 'yan' }, tx)).toEqual({ a: row(1), b: row(2) });
    }));

  it.each(Object.entries({ write, read, found }))(
    'is a clear error outside a transaction (%s)',
    async (_, binding) => {
      const answer = await ask({ account: binding() }, { accountId: '1', name: 'zoe' });
      expect(answer).toEqual(internal(/^Cannot lock a row outside a transaction\. Start one/));
      expect(answer.error.name).toBe('ConfigurationError');
    },
  );

  // SQLite has no row locks, and no second connection to see them from.
  if (db.kind === 'sqlite') return;

  it.each(namings)(
    "'write' %s keeps readers and writers off that row until the commit",
    async (_, binding) => {
      await transaction(async (tx) => {
        const input = { accountId: '2', slug: 'yan', name: 'yan' };
        expect(await ask({ account: binding() }, input, tx)).toEqual({ account: row(2) });
        expect([await isFree(2, 'read'), await isFree(2, 'write')]).toEqual([false, false]);
        expect([await isFree(1), await isFree(3)]).toEqual([true, true]);
      });
      expect(await isFree(2)).toBe(true);
    },
  );

  it("'read' keeps writers off, and lets readers in", () =>
    transaction(async (tx) => {
      await ask({ a: read(), b: read() }, { aId: '1', bId: '2' }, tx);
      await ask({ account: entity(t.Account, { by: 'slug', lock: 'read' }) }, { slug: 'xia' }, tx);
      for (const id of [1, 2, 3])
        expect([await isFree(id, 'read'), await isFree(id, 'write')]).toEqual([true, false]);
    }));

  it('locks the rows of a list and no others', () =>
    transaction(async (tx) => {
      await ask({ all: list(write()), one: bySlug() }, { all: ['4', '1'], slug: 'yan' }, tx);
      const free = await Promise.all(rows.Account.map(({ id }) => isFree(id)));
      expect(free).toEqual([false, false, true, false, true]);
    }));

  it('says NOT_FOUND for a row that a policy hides, and on PostgreSQL does not lock it', () =>
    transaction(async (tx) => {
      const policies = [policy(t.Account, { where: db.where('Account', { tenantId: 1 }) })];
      const input = { aId: '5', slug: 'zoe' };
      expect(await ask({ a: write(), b: bySlug() }, input, tx, { policies })).toEqual(
        missing('aId'),
      );
      // InnoDB locks a row before it tests the conditions.
      expect(await isFree(5)).toBe(db.kind === 'postgres');
    }));

  /** What a call gives that had to wait for a transaction which changed account 1. */
  async function afterWaitingFor(changes, account) {
    let waiting;
    await transaction(async (other) => {
      await update(other, 1, changes);
      waiting = transaction((tx) =>
        ask({ account }, { accountId: '1', slug: 'zoe', name: 'zoe' }, tx),
      );
      await untilBlocked(db.observer);
    });
    return waiting;
  }

  it.each(namings)(
    '%s gives the row as the transaction that it waited for left it',
    async (_, binding) => {
      expect(await afterWaitingFor({ balance: 7 }, binding())).toEqual({ account: holding(7) });
    },
  );

  it('gives the relations as the transaction that it waited for left them', async () => {
    const account = entity(t.Account, { lock: 'write', relations: { branch: true } });
    expect(await afterWaitingFor({ branchId: 1 }, account)).toMatchObject({
      account: { branch: { code: 'west' } },
    });
  });

  it('keeps the writes and locks that its transaction made before it and beside it', async () => {
    const increment = `UPDATE ${tableNamed('Account').sqlName} SET balance = balance + 1 WHERE id = 2`;
    let balance = 100;
    await transaction(async (tx) => {
      await locks.hold(tx, ['Branch', { id: 1 }]);
      let isDone = false;
      const asking = ask({ account: bySlug() }, { slug: 'zoe' }, tx).finally(() => (isDone = true));
      // Each write adds to the last, so that none can be undone unseen.
      for (; !isDone; balance++) await db.orm.execute(increment, tx);
      expect(await asking).toEqual({ account: holding(100) });
      expect(await locks.isFree(['Branch', { id: 1 }])).toBe(false);
    });
    expect(await db.orm.findFirst('Account', { id: 2 })).toEqual(holding(balance));
  });

  if (!db.has('KeyLatin1')) return;
  it('says NOT_FOUND for a key that the column cannot hold', () =>
    transaction(async (tx) => {
      const all = list(entity(t.KeyLatin1, { lock: 'write' }));
      expect(await ask({ all }, { all: ['café', '😀'] }, tx)).toEqual(missing('all.1'));
    }));
}
