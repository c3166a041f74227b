import {
  currentUser,
  custom,
  entity,
  enumValue,
  firstOf,
  header,
  list,
  optional,
  polymorphic,
  shape,
  value,
  withDefault,
} from 'resolvent';
import { z } from 'zod';
import { Comment, Daily, Post, row, Seat, useBlog, User, Village } from '../support/blog.js';
import { absent, ambiguous, everywhere, invalid, malformed, missing } from '../support/hosts.js';

describe.each(everywhere)('wrappers on %s in %s', (kind, _, host) => {
  const db = useBlog(kind);
  const ask = (bindings, input, ctx?) => host.ask(db.registry(), bindings, input, ctx);

  describe('optional', () => {
    it.each([
      [undefined, undefined],
      [null, null],
      ['', null],
    ])('gives for %p %p, with no query', async (postId, post) => {
      expect(await ask({ post: optional(Post) }, { postId })).toStrictEqual({ post });
      expect(db.statements).toEqual([]);
    });

    it('still refuses a key that is given and wrong, unless `onMissing` is null', async () => {
      expect(await ask({ post: optional(Post) }, { postId: 1 })).toEqual({ post: row(1) });
      expect(await ask({ post: optional(Post) }, { postId: 99 })).toEqual(missing('postId'));
      expect(await ask({ post: optional(Post) }, { postId: 'x' })).toEqual(malformed('postId'));
      for (const postId of [99, 'x'])
        expect(await ask({ post: optional(Post, { onMissing: 'null' }) }, { postId })).toEqual({
          post: null,
        });
    });

    it('does not hide a conflict', async () => {
      const post = optional(entity(Post, { by: 'title' }), { onMissing: 'null' });
      expect(await ask({ post }, { title: 'Twin' })).toEqual(ambiguous('title'));
    });

    it('gives null when a `find` that has no key finds nothing', async () => {
      expect(await ask({ post: optional(entity(Post, { find: () => null })) }, {})).toEqual({
        post: null,
      });
    });
  });

  describe('withDefault', () => {
    it("gives the value, or a function's result, when the input is absent or null", async () => {
      const bindings = {
        limit: withDefault(value(z.number()), 20),
        at: withDefault(Date, async ({ ctx }) => ctx.now),
      };
      const now = new Date(0);
      expect(await ask(bindings, { at: null }, { now })).toEqual({ limit: 20, at: now });
      expect(await ask(bindings, { limit: 0, at: '2024-03-05' }, { now })).toEqual({
        limit: 0,
        at: new Date('2024-03-05'),
      });
    });

    it('does not put the default in place of a wrong or an empty value', async () => {
      expect(await ask({ order: withDefault(enumValue(['asc']), 'asc') }, { order: 'up' })).toEqual(
        malformed('order'),
      );
      expect(await ask({ word: withDefault(value(), 'all') }, { word: '' })).toEqual({ word: '' });
    });

    it('keeps an explicit null around `optional`', async () => {
      const bindings = { word: withDefault(optional(value()), 'all') };
      expect([await ask(bindings, {}), await ask(bindings, { word: null })]).toEqual([
        { word: 'all' },
        { word: null },
      ]);
    });
  });

  describe('list', () => {
    it('keeps the order and the repeats, in one statement', async () => {
      const { posts } = await ask({ posts: list(Post) }, { posts: [3, '1', 3] });
      expect(posts).toEqual([row(3), row(1), row(3)]);
      expect(posts[0]).toBe(posts[2]);
      expect(db.statements).toHaveLength(1);
    });

    it('gives an empty array with no query', async () => {
      expect(await ask({ posts: list(Post, { from: 'ids' }) }, { ids: [] })).toEqual({ posts: [] });
      expect(db.statements).toEqual([]);
    });

    it('names every failing index', async () => {
      const answer = await ask({ posts: list(Post) }, { posts: [1, 98, 2, 'x', null] });
      expect(answer).toEqual(missing('posts.1', 'posts.3', 'posts.4'));
      expect(answer.message).toMatch(/posts\.1 "?98.*posts\.3 "x".*"posts\.4"/);
    });

    it('gives null or no item for a miss, by `onMissing`', async () => {
      expect(
        await ask({ posts: list(Post, { onMissing: 'null' }) }, { posts: [98, 1, 'x'] }),
      ).toEqual({ posts: [null, row(1), null] });
      expect(
        await ask({ posts: list(Post, { onMissing: 'skip' }) }, { posts: [98, 1, 'x'] }),
      ).toEqual({ posts: [row(1)] });
    });

    it('refuses what is no list', async () => {
      expect(await ask({ posts: list(Post) }, { posts: '1' })).toEqual(invalid('posts'));
      expect(await ask({ posts: list(Post) }, { posts: { length: 1, 0: 1 } })).toEqual(
        invalid('posts'),
      );
      expect(await ask({ posts: list(Post) }, {})).toEqual(absent('posts'));
    });

    it('takes each item for the key, or for the object that holds it', async () => {
      const posts = list(entity(Post, { by: 'slug' }));
      expect(await ask({ posts }, { posts: ['fifth', { slug: 'first' }] })).toEqual({
        posts: [row(5), row(1)],
      });
      expect(
        await ask({ posts: list(entity(Post, { from: 'ref' })) }, { posts: [{ ref: 2 }] }),
      ).toEqual({ posts: [row(2)] });
      expect(await ask({ seats: list(Seat) }, { seats: [{ line: 1, letter: 'b' }] })).toMatchObject(
        { seats: [{ guest: 'Bo' }] },
      );
      const villages = list(entity(Village, { by: { district: { slug: 'd' }, slug: 'v' } }));
      const input = {
        villages: [
          { d: 'kozyatynskyi', v: 'ivankivtsi' },
          { d: 'vinkovetskyi', v: 'ivankivtsi' },
        ],
      };
      expect(await ask({ villages }, input)).toEqual({ villages: [row(2), row(1)] });
    });
  });

  describe('firstOf', () => {
    const post = firstOf(entity(Post, { from: 'key' }), entity(Post, { by: 'slug', from: 'key' }));

    it('takes an id or a slug, and asks no further once it has one', async () => {
      expect(await ask({ post }, { key: '2' })).toEqual({ post: row(2) });
      expect(await ask({ post }, { key: 'third' })).toEqual({ post: row(3) });
      expect(db.statements).toHaveLength(2);
    });

    it('reports a miss before a malformed key, and names every input that would do', async () => {
      expect(await ask({ post }, { key: 'nothing' })).toEqual(missing('key'));
      const either = firstOf(entity(Post, { from: 'id' }), entity(Post, { by: 'slug' }));
      expect(await ask({ post: either }, {})).toMatchObject({
        reason: 'absent',
        inputs: ['id', 'slug'],
        message: 'The input "id" or "slug" is required.',
      });
    });

    it('takes a header or an input', async () => {
      const user = firstOf(entity(User, { from: header('x-user') }), entity(User, { from: 'id' }));
      expect(await ask({ user }, { id: 1 }, { req: { headers: { 'x-user': '2' } } })).toEqual({
        user: row(2),
      });
      expect(await ask({ user }, { id: 1 }, { req: { headers: {} } })).toEqual({ user: row(1) });
    });

    it('takes what is already on ctx, or loads it, also when optional', async () => {
      const known = firstOf(
        custom(({ ctx }) => ctx.known),
        entity(Post, { from: 'id' }),
      );
      expect(await ask({ post: known }, { id: 1 }, { known: 'cached' })).toEqual({
        post: 'cached',
      });
      expect(await ask({ post: known }, { id: 1 }, {})).toEqual({ post: row(1) });
      const user = optional(firstOf(entity(User, { from: 'id' }), currentUser()));
      expect(await ask({ user }, {}, { user: 'me' })).toEqual({ user: 'me' });
      expect(await ask({ user }, {}, {})).toStrictEqual({ user: undefined });
      expect(await ask({ user }, { id: 99 }, {})).toEqual(missing('id'));
    });

    it('stops at a conflict', async () => {
      const loose = firstOf(entity(Post, { by: 'title' }), entity(Post, { from: 'id' }));
      expect(await ask({ post: loose }, { title: 'Twin', id: 1 })).toEqual(ambiguous('title'));
    });
  });

  describe('shape', () => {
    it('resolves inside a nested object', async () => {
      const filter = shape({ author: User, at: Date, post: optional(Post) });
      expect(
        await ask({ filter }, { filter: { authorId: 2, at: '2024-03-05' }, postId: 1 }),
      ).toEqual({
        filter: { author: row(2), at: new Date('2024-03-05'), post: undefined },
      });
      expect(await ask({ filter }, { filter: { authorId: 9, at: 0 } })).toEqual(
        missing('filter.authorId'),
      );
      expect(await ask({ filter }, { filter: [] })).toEqual(invalid('filter'));
    });

    it('covers order lines in one statement, and names the line at fault', async () => {
      const lines = list(shape({ post: Post, count: value(z.number()) }));
      expect(
        await ask(
          { lines },
          {
            lines: [
              { id: 2, count: 5 },
              { postId: 1, count: 6 },
            ],
          },
        ),
      ).toEqual({
        lines: [
          { post: row(2), count: 5 },
          { post: row(1), count: 6 },
        ],
      });
      expect(db.statements).toHaveLength(1);
      expect(
        await ask(
          { lines },
          {
            lines: [
              { id: 2, count: 5 },
              { postId: 99, count: 6 },
            ],
          },
        ),
      ).toEqual(missing('lines.1.postId'));
    });
  });

  it('nests wrappers in any order', async () => {
    const bindings = {
      a: optional(list(optional(Post))),
      b: list(list(Comment)),
      c: withDefault(list(withDefault(Date, 'never')), () => []),
      d: list(firstOf(entity(Post), entity(Post, { by: 'slug' }))),
      e: optional(
        shape({ items: list(polymorphic([Daily, Post])), inner: shape({ at: optional(Date) }) }),
      ),
      f: list(custom(({ value }) => value * 2)),
    };
    expect(
      await ask(bindings, {
        a: [1, null],
        b: [[1], [], [2, 3]],
        c: [null],
        d: ['2', 'first'],
        e: { items: [77, 2], inner: {} },
        f: [4],
      }),
    ).toEqual({
      a: [row(1), null],
      b: [[row(1)], [], [row(2), row(3)]],
      c: ['never'],
      d: [row(2), row(1)],
      e: { items: [row(77), row(2)], inner: { at: undefined } },
      f: [8],
    });
    expect(await ask(bindings, { a: null, b: [], d: [], f: [] })).toStrictEqual({
      a: null,
      b: [],
      c: [],
      d: [],
      e: undefined,
      f: [],
    });
  });
});
