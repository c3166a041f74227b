import { entity, list, policy } from 'resolvent';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import { Account, accounts, Branch, entities, holding, registryOn, seed } from '../support/bank.js';
import { Comment, Contract, Document, Note, Post, useBlog, Village } from '../support/blog.js';
import { databases, describeOnServers, servers, useDatabase } from '../support/databases.js';
import { hosts, internal, missing } from '../support/hosts.js';
import { canLock, hold, untilBlocked } from '../support/locks.js';

const write = entity(Account, { lock: 'write' });
const read = entity(Account, { lock: 'read' });
const bySlug = entity(Account, { by: 'slug', lock: 'write' });
const found = entity(Account, {
  from: 'name',
  find: ({ repository, value }) => repository.findOneBy({ slug: value }),
  lock: 'write',
});

describe.each(databases)('lock on %s', (kind) => {
  const db = useDatabase(kind, { entities });
  beforeEach(() => seed(db.dataSource));

  describe.each(hosts)('in %s', (_, host) => {
    const ask = (bindings, input, tx?, more?) =>
      host.ask(registryOn(db.dataSource, more), bindings, input, { tx }, 'mutation');
    const isFree = (id, mode?) => canLock(db.dataSource, Account, { id }, mode);

    it('gives the entity that a lookup with no lock gives', () =>
      db.dataSource.transaction(async (tx) => {
        const options = { by: 'slug', relations: { branch: { accounts: true } } } as const;
        const { plain, locked } = await ask(
          {
            plain: entity(Account, options),
            locked: entity(Account, { ...options, lock: 'write' }),
          },
          { slug: 'yan' },
          tx,
        );
        for (const { branch } of [plain, locked]) branch.accounts.sort((a, b) => a.id - b.id);
        expect(locked).toMatchObject({ id: 2, branch: { accounts: [{ id: 2 }, { id: 3 }] } });
        expect(locked).toStrictEqual(plain);
      }));

    it('says NOT_FOUND for a miss, and leaves the transaction usable', () =>
      db.dataSource.transaction(async (tx) => {
        const bindings = { a: write, b: bySlug };
        expect(await ask(bindings, { aId: '99', slug: 'zoe' }, tx)).toEqual(missing('aId'));
        expect(await ask(bindings, { aId: '1', slug: 'nobody' }, tx)).toEqual(missing('slug'));
        expect(await tx.count(Account)).toBe(accounts.length);
      }));

    it.each([
      ['write', write],
      ['read', read],
      ['find', found],
    ])('is a clear error outside a transaction (%s)', async (_, account) => {
      const answer = await ask({ account }, { accountId: '1', name: 'zoe' });
      expect(answer).toEqual(internal(/^Cannot lock a row outside a transaction\. Start one/));
      expect(answer.error.name).toBe('ConfigurationError');
    });

    it('is the same error on a query runner before its transaction and after it', async () => {
      const runner = db.dataSource.createQueryRunner();
      const askOnRunner = () => ask({ account: write }, { accountId: '1' }, runner.manager);
      expect(await askOnRunner()).toEqual(internal(/outside a transaction/));
      await runner.startTransaction();
      expect(await askOnRunner()).toEqual({ account: holding(100) });
      await runner.commitTransaction();
      expect(await askOnRunner()).toEqual(internal(/outside a transaction/));
      await runner.release();
    });

    // SQLite has no row locks, and no second connection to see them from.
    if (kind === 'sqlite') return;

    it.each([
      ['by id', write],
      ['by slug', bySlug],
      ['with find', found],
    ])("'write' %s keeps readers and writers off that row until the commit", async (_, account) => {
      await db.dataSource.transaction(async (tx) => {
        const input = { accountId: '2', slug: 'yan', name: 'yan' };
        expect(await ask({ account }, input, tx)).toMatchObject({ account: { id: 2 } });
        expect([await isFree(2, 'read'), await isFree(2, 'write')]).toEqual([false, false]);
        expect([await isFree(1), await isFree(3)]).toEqual([true, true]);
      });
      expect(await isFree(2)).toBe(true);
    });

    it("'read' keeps writers off, and lets readers in", () =>
      db.dataSource.transaction(async (tx) => {
        await ask({ a: read, b: read }, { aId: '1', bId: '2' }, tx);
        await ask({ account: entity(Account, { by: 'slug', lock: 'read' }) }, { slug: 'xia' }, tx);
        for (const id of [1, 2, 3])
          expect([await isFree(id, 'read'), await isFree(id, 'write')]).toEqual([true, false]);
      }));

    it('locks the rows of a list and no others', () =>
      db.dataSource.transaction(async (tx) => {
        await ask({ all: list(write), one: bySlug }, { all: ['4', '1'], slug: 'yan' }, tx);
        const free = await Promise.all(accounts.map(({ id }) => isFree(id)));
        expect(free).toEqual([false, false, true, false, true]);
      }));

    it('says NOT_FOUND for a row that a policy hides, and on PostgreSQL does not lock it', () =>
      db.dataSource.transaction(async (tx) => {
        const policies = [policy(Account, { where: () => ({ tenantId: 1 }) })];
        const input = { aId: '5', slug: 'zoe' };
        expect(await ask({ a: write, b: bySlug }, input, tx, { policies })).toEqual(missing('aId'));
        // InnoDB locks a row before it tests the conditions.
        expect(await isFree(5)).toBe(kind === 'postgres');
      }));

    it.each([
      ['by id', write],
      ['by slug', bySlug],
      ['with find', found],
    ])('%s gives the row as the transaction that it waited for left it', async (_, account) => {
      let waiting;
      await db.dataSource.transaction(async (other) => {
        await other.update(Account, 1, { balance: 7 });
        const input = { accountId: '1', slug: 'zoe', name: 'zoe' };
        waiting = db.dataSource.transaction((tx) => ask({ account }, input, tx));
        await untilBlocked(db.dataSource);
      });
      expect(await waiting).toEqual({ account: holding(7) });
    });

    it('gives the relations as the transaction that it waited for left them', async () => {
      const account = entity(Account, { lock: 'write', relations: { branch: true } });
      let waiting;
      await db.dataSource.transaction(async (other) => {
        await other.update(Account, 1, { branch: { id: 1 } });
        waiting = db.dataSource.transaction((tx) => ask({ account }, { accountId: '1' }, tx));
        await untilBlocked(db.dataSource);
      });
      expect(await waiting).toMatchObject({ account: { branch: { code: 'west' } } });
    });

    // `save` writes only what differs from a plain read, which an early snapshot would make stale.
    it('lets `save` restore the value that the row had before the wait', async () => {
      let waiting;
      await db.dataSource.transaction(async (other) => {
        await other.update(Account, 1, { balance: 101 });
        waiting = db.dataSource.transaction(async (tx) => {
          const { account } = await ask({ account: bySlug }, { slug: 'zoe' }, tx);
          account.balance -= 1;
          await tx.save(account);
        });
        await untilBlocked(db.dataSource);
      });
      await waiting;
      expect(await db.dataSource.manager.findOneBy(Account, { id: 1 })).toEqual(holding(100));
    });

    it('keeps the writes and locks that its transaction made before it and beside it', async () => {
      await db.dataSource.transaction(async (tx) => {
        await hold(tx, Branch, { id: 1 });
        let isDone = false;
        const asking = ask({ account: bySlug }, { slug: 'zoe' }, tx).finally(() => (isDone = true));
        let writes = 0;
        for (; !isDone; writes++) await tx.increment(Account, { id: 2 }, 'balance', 1);
        expect(await asking).toEqual({ account: holding(100) });
        expect(await tx.findOneBy(Account, { id: 2 })).toEqual(holding(100 + writes));
        expect(await canLock(db.dataSource, Branch, { id: 1 })).toBe(false);
      });
    });
  });
});

describeOnServers('lock with other mappings on %s', (kind) => {
  const db = useBlog(kind);
  const inDistrict = { slug: 'a', district: { province: { slug: 'b' } } };

  it.each<[string, unknown, object, object, number]>([
    ['a subclass', Contract, { from: 'a' }, { a: 2 }, 2],
    ['an EntitySchema', Note, { by: 'body', from: 'a' }, { a: 'theirs' }, 2],
    ['collections', Post, { from: 'a', relations: ['tags', 'comments'] }, { a: 1 }, 1],
    ['empty collections', Post, { from: 'a', relations: ['tags', 'comments'] }, { a: 5 }, 5],
    ['a key in a collection', Post, { by: { tags: { code: 'a' } } }, { a: 'news' }, 1],
    [
      'a key two relations away',
      Village,
      { by: inDistrict },
      { a: 'ivankivtsi', b: 'vinnytska' },
      2,
    ],
    ['an embedded key', Village, { by: { address: { zip: 'a' } } }, { a: '22101' }, 3],
    ['a soft-deleted row', Post, { by: 'slug', from: 'a', withDeleted: true }, { a: 'deleted' }, 6],
    ['a selection', Comment, { by: 'text', from: 'a', select: ['text'] }, { a: 'Comment 3' }, 3],
  ])('locks and gives the usual entity for %s', async (_, type, options, input, id) => {
    const run = (more, tx?) =>
      registryOn(db.dataSource)
        .plan({
          row: entity(type as never, { ...options, ...more }),
          document: entity(Document, more),
        })
        .run({ input: { ...input, documentId: 3 }, ctx: { tx } });
    const plain = await run({});
    await db.dataSource.transaction(async (tx) => {
      expect(await run({ lock: 'write' }, tx)).toStrictEqual(plain);
      expect(await canLock(db.dataSource, type, { id })).toBe(false);
      expect(await canLock(db.dataSource, Document, { id: 3 })).toBe(false);
    });
  });
});

@Entity()
class Voucher {
  @PrimaryColumn('varchar', { charset: 'latin1' }) code: string;
  @Column('int') balance: number;
}

if (servers.includes('mysql')) {
  describe('lock on a latin1 key of mysql', () => {
    const db = useDatabase('mysql', { entities: [Voucher] }, ({ manager }) =>
      manager.insert(Voucher, { code: 'é', balance: 1 }),
    );

    it.each(hosts)('says NOT_FOUND for a key that the column cannot hold, in %s', (_, host) =>
      db.dataSource.transaction(async (tx) => {
        const bindings = { all: list(entity(Voucher, { lock: 'write' })) };
        const answer = await host.ask(
          registryOn(db.dataSource),
          bindings,
          { all: ['é', '😀'] },
          { tx },
        );
        expect(answer).toEqual(missing('all.1'));
      }),
    );
  });
}
