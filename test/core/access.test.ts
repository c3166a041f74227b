import * as r from 'resolvent';
import { In, IsNull, Like, MoreThan, Not, Raw } from 'typeorm';
import {
  Comment,
  Contract,
  Daily,
  Document,
  Note,
  Post,
  row,
  useBlog,
  User,
} from '../support/blog.js';
import { ambiguous, everywhere, forbidden, internal, missing } from '../support/hosts.js';

const { entity, policy } = r;
const byTenant = { where: ({ ctx }) => ({ tenantId: ctx.tenantId }) };
const notSecret = { authorize: ({ entity }) => !entity.secret };

describe.each(everywhere)('access on %s in %s', (kind, _, host) => {
  const db = useBlog(kind);
  const under =
    (policies, more = {}) =>
    (bindings, input, ctx: object = { tenantId: 1 }) =>
      host.ask(db.registry({ policies, ...more }), bindings, input, ctx);
  const ask = under([]);
  const idsWhere = async (where, policies = []) => {
    const { posts } = await under(policies)(
      { posts: r.list(entity(Post, { where }), { onMissing: 'skip' }) },
      { posts: [1, 2, 3, 4, 5] },
    );
    return posts.map(({ id }) => id);
  };

  describe('parent', () => {
    const comment = entity(Comment, { parent: 'post' });

    it("finds only the parent's own rows, whichever is declared first", async () => {
      for (const bindings of [
        { post: Post, comment },
        { comment, post: Post },
      ]) {
        expect(await ask(bindings, { postId: 2, commentId: 3 })).toEqual({
          post: row(2),
          comment: row(3),
        });
        expect(await ask(bindings, { postId: 1, commentId: 3 })).toEqual(missing('commentId'));
        expect(await ask(bindings, { postId: 99, commentId: 3 })).toEqual(missing('postId'));
      }
    });

    it('holds in a list, in a shape and for `find`', async () => {
      const found = entity(Comment, {
        parent: 'post',
        find: ({ repository }) => repository.findOneBy({ id: 3 }),
      });
      const cases = [
        [r.list(comment), [3], 'x.0'],
        [r.shape({ comment }), { commentId: 3 }, 'x.commentId'],
      ] as const;
      for (const [binding, x, input] of cases) {
        expect(await ask({ post: Post, x: binding }, { postId: 2, x })).toHaveProperty('x');
        expect(await ask({ post: Post, x: binding }, { postId: 1, x })).toEqual(missing(input));
      }
      expect(await ask({ post: Post, found }, { postId: 2 })).toMatchObject({ found: row(3) });
      expect(await ask({ post: Post, found }, { postId: 1 })).toEqual(missing());
    });

    it('is not dropped when the parent is optional and absent', async () => {
      expect(await ask({ post: r.optional(Post), comment }, { commentId: 3 })).toEqual(
        missing('commentId'),
      );
    });

    it('works with a parent whose key is not selected, and with the signed-in user', async () => {
      const post = entity(Post, { select: { title: true } });
      expect(await ask({ post, comment }, { postId: 2, commentId: 3 })).toEqual({
        post: { title: 'Twin' },
        comment: row(3),
      });
      const bindings = { me: r.currentUser(User), post: entity(Post, { parent: 'author' }) };
      expect(await ask(bindings, { postId: 3 }, { user: { id: 2 } })).toMatchObject({
        post: row(3),
      });
      expect(await ask(bindings, { postId: 3 }, { user: { id: 1 } })).toEqual(missing('postId'));
    });
  });

  describe('where', () => {
    it("takes TypeORM's criteria: operators, alternatives, relations and entities", async () => {
      expect(
        await idsWhere(async ({ ctx }) => ({ tenantId: ctx.tenantId, secret: false })),
      ).toEqual([1, 2, 5]);
      expect(await idsWhere(() => ({}))).toEqual([1, 2, 3, 4, 5]);
      expect(await idsWhere(() => [{ topic: IsNull() }, { topic: Like('r%') }])).toEqual([1, 3]);
      expect(await idsWhere(() => ({ id: MoreThan(1), topic: Not(In(['go'])) }))).toEqual([5]);
      expect(await idsWhere(() => ({ author: { email: 'user2@example.com' } }))).toEqual([3, 4]);
      expect(
        await idsWhere(() => ({ author: Object.assign(new User(), { id: 2, email: null }) })),
      ).toEqual([3, 4]);
      expect(await idsWhere(() => ({ author: In([2]) }))).toEqual([3, 4]);
      expect(await idsWhere(() => ({ tags: { code: In(['news', 'tech']) } }))).toEqual([1]);
    });

    it('matches nothing for an empty list of alternatives or of values', async () => {
      expect(await idsWhere(() => [])).toEqual([]);
      expect(await idsWhere(() => ({ tenantId: In([]) }))).toEqual([]);
    });

    it("reads a criterion by its column's type, since it may be a client's", async () => {
      for (const tenantId of ['1abc', true, 2 ** 40, In(['1abc', 'x'])])
        expect(await idsWhere(() => ({ tenantId }))).toEqual([]);
      expect(await idsWhere(() => ({ tenantId: '2' }))).toEqual([4]);
    });

    it.each([
      ['undefined', { tenantId: undefined }],
      ['null', { tenantId: null }],
      ['undefined in an alternative', [{ tenantId: 1 }, { tenantId: undefined }]],
      ['undefined in a relation', { author: { id: undefined } }],
      ['undefined in an operator', { tenantId: Not(undefined) }],
      ['undefined in a list', { tenantId: In([1, undefined]) }],
      ['an empty relation', { author: {} }],
      ['a bare key for a relation', { author: 2 }],
      ['an entity with no key', { author: new User() }],
      ['a misspelt property', { tenant: 1 }],
      ['nothing', undefined],
    ])('is an internal error, and no unscoped row, when it gives %s', async (_, criteria) => {
      expect(
        await under([policy(Post, { where: () => criteria as never })])(
          { post: Post },
          { postId: 4 },
        ),
      ).toEqual(internal(/a "where" gave/));
      expect(db.statements).toEqual([]);
    });

    it('joins the key, the binding and each policy with AND, also on one column', async () => {
      const only = (id) => () => ({ id: Raw((column) => `${column} <> :id`, { id }) });
      expect(
        await idsWhere(only(1), [policy(Post, { where: only(2) }), policy(Post, byTenant)]),
      ).toEqual([3, 5]);
      expect(await idsWhere(() => ({ tenantId: 2 }), [policy(Post, byTenant)])).toEqual([]);
      expect(
        await idsWhere(
          () => ({ tags: { code: 'news' } }),
          [policy(Post, { where: () => ({ tags: { code: 'tech' } }) })],
        ),
      ).toEqual([1]);
    });

    it('does not count a soft-deleted row of a relation, even `withDeleted`, though a parent does', async () => {
      await db.dataSource.manager.save(Comment, {
        id: 60,
        text: 'x',
        createdAt: new Date(),
        post: { id: 6 },
      });
      const comment = entity(Comment, { where: () => ({ post: { id: 6 } }) });
      expect(await ask({ comment }, { commentId: 60 })).toEqual(missing('commentId'));

      const guarded = under([policy(Comment, { where: () => ({ post: { tenantId: 1 } }) })]);
      const restoring = entity(Comment, { withDeleted: true, relations: { post: true } });
      expect(await guarded({ comment: restoring }, { commentId: 60 })).toEqual(
        missing('commentId'),
      );
      expect(await guarded({ comment: restoring }, { commentId: 1 })).toEqual({ comment: row(1) });

      const bindings = {
        post: entity(Post, { withDeleted: true }),
        comment: entity(Comment, { parent: 'post' }),
      };
      expect(await ask(bindings, { postId: 6, commentId: 60 })).toEqual({
        post: row(6),
        comment: row(60),
      });
    });

    it('is asked once for a whole list', async () => {
      const where = jest.fn(() => ({}));
      await idsWhere(where);
      expect(where).toHaveBeenCalledTimes(1);
    });
  });

  describe('authorize', () => {
    it('makes a denied, an out-of-scope and a missing row look the same', async () => {
      const guarded = under([policy(Post, { ...byTenant, ...notSecret })]);
      const answers = [];
      for (const postId of ['3', '4', '9'])
        answers.push(
          JSON.stringify(await guarded({ post: Post }, { postId })).replace(postId, 'N'),
        );
      expect(answers[0]).toContain('"reason":"missing"');
      expect(new Set(answers).size).toBe(1);
    });

    it('says FORBIDDEN with `onDenied`, for a denied row only', async () => {
      const post = entity(Post, { ...notSecret, ...byTenant, onDenied: 'FORBIDDEN' });
      expect(await ask({ post }, { postId: 3 })).toEqual(forbidden('postId'));
      expect(await ask({ post }, { postId: 4 })).toEqual(missing('postId'));
      expect(
        await under([policy(Post, { ...notSecret, onDenied: 'FORBIDDEN' })])(
          { post: Post },
          { postId: 3 },
        ),
      ).toEqual(forbidden('postId'));
    });

    it('takes only true for yes', async () => {
      expect(
        await ask({ post: entity(Post, { authorize: async () => true }) }, { postId: 1 }),
      ).toEqual({ post: row(1) });
      expect(
        await ask({ post: entity(Post, { authorize: () => 'no' as never }) }, { postId: 1 }),
      ).toEqual(missing('postId'));
    });

    it('sees the whole entity, whatever `select` leaves out', async () => {
      const post = entity(Post, { select: { title: true } });
      expect(await under([policy(Post, notSecret)])({ post }, { postId: 3 })).toEqual(
        missing('postId'),
      );
      expect(await under([policy(Post, notSecret)])({ post }, { postId: 2 })).toEqual({
        post: { title: 'Twin' },
      });
    });

    it('does not let a denied row show through a conflict', async () => {
      expect(
        await ask({ post: entity(Post, { by: 'title', ...notSecret }) }, { title: 'Twin' }),
      ).toEqual({ post: row(2) });
      expect(
        await ask({ post: entity(Post, { by: 'tenantId', ...notSecret }) }, { tenantId: 1 }),
      ).toEqual(ambiguous('tenantId'));
    });
  });

  describe.each([
    ['where', byTenant, 4],
    ['authorize', notSecret, 3],
  ])("a policy's %s", (_, rules, barred) => {
    const raw = (id) => db.dataSource.manager.findOneBy(Post, { id });
    const resolvers = [
      r.defineResolver({ name: 'raw', resolve: ({ value }) => raw(value) }),
      r.defineResolver({
        name: 'many',
        resolve: async ({ value }) => [await raw(1), await raw(value)],
      }),
      r.defineResolver({ name: 'loading', resolve: ({ value, load }) => load(Post, value) }),
    ];
    const paths = {
      'a bare class': [Post, (id) => ({ xId: id })],
      'a list': [r.list(Post), (id) => ({ x: [1, id] })],
      'a shape': [r.shape({ post: Post }), (id) => ({ x: { id } })],
      optional: [r.optional(Post), (id) => ({ xId: id })],
      firstOf: [r.firstOf(entity(Post, { from: 'id' })), (id) => ({ id })],
      polymorphic: [r.polymorphic([Post], { from: 'id' }), (id) => ({ id })],
      matching: [entity(Post, { by: r.matching() }), (id) => ({ id })],
      select: [entity(Post, { select: { slug: true } }), (id) => ({ xId: id })],
      find: [entity(Post, { find: ({ input }) => raw(input.id) }), (id) => ({ id })],
      custom: [r.custom(({ input }) => raw(input.id)), (id) => ({ id })],
      'a default': [r.withDefault(Post, ({ input }) => raw(input.other)), (other) => ({ other })],
      "a user's resolver": [r.named('raw', { from: 'id' }), (id) => ({ id })],
      "a user's resolver of arrays": [r.named('many', { from: 'id' }), (id) => ({ id })],
      "a user's resolver that loads": [r.named('loading', { from: 'id' }), (id) => ({ id })],
    } as const;

    it.each(Object.keys(paths))('holds for %s', async (path) => {
      const [x, inputFor] = paths[path];
      const guarded = under([policy(Post, rules)], { resolvers });
      expect(await guarded({ x }, inputFor(2))).toHaveProperty('x');
      expect(await guarded({ x }, inputFor(barred))).toEqual(missing());
    });
  });

  describe('policies', () => {
    it('cost no statement of their own in a lookup', async () => {
      await under([policy(Post, { ...byTenant, ...notSecret })])(
        { posts: r.optional(r.list(Post)) },
        { posts: [1, 2] },
      );
      expect(db.statements).toHaveLength(1);
    });

    it('hold for a subclass, and for a row that turns out to be of one', async () => {
      const guarded = under([
        policy(Document, byTenant),
        policy(Contract, { where: () => ({ signed: true }) }),
      ]);
      for (const type of [Document, Contract]) {
        for (const binding of [entity(type), entity(type, { select: { tenantId: true } })]) {
          expect(await guarded({ x: binding }, { xId: 2 })).toHaveProperty('x');
          for (const xId of [3, 4])
            expect(await guarded({ x: binding }, { xId })).toEqual(missing('xId'));
        }
      }
      expect(await guarded({ x: Document }, { xId: 1 })).toEqual({ x: row(1) });
    });

    it('hold for an EntitySchema, also from a resolver of its own', async () => {
      const own = r.defineResolver({
        name: 'own',
        supports: ({ type }) => type === Note,
        resolve: ({ value }) => db.dataSource.manager.findOneBy(Note, { id: value }),
      });
      for (const resolvers of [[], [own]]) {
        const guarded = under([policy(Note, byTenant)], { resolvers });
        expect(await guarded({ notes: r.list(Note) }, { notes: [1] })).toEqual({ notes: [row(1)] });
        expect(await guarded({ notes: r.list(Note) }, { notes: [2] })).toEqual(missing('notes.0'));
      }
    });

    it('let polymorphic go on past a row that is out of scope', async () => {
      const guarded = under([policy(Post, { where: () => ({ tenantId: 2 }) })]);
      expect((await guarded({ x: r.polymorphic([Post, Daily]) }, { xId: 1 })).x).toBeInstanceOf(
        Daily,
      );
    });

    it('refuse to guess about an entity that has no key', async () => {
      expect(await under([policy(Post, byTenant)])({ x: r.custom(() => new Post()) }, {})).toEqual(
        internal(/no primary key/),
      );
    });
  });
});
