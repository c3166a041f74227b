import * as r from 'resolvent';
import { ambiguous, forbidden, missing, type Host } from '../../support/hosts.js';
import type { StoreDatabase } from '../support/database.js';
import { idsOf, row, sortedIdsOf } from '../support/matchers.js';
import { greaterThan, isNull, noneOf, not, oneOf, startsWith } from '../support/operators.js';
import type { Criteria } from '../support/set-up.js';

const { entity, policy } = r;

export function describeAccess(db: StoreDatabase, host: Host) {
  const t = db.targets;
  const byTenant = { where: db.where('Post', ({ ctx }) => ({ tenantId: ctx.tenantId })) };
  const notSecret = { authorize: ({ entity }) => !entity.secret };
  const under =
    (policies, more = {}) =>
    (bindings, input, ctx: object = { tenantId: 1 }) =>
      host.ask(db.registry({ policies, ...more }), bindings, input, ctx);
  const ask = under([]);
  const onPosts = (criteria: Criteria) => policy(t.Post, { where: db.where('Post', criteria) });

  /** The posts that the binding's criteria and those of each policy leave. */
  async function idsWhere(own: Criteria, ...ofPolicies: Criteria[]) {
    const posts = r.list(entity(t.Post, { where: db.where('Post', own) }), { onMissing: 'skip' });
    const answer = await under(ofPolicies.map(onPosts))({ posts }, { posts: [1, 2, 3, 4, 5] });
    return answer.posts ? idsOf(answer.posts) : answer;
  }

  describe('parent', () => {
    const comment = () => entity(t.Comment, { parent: 'post' });

    it("finds only the parent's own rows", async () => {
      const bindings = { comment: comment(), post: t.Post };
      expect(await ask(bindings, { postId: 2, commentId: 3 })).toEqual({
        post: row(2),
        comment: row(3),
      });
      expect(await ask(bindings, { postId: 1, commentId: 3 })).toEqual(missing('commentId'));
      expect(await ask(bindings, { postId: 99, commentId: 3 })).toEqual(missing('postId'));
    });

    it('holds in a list and for `find`', async () => {
      const bindings = {
        post: t.Post,
        all: r.list(comment(), { onMissing: 'null' }),
        found: entity(t.Comment, {
          parent: 'post',
          find: ({ repository }) => db.orm.findFirst('Comment', { id: 3 }, repository),
        }),
      };
      expect(await ask(bindings, { postId: 2, all: [5, 1] })).toMatchObject({
        all: [row(5), null],
        found: row(3),
      });
      expect(await ask(bindings, { postId: 1, all: [] })).toEqual(missing());
    });

    it('may have a composite key, or one that is not selected', async () => {
      const seats = {
        seat: entity(t.Seat, { from: 'at' }),
        ticket: entity(t.Ticket, { parent: 'seat' }),
      };
      const at = { line: 1, letter: 'b' };
      expect(await ask(seats, { at, ticketId: 1 })).toMatchObject({ ticket: row(1) });
      for (const ticketId of [2, 3])
        expect(await ask(seats, { at, ticketId })).toEqual(missing('ticketId'));
      const posts = { post: entity(t.Post, { select: ['title'] }), comment: comment() };
      expect(await ask(posts, { postId: 2, commentId: 3 })).toEqual({
        post: { title: 'Twin' },
        comment: row(3),
      });
    });

    it('may be the signed-in user', async () => {
      const bindings = { me: r.currentUser(t.User), post: entity(t.Post, { parent: 'author' }) };
      expect(await ask(bindings, { postId: 3 }, { user: { id: 2 } })).toMatchObject({
        post: row(3),
      });
      expect(await ask(bindings, { postId: 3 }, { user: { id: 1 } })).toEqual(missing('postId'));
    });
  });

  describe('where', () => {
    it.each<[Criteria, number[]]>([
      [{ tenantId: 1, secret: false }, [1, 2, 5]],
      [{}, [1, 2, 3, 4, 5]],
      [[], []],
      [{ tenantId: oneOf() }, []],
      [{ tenantId: oneOf(2, 3) }, [4]],
      [
        [{ topic: isNull }, { topic: startsWith('r') }],
        [1, 3],
      ],
      [{ id: greaterThan(1), topic: noneOf('go') }, [5]],
      [{ secret: not(true), topic: not('rust') }, [2, 4, 5]],
      [{ author: { email: 'user2@example.com' } }, [3, 4]],
      [{ editor: { active: true } }, [1]],
      [{ taggings: { tagCode: oneOf('news', 'tech') } }, [1, 2]],
      [
        [{ editor: { id: 2 } }, { tenantId: 2 }],
        [1, 4],
      ],
    ])('takes %j for the posts %j', async (criteria, ids) => {
      expect(await idsWhere(criteria)).toEqual(ids);
      expect(await idsWhere({}, criteria)).toEqual(ids);
    });

    it.each<[string, Criteria]>([
      ['a value', { tenantId: undefined }],
      ['one of two values', { secret: false, tenantId: undefined }],
      ['an alternative', [{ tenantId: 1 }, { tenantId: undefined }]],
      ['a relation', { author: { id: undefined } }],
      ['an operator', { tenantId: not(undefined) }],
      ['a list', { tenantId: oneOf(1, undefined) }],
    ])('fails closed on undefined in %s', async (_, criteria) => {
      expect(await idsWhere({}, criteria)).toMatchObject({ code: 'INTERNAL' });
      expect(db.reads()).toEqual([]);
    });

    it('fails closed when it gives nothing', async () => {
      const guarded = under([policy(t.Post, { where: () => undefined })]);
      expect(await guarded({ post: t.Post }, { postId: 4 })).toMatchObject({ code: 'INTERNAL' });
    });

    it('joins the key, the binding and each policy with AND', async () => {
      expect(await idsWhere({ id: not(1) }, { id: not(2) }, { tenantId: 1 })).toEqual([3, 5]);
      expect(await idsWhere({ tenantId: 2 }, { tenantId: 1 })).toEqual([]);
      expect(await idsWhere([{ id: 1 }, { id: 4 }], [{ id: 2 }, { tenantId: 2 }])).toEqual([4]);
      expect(await idsWhere({ tenantId: 1 }, [])).toEqual([]);
      const guarded = under([onPosts([{ id: 1 }, { id: 2 }])]);
      expect(await guarded({ post: t.Post }, { postId: 3 })).toEqual(missing('postId'));
    });

    it("lets a policy meet another item of a collection than the binding's", async () => {
      expect(
        await idsWhere({ taggings: { tagCode: 'news' } }, { taggings: { tagCode: 'tech' } }),
      ).toEqual([1]);
      const post = entity(t.Post, { by: { comments: { id: 'c' } } });
      expect(await under([onPosts({ comments: { score: 9 } })])({ post }, { c: 1 })).toEqual({
        post: row(1),
      });
    });

    it('does not trim a collection that is loaded', async () => {
      const post = entity(t.Post, { relations: { comments: true } });
      const answer = await under([onPosts({ comments: { score: 9 } })])({ post }, { postId: 1 });
      expect(sortedIdsOf(answer.post.comments)).toEqual([1, 2, 6, 7]);
    });

    it('finds no seat for a foreign key that is partly NULL', async () => {
      const ticket = entity(t.Ticket, { where: db.where('Ticket', { seat: { line: 1 } }) });
      expect(await ask({ ticket }, { ticketId: 1 })).toEqual({ ticket: row(1) });
      expect(await ask({ ticket }, { ticketId: 3 })).toEqual(missing('ticketId'));
    });
  });

  describe('authorize', () => {
    it('makes a denied, an out-of-scope and a missing row look the same', async () => {
      const guarded = under([policy(t.Post, { ...byTenant, ...notSecret })]);
      const answers = [];
      for (const postId of ['3', '4', '9'])
        answers.push(
          JSON.stringify(await guarded({ post: t.Post }, { postId })).replace(postId, 'N'),
        );
      expect(answers[0]).toContain('"reason":"missing"');
      expect(new Set(answers).size).toBe(1);
      expect(db.reads()).toHaveLength(3);
    });

    it('says FORBIDDEN with `onDenied`, for a denied row only', async () => {
      const post = entity(t.Post, { ...notSecret, ...byTenant, onDenied: 'FORBIDDEN' });
      expect(await ask({ post }, { postId: 3 })).toEqual(forbidden('postId'));
      expect(await ask({ post }, { postId: 4 })).toEqual(missing('postId'));
    });

    it('does not let a denied row show through a conflict', async () => {
      const by = (by) => ({ post: entity(t.Post, { by, ...notSecret }) });
      expect(await ask(by('title'), { title: 'Twin' })).toEqual({ post: row(2) });
      expect(await ask(by('tenantId'), { tenantId: 1 })).toEqual(ambiguous('tenantId'));
    });
  });

  const raw = (id) => db.orm.findFirst('Post', { id });
  const loading = r.defineResolver({
    name: 'loading',
    resolve: ({ value, load }) => load(t.Post, value),
  });
  const paths: Record<string, [binding: () => unknown, inputFor: (id: number) => object]> = {
    'a bare target': [() => t.Post, (id) => ({ xId: id })],
    'a list': [() => r.list(t.Post), (id) => ({ x: [1, id] })],
    'a shape': [() => r.shape({ post: t.Post }), (id) => ({ x: { id } })],
    optional: [() => r.optional(t.Post), (id) => ({ xId: id })],
    polymorphic: [() => r.polymorphic([t.Post], { from: 'id' }), (id) => ({ id })],
    matching: [() => entity(t.Post, { by: r.matching() }), (id) => ({ id })],
    select: [() => entity(t.Post, { select: { slug: true } }), (id) => ({ xId: id })],
    find: [() => entity(t.Post, { find: ({ input }) => raw(input.id) }), (id) => ({ id })],
    'find with only the key': [
      () => entity(t.Post, { find: ({ input }) => ({ id: input.id }) }),
      (id) => ({ id }),
    ],
    'custom with a target': [
      () => r.custom(t.Post, ({ input }) => raw(input.id)),
      (id) => ({ id }),
    ],
    'a plain object from custom': [
      () => r.custom(t.Post, async ({ input }) => ({ ...(await raw(input.id)) })),
      (id) => ({ id }),
    ],
    'a default': [
      () => r.withDefault(t.Post, ({ input }) => raw(input.other)),
      (other) => ({ other }),
    ],
    "a user's resolver that loads": [() => r.named('loading', { from: 'id' }), (id) => ({ id })],
  };

  describe.each([
    ['where', byTenant, 4],
    ['authorize', notSecret, 3],
  ])("a policy's %s", (_, rules, barred) => {
    it.each(Object.keys(paths))('holds for %s', async (path) => {
      const [binding, inputFor] = paths[path];
      const guarded = under([policy(t.Post, rules)], { resolvers: [loading] });
      expect(await guarded({ x: binding() }, inputFor(2))).toHaveProperty('x');
      expect(await guarded({ x: binding() }, inputFor(barred))).toEqual(missing());
    });
  });
}
