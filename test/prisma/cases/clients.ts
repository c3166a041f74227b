import { AsyncLocalStorage } from 'node:async_hooks';
import { entity, policy } from 'resolvent';
import { idsIn, type Blog } from '../support/blog.js';

export function describeClients(blog: Blog) {
  const byId = () => entity(blog.prisma.post, { from: 'key' });
  const scopedBy = (more: () => object) =>
    blog.prisma.$extends({
      query: {
        post: {
          findMany: ({ args, query }) => query({ ...args, where: { ...args.where, ...more() } }),
        },
      },
    });

  it("never scope one request's lookup by the async context of another", async () => {
    const author = new AsyncLocalStorage<number>();
    const askAs = async (client) => {
      const registry = blog.registry(client, { batch: 'across-requests' });
      const answers = [1, 2].map((id) => author.run(id, () => blog.ask(byId(), [1, 3], registry)));
      return [idsIn(await Promise.all(answers)), blog.reads()];
    };
    expect(await askAs(scopedBy(() => ({ authorId: author.getStore() })))).toEqual([
      [
        [1, 'missing'],
        ['missing', 3],
      ],
      2,
    ]);
    const findMany = (args) =>
      blog.prisma.post.findMany({ ...args, where: { ...args.where, authorId: author.getStore() } });
    expect(await askAs(blog.prisma.$extends({ model: { post: { findMany } } }))).toEqual([
      [
        [1, 'missing'],
        ['missing', 3],
      ],
      2,
    ]);
    expect(await askAs(blog.prisma.$extends({ result: {} }))).toEqual([
      [
        [1, 3],
        [1, 3],
      ],
      1,
    ]);
  });

  it('cannot replace the key with a field of an extension', async () => {
    const registry = blog.registry(scopedBy(() => ({ id: 2 })));
    expect(await blog.ask(byId(), [1], registry)).toEqual(['missing']);
  });

  it("pass on an extension's own error, and hide Prisma's", async () => {
    const refusal = new Error('Sign in first.');
    const refusing = scopedBy(() => {
      throw refusal;
    });
    expect((await blog.ask(byId(), [1], blog.registry(refusing)))[0]).toBe(refusal);

    const hidden = { name: 'StoreError', message: 'A lookup failed on the server.' };
    expect(await blog.ask(byId(), [1], blog.registry(scopedBy(() => ({ x: 1 }))))).toMatchObject([
      hidden,
    ]);
    const find = ({ repository }) => repository.findFirst({ where: { x: 1 } });
    expect(await blog.ask(entity(blog.prisma.post, { find }), [1])).toMatchObject([hidden]);
  });

  it('are under the same policy, whether plain, extended or of a transaction', async () => {
    const extended = blog.prisma.$extends({ result: {} });
    const policies = [policy(extended.post, { where: () => ({ rank: 1 }) })];
    const registry = blog.registry(blog.prisma, { policies });
    await blog.prisma.$transaction(async (tx) => {
      for (const { post } of [blog.prisma, extended, tx]) {
        const found = await blog.ask(entity(post, { from: 'key' }), [1, 2], registry, { tx });
        expect(idsIn(found)).toEqual([1, 'missing']);
      }
    });
  });

  it('may be a proxy for the current transaction, which no other request then shares', async () => {
    const current = new AsyncLocalStorage<object>();
    const client = () => current.getStore() ?? blog.prisma;
    const proxy = new Proxy(
      {},
      { get: (_, name) => client()[name], has: (_, name) => name in client() },
    );
    const registry = blog.registry(proxy, { batch: 'across-requests' });
    const rollback = new Error('Roll back.');
    const work = blog.prisma.$transaction(async (tx) => {
      await tx.post.create({ data: { id: 1000, title: 'x' } });
      const inside = current.run(tx, () => blog.ask(byId(), [1000], registry));
      const outside = blog.ask(byId(), [1000], registry);
      // libsql holds every other statement back while a transaction is open.
      const answers =
        blog.kind === 'sqlite' ? [await inside, ['missing']] : [await inside, await outside];
      expect(idsIn(answers)).toEqual([[1000], ['missing']]);
      throw Object.assign(rollback, { outside });
    });
    await expect(work).rejects.toBe(rollback);
    expect(await rollback['outside']).toEqual(['missing']);
  });

  it('check a subscription again on the client that its ended transaction came from, and on no other', async () => {
    const plan = blog.registry().plan({ post: blog.prisma.post });
    const recheck = async (client) => {
      let tx;
      await client.$transaction(async (own) => void (tx = own));
      return plan.run({ input: { id: 1 }, ctx: { tx }, operation: 'subscription', recheck: true });
    };
    expect((await recheck(blog.prisma)).post.id).toBe(1);
    for (const other of [blog.orm.connect(), scopedBy(() => ({ authorId: 2 }))])
      await expect(recheck(other)).rejects.toThrow('the transaction that opened it has ended');
  });
}
