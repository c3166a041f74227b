import * as r from 'resolvent';
import { Comment, Post, row, useBlog } from '../support/blog.js';
import { databases } from '../support/databases.js';
import { hosts, invalid, malformed, overLimit } from '../support/hosts.js';

const { many } = r;

describe.each(databases)('many on %s', (kind) => {
  const db = useBlog(kind);

  describe.each(hosts)('in %s', (_, host) => {
    const ask = (x, input = {}, options = {}) => host.ask(db.registry(options), { x }, input);
    const ids = async (x, input = {}, options = {}) =>
      (await ask(x, input, options)).x.map(({ id }) => id);

    it('gives all the rows of a key, or none', async () => {
      const ofTenant = many(Post, { by: 'tenantId' });
      expect(await ids(ofTenant, { tenantId: 1 })).toEqual([1, 2, 3, 5]);
      for (const tenantId of [9, 2 ** 40]) expect(await ids(ofTenant, { tenantId })).toEqual([]);
      expect(await ask(ofTenant, { tenantId: '1abc' })).toEqual(malformed('tenantId'));
      expect(
        await ids(many(Post, { withDeleted: true, order: { title: 'DESC' }, take: 3 })),
      ).toEqual([2, 3, 6]);
    });

    it('counts for `take` the rows that meet every `where`, and then leaves out what `authorize` denies', async () => {
      const latest = many(Post, { order: { id: 'DESC' }, take: 2 });
      const under = (rules) => ({ policies: [r.policy(Post, rules)] });
      expect(await ids(latest, {}, under({ where: () => ({ tenantId: 1 }) }))).toEqual([5, 3]);
      expect(
        await ids(
          latest,
          {},
          under({ authorize: ({ entity }) => entity.tenantId === 1, onDenied: 'FORBIDDEN' }),
        ),
      ).toEqual([5]);
      expect(
        await ids(latest, {}, under({ authorize: () => false, onDenied: 'FORBIDDEN' })),
      ).toEqual([]);
    });

    it('takes the number of rows from the call', async () => {
      const page = many(Post, { take: ({ input }) => input.first });
      expect(await ids(page, { first: 0 })).toEqual([]);
      for (const first of [-1, 1.5, '2']) expect(await ask(page, { first })).toEqual(invalid());
      expect(db.statements).toEqual([]);
      expect(await ids(page, { first: 2 })).toEqual([1, 2]);
      for (const first of [undefined, 2 ** 31, Number.MAX_SAFE_INTEGER])
        expect(await ids(page, { first })).toEqual([1, 2, 3, 4, 5]);
    });

    it.each([true, 'across-requests'])(
      'gives each call of a batch (%s) its own number of rows',
      async (batch) => {
        const registry = db.registry({
          batch,
          policies: [
            r.policy(Post, {
              where: ({ input }) => ({ tenantId: input.tenant }),
              authorize: ({ entity }) => !entity.secret,
            }),
            r.policy(Comment, { authorize: ({ entity }) => entity.id !== 3, inRelations: true }),
          ],
        });
        const x = many(Post, {
          by: { author: 'author' },
          select: { id: true, comments: { id: true } },
          relations: { comments: true },
          order: { id: 'DESC' },
          take: ({ input }) => input.first,
        });
        const inputs = [1, 2].flatMap((tenant) =>
          [1, 2].flatMap((author) =>
            [1, 2, 2 ** 53 - 1].map((first) => ({ tenant, author, first })),
          ),
        );
        // No statement orders a loaded collection, here or in `findOne`.
        const sorted = (answers) => {
          for (const { comments } of answers.flatMap(({ x }) => x))
            comments.sort((a, b) => a.id - b.id);
          return answers;
        };
        const alone = [];
        for (const input of inputs) alone.push(await host.ask(registry, { x }, input));
        expect(alone[1]).toEqual({
          x: [
            { id: 5, comments: [] },
            { id: 2, comments: [{ id: 5 }] },
          ],
        });
        expect(sorted(await host.askAll(registry, { x }, inputs))).toEqual(sorted(alone));
        const plan = registry.plan({ x });
        expect(
          sorted(await Promise.all(inputs.map((input) => plan.run({ input, ctx: {} })))),
        ).toEqual(alone);
      },
    );

    it('has a parent, and is never taken for one', async () => {
      const bindings = {
        all: many(Post),
        some: r.firstOf(many(Post, { by: 'topic' }), many(Post)),
        article: r.optional(r.entity(Post, { from: 'postId' })),
        comments: many(Comment, { parent: 'post' }),
      };
      expect((await host.ask(db.registry(), bindings, { postId: 2 })).comments).toEqual([
        row(3),
        row(5),
      ]);
      expect((await host.ask(db.registry(), bindings, {})).comments).toEqual([]);
    });

    it("bounds the rows of a call, a list's repeated keys included", async () => {
      const limited = { limits: { rows: 4 } };
      const ofPost = r.list(many(Comment, { by: { post: 'postId' } }));
      expect(await ids(many(Post, { by: 'tenantId' }), { tenantId: 1 }, limited)).toHaveLength(4);
      expect(await ask(many(Post), {}, limited)).toEqual(overLimit());
      expect((await ask(ofPost, { x: [1, 2] }, limited)).x).toEqual([
        [row(1), row(2)],
        [row(3), row(5)],
      ]);
      expect(await ask(ofPost, { x: [1, 1, 1] }, limited)).toEqual(overLimit());
    });
  });

  it.each([
    [{ order: { idd: 'ASC' } }, 'Did you mean "id"?'],
    [{ order: { id: 'UP' } }, `"order" must give each column 'ASC' or 'DESC'`],
    [{ order: { author: { email: 'ASC' } } }, 'Post.author.email is not a column of its own'],
    [{ take: -1 }, '"take" must be a whole number'],
    [{ from: 'id' }, 'it has "from" and no "by"'],
    [{ by: r.matching() }, 'many() does not take matching()'],
    [{ lock: 'write' }, 'there is no option "lock"'],
  ])('reports the mistake in %j', async (options, text) => {
    const registry = db.registry();
    registry.plan({ x: many(Post, options as never) });
    await expect(registry.check()).rejects.toThrow(text);
  });
});
