import { AsyncLocalStorage } from 'node:async_hooks';
import fc from 'fast-check';
import * as r from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import { In } from 'typeorm';
import { Comment, Post, row, useBlog } from '../support/blog.js';
import { databases } from '../support/databases.js';
import { runs } from '../support/properties.js';

describe.each(databases)("batch: 'across-requests' on %s", (kind) => {
  const db = useBlog(kind);
  const planOf = (bindings, options = {}) =>
    db.registry({ batch: 'across-requests', ...options }).plan(bindings);
  const ask = (plan, input, ctx = {}) => plan.run({ input, ctx }).catch((error) => error);
  const byTenant = r.policy(Post, { where: ({ ctx }) => ({ tenantId: ctx.tenantId }) });

  it('shares a statement among the requests of one turn, and no object', async () => {
    const plan = planOf({ post: Post });
    // Each arrives in a callback of its own, as requests on different sockets do.
    const arrive = (id) => new Promise((resolve) => setImmediate(() => resolve(ask(plan, { id }))));
    const [a, b, c] = (await Promise.all([1, 1, 9].map(arrive))) as Record<string, Post>[];
    expect([a, b, c.reason]).toEqual([{ post: row(1) }, { post: row(1) }, 'missing']);
    expect(a.post).not.toBe(b.post);
    expect(a.post.createdAt).not.toBe(b.post.createdAt);
    expect(db.statements).toHaveLength(1);
  });

  it('shares it among tenants, and gives each only its own rows', async () => {
    const plan = planOf({ post: Post }, { policies: [byTenant] });
    const answers = await Promise.all(
      [
        [1, 1],
        [1, 2],
        [4, 1],
        [4, 2],
      ].map(([id, tenantId]) => ask(plan, { id }, { tenantId })),
    );
    expect(answers.map(({ post }) => post?.id)).toEqual([1, undefined, undefined, 4]);
    expect(db.statements).toHaveLength(1);
  });

  it('answers every request as it would have alone', async () => {
    const policies = [
      r.policy(Post, {
        where: ({ ctx }) =>
          [
            { tenantId: ctx.tenantId },
            { tenantId: ctx.tenantId, id: In(ctx.ids) },
            { id: ctx.tenantId },
            {},
          ][ctx.form],
        authorize: ({ entity, ctx }) => ctx.isAdmin || !entity.secret,
      }),
    ];
    const bindings = [
      Post,
      r.entity(Post, { by: 'title' }),
      r.many(Post, { by: 'title', take: ({ ctx }) => ctx.form + 1 }),
    ];
    const [together, alone] = ['across-requests', false].map((batch) => {
      const registry = db.registry({ batch, policies });
      return bindings.map((x) => registry.plan({ x }));
    });
    const request = fc.record({
      binding: fc.nat(2),
      input: fc.record({
        id: fc.integer({ min: 1, max: 7 }),
        title: fc.constantFrom('Twin', 'twin', 'Post 4', 'none'),
      }),
      ctx: fc.record({
        tenantId: fc.constantFrom(1, 2, 3, '1', '1abc'),
        ids: fc.subarray([1, 2, 3, 4]),
        form: fc.nat(3),
        isAdmin: fc.boolean(),
      }),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(request, { minLength: 10, maxLength: 30 }), async (requests) => {
        const answers = (plans) =>
          Promise.all(requests.map(({ binding, input, ctx }) => ask(plans[binding], input, ctx)));
        const lone = await answers(alone);
        expect(
          lone.filter((answer) => answer instanceof Error && !r.isResolveError(answer)),
        ).toEqual([]);
        expect(await answers(together)).toEqual(lone);
      }),
      runs(15),
    );
  });

  it('sends a huge request apart from the small ones', async () => {
    const registry = db.registry({ batch: 'across-requests' });
    const [one, list] = [
      registry.plan({ x: Post }),
      registry.plan({ x: r.list(Post, { onMissing: 'skip' }) }),
    ];
    const all = registry.plan({ x: r.many(Comment) });
    await Promise.all([
      ask(one, { id: 1 }),
      ask(list, { x: [...Array(500).keys()] }),
      ask(one, { id: 2 }),
      ask(all, {}),
      ask(all, {}),
    ]);
    expect(db.statements).toHaveLength(4);
  });

  it('never joins a statement that has been sent, and keeps connections apart', async () => {
    const plan = planOf({ post: Post });
    const first = ask(plan, { id: 1 });
    await new Promise(setImmediate).then(() => new Promise(setImmediate));
    await Promise.all([first, ask(plan, { id: 1 })]);
    expect(db.statements.splice(0)).toHaveLength(2);

    const inTransaction = planOf(
      { post: Post },
      { store: typeormStore(db.dataSource, { manager: ({ ctx }) => ctx.tx }) },
    );
    await db.dataSource.transaction((tx) =>
      Promise.all([{ tx }, {}].map((ctx) => ask(inTransaction, { id: 1 }, ctx))),
    );
    expect(db.statements.filter((sql) => sql.startsWith('SELECT'))).toHaveLength(2);
  });

  it("runs each request's callbacks in its own async context", async () => {
    const storage = new AsyncLocalStorage<string>();
    const seen = [];
    const message = () => storage.getStore();
    const plain = planOf({ post: r.entity(Post, { message }) });
    const tested = planOf({
      post: r.entity(Post, {
        authorize: ({ ctx }) => seen.push([ctx.name, storage.getStore()]) > 0,
      }),
    });
    const names = ['a', 'b', 'c'];
    const each = (plan, id) =>
      Promise.all(names.map((name) => storage.run(name, () => ask(plan, { id }, { name }))));
    expect((await each(plain, 9)).map(({ message }) => message)).toEqual(names);
    await each(tested, 1);
    expect(seen).toEqual(names.map((name) => [name, name]));
  });

  it('gives each request an error of its own when the statement fails', async () => {
    const store = typeormStore(db.dataSource);
    const cause = new Error('down');
    const connection = { load: () => Promise.reject(new r.StoreError(cause)) };
    const plan = planOf({ post: Post }, { store: { ...store, connect: () => connection } });
    const [a, b] = await Promise.all([1, 2].map((id) => ask(plan, { id })));
    expect([a.cause, b.cause]).toEqual([cause, cause]);
    expect(a).not.toBe(b);
  });
});
