import * as r from 'resolvent';
import { hosts, missing } from '../../support/hosts.js';
import type { StoreDatabase } from '../support/database.js';
import { holding, range, row } from '../support/matchers.js';
import { rows } from '../support/rows.js';

export function describeAcrossRequests(db: StoreDatabase) {
  const t = db.targets;
  const registry = (more = {}) => db.registry({ batch: 'across-requests', ...more });
  const settle = (running: Promise<unknown>) => running.catch((error) => error);

  it.each(hosts)(
    'shares a statement among the requests of %s, and each fails alone',
    async (_, host) => {
      const shared = registry();
      const answers = await Promise.all(
        [1, 99, 1, 2].map((postId) => host.ask(shared, { post: t.Post }, { postId }, {})),
      );
      expect(answers).toEqual([
        { post: row(1) },
        missing('postId'),
        { post: row(1) },
        { post: row(2) },
      ]);
      expect(answers[0].post).not.toBe(answers[2].post);
      expect(db.reads()).toHaveLength(1);
    },
  );

  it('gives each of 50 tenants its own row and no other, in one statement', () => {
    const tenants = range(50, 1000);
    const posts = tenants.map((id) => ({ ...rows.Post[0], id, slug: `p${id}`, tenantId: id }));
    const where = db.where('Post', ({ ctx }) => ({ tenantId: ctx.tenantId }));
    return db.withRows('Post', posts, async () => {
      const plan = registry({ policies: [r.policy(t.Post, { where })] }).plan({ post: t.Post });
      const ask = (tenantId, id) => settle(plan.run({ input: { id }, ctx: { tenantId } }));
      const answers = await Promise.all(tenants.flatMap((id) => [ask(id, id), ask(id + 1, id)]));
      expect(answers).toMatchObject(
        tenants.flatMap((id) => [{ post: { id } }, { reason: 'missing' }]),
      );
      expect(db.reads()).toHaveLength(1);
    });
  });

  it('lets a caller read its own write while an earlier statement is on its way', async () => {
    const plan = registry().plan({ account: t.Account });
    const read = () => plan.run({ input: { id: 1 }, ctx: {} });
    for (const balance of [1, 2, 3, 100]) {
      const earlier = read();
      await db.orm.execute(db.sql.update('Account', { id: 1 }, { balance }));
      expect(await read()).toEqual({ account: holding(balance) });
      await earlier;
    }
  });

  // SQLite may have one connection, on which everybody sees the transaction.
  if (db.kind === 'sqlite') return;

  it("never shows a transaction's rows to a request beside it", () =>
    db.orm.transaction(async (tx) => {
      const plan = registry().plan({ account: t.Account });
      const setBalance = (balance) =>
        db.orm.execute(db.sql.update('Account', { id: 1 }, { balance }), tx);
      await setBalance(7);
      const answers = await Promise.all(
        [{ tx }, {}, { tx }].map((ctx) => plan.run({ input: { id: 1 }, ctx })),
      );
      await setBalance(100);
      expect(answers).toEqual([7, 100, 7].map((balance) => ({ account: holding(balance) })));
    }));
}
