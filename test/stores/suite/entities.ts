import { entity, matching, polymorphic } from 'resolvent';
import { absent, ambiguous, internal, malformed, missing, type Host } from '../../support/hosts.js';
import type { StoreDatabase } from '../support/database.js';
import { row, sortedIdsOf } from '../support/matchers.js';

export function describeEntities(db: StoreDatabase, host: Host) {
  const t = db.targets;
  const ask = (bindings, input, ctx?) => host.ask(db.registry(), bindings, input, ctx);

  describe('a lookup', () => {
    it("gives the ORM's own row, in one statement", async () => {
      const { post } = await ask({ post: t.Post }, { postId: '2' });
      expect(db.reads()).toHaveLength(1);
      expect(post).toEqual(row(2));
      expect(post).toStrictEqual(await db.orm.findFirst('Post', { id: 2 }));
    });

    it('says NOT_FOUND for a miss, and names the entity and not its table', async () => {
      expect(await ask({ post: t.Post }, { postId: '99' })).toEqual({
        code: 'NOT_FOUND',
        reason: 'missing',
        inputs: ['postId'],
        message: 'Post not found for postId "99".',
      });
    });

    it("never takes a client's object for a row or for a criterion", async () => {
      for (const postId of [{ id: 1 }, { gt: 0 }, { not: 2 }, [1]])
        expect(await ask({ post: t.Post }, { postId })).toEqual(malformed('postId'));
      expect(db.reads()).toEqual([]);
    });

    it('reads a primary key that is not called id, and a unique column', async () => {
      expect(await ask({ tag: t.Tag }, { tagId: 'news' })).toEqual({ tag: { code: 'news' } });
      expect(await ask({ post: entity(t.Post, { from: 'slug' }) }, { slug: 'second' })).toEqual({
        post: row(2),
      });
    });

    it('reads a composite primary key, from inputs or from an object', async () => {
      const seat = entity(t.Seat, { by: { line: 'row', letter: 'letter' } });
      expect(await ask({ seat }, { row: '1', letter: 'b' })).toMatchObject({
        seat: { guest: 'Bo' },
      });
      expect(await ask({ seat }, { row: '2', letter: 'b' })).toEqual(missing('row', 'letter'));
      expect(await ask({ seat }, { row: '1' })).toEqual(absent('letter'));
      expect(
        await ask({ seat: entity(t.Seat, { from: 'at' }) }, { at: { line: 2, letter: 'a' } }),
      ).toMatchObject({ seat: { guest: 'Cy' } });
    });

    it('says CONFLICT rather than pick one of several rows', async () => {
      const village = entity(t.Village, { by: 'slug' });
      expect(await ask({ village }, { slug: 'ivankivtsi' })).toEqual(ambiguous('slug'));
    });

    it('compares the inputs that are named like columns, and takes null for NULL', async () => {
      const match = (input) => ask({ post: entity(t.Post, { by: matching() }) }, input);
      expect(await match({ title: 'Twin', topic: 'go', page: 3 })).toEqual({ post: row(2) });
      expect(await match({ title: 'Twin', authorId: 2 })).toEqual({ post: row(3) });
      expect(await match({ title: 'Twin', topic: null })).toEqual({ post: row(3) });
      expect(await match({ topic: null })).toEqual({ post: row(3) });
      expect(await match({ title: 'Twin' })).toEqual(ambiguous('title'));
    });

    it('gives the first of several entities that has the key', async () => {
      const item = polymorphic([t.Post, t.Daily]);
      expect(await ask({ item }, { itemId: 1 })).toMatchObject({ item: { slug: 'first' } });
      expect(await ask({ item }, { itemId: 77 })).toEqual({ item: { id: 77 } });
    });
  });

  describe('a key across relations', () => {
    it('gives each pair of slugs its own village', async () => {
      const village = entity(t.Village, { by: { district: { slug: 'd' }, slug: 'v' } });
      expect(await ask({ village }, { d: 'vinkovetskyi', v: 'ivankivtsi' })).toEqual({
        village: row(1),
      });
      expect(await ask({ village }, { d: 'kozyatynskyi', v: 'ivankivtsi' })).toStrictEqual({
        village: await db.orm.findFirst('Village', { id: 2 }),
      });
      expect(await ask({ village }, { d: 'vinkovetskyi', v: 'antonivtsi' })).toEqual(
        missing('d', 'v'),
      );
    });

    it('crosses two relations', async () => {
      const village = entity(t.Village, {
        by: { district: { province: { slug: 'p' } }, slug: 'v' },
      });
      expect(await ask({ village }, { p: 'vinnytska', v: 'ivankivtsi' })).toEqual({
        village: row(2),
      });
    });

    it('takes a relation for its key', async () => {
      const village = entity(t.Village, { by: { district: 'districtId', slug: 'slug' } });
      expect(await ask({ village }, { districtId: '2', slug: 'ivankivtsi' })).toEqual({
        village: row(2),
      });
    });

    it('crosses a collection, and does not trim it', async () => {
      const post = entity(t.Post, { by: { comments: { id: 'c' } }, relations: { comments: true } });
      expect(sortedIdsOf((await ask({ post }, { c: '3' })).post.comments)).toEqual([3, 5]);
    });

    it('counts a row once when several items of its collection match', async () => {
      const post = entity(t.Post, { by: { comments: { score: 'score' } } });
      expect(await ask({ post }, { score: 5 })).toEqual({ post: row(1) });
      const tagged = entity(t.Post, { by: { taggings: { tag: { code: 'code' } } } });
      expect(await ask({ tagged }, { code: 'news' })).toEqual({ tagged: row(1) });
      expect(await ask({ tagged }, { code: 'tech' })).toEqual(ambiguous('code'));
    });

    it('asks two columns of one and the same item', async () => {
      const post = entity(t.Post, { by: { comments: { id: 'c', score: 'score' } } });
      expect(await ask({ post }, { c: 2, score: 9 })).toEqual({ post: row(1) });
      expect(await ask({ post }, { c: 2, score: 5 })).toEqual(missing('c', 'score'));
    });

    it('crosses a composite foreign key, and none that is partly NULL', async () => {
      const ticket = entity(t.Ticket, { by: { id: 'id', seat: { line: 'line' } } });
      expect(await ask({ ticket }, { id: 1, line: 1 })).toEqual({ ticket: row(1) });
      expect(await ask({ ticket }, { id: 3, line: 1 })).toEqual(missing('id', 'line'));
      const byGuest = entity(t.Ticket, { by: { seat: { guest: 'guest' } } });
      expect(await ask({ byGuest }, { guest: 'Cy' })).toEqual({ byGuest: row(2) });
    });
  });

  describe('relations', () => {
    it("are the ORM's own rows, named by a tree or by paths", async () => {
      for (const relations of [{ post: { author: true } }, ['post.author']] as const) {
        const { comment } = await ask(
          { comment: entity(t.Comment, { relations }) },
          { commentId: 4 },
        );
        expect(comment.post).toEqual(row(4));
        expect(comment.post.author).toStrictEqual(await db.orm.findFirst('User', { id: 2 }));
      }
    });

    it('are null or empty where there is no row', async () => {
      const post = entity(t.Post, { relations: { editor: true, comments: true } });
      expect(await ask({ post }, { postId: 5 })).toMatchObject({
        post: { editor: null, comments: [] },
      });
      const ticket = entity(t.Ticket, { relations: { seat: true } });
      expect(await ask({ ticket }, { ticketId: 1 })).toMatchObject({
        ticket: { seat: { guest: 'Bo' } },
      });
      expect(await ask({ ticket }, { ticketId: 3 })).toMatchObject({ ticket: { seat: null } });
    });

    it('hold each item once, with collections side by side and nested', async () => {
      const user = entity(t.User, {
        relations: { edited: true, posts: { comments: true, taggings: { tag: true } } },
      });
      const { posts, edited } = (await ask({ user }, { userId: 1 })).user;
      const summary = ({ id, comments, taggings }) => [
        id,
        sortedIdsOf(comments),
        taggings.map(({ tag }) => tag.code).sort(),
      ];
      expect(edited).toEqual([]);
      expect(posts.map(summary).sort()).toEqual([
        [1, [1, 2, 6, 7], ['news', 'tech']],
        [2, [3, 5], ['tech']],
        [5, [], []],
      ]);
    });

    it('keep two relations to one table apart', async () => {
      const post = entity(t.Post, { relations: { author: true, editor: true } });
      expect(await ask({ post }, { postId: 1 })).toMatchObject({
        post: { author: { id: 1 }, editor: { id: 2 } },
      });
    });
  });

  describe('select', () => {
    it('loads only what it names', async () => {
      for (const select of [{ title: true }, ['title']] as const)
        expect(await ask({ post: entity(t.Post, { select }) }, { postId: 1 })).toEqual({
          post: { title: 'Post 1' },
        });
    });

    it('that has only `false` loads the other columns', async () => {
      const load = async (options) =>
        (await ask({ post: entity(t.Post, options) }, { postId: 3 })).post;
      const { title, ...rest } = await load({});
      expect(title).toBe('Twin');
      expect(await load({ select: { title: false } })).toEqual(rest);
      const { author } = await load({
        select: { id: true, author: { email: false } },
        relations: { author: true },
      });
      expect([author.id, author.email]).toEqual([2, undefined]);
    });

    it('reaches into a relation', async () => {
      const post = entity(t.Post, {
        select: { id: true, author: { id: true, email: true } },
        relations: { author: true },
      });
      expect(await ask({ post }, { postId: 3 })).toEqual({
        post: { id: 3, author: { id: 2, email: 'user2@example.com' } },
      });
    });

    it('still tells two rows apart that look the same', async () => {
      const post = entity(t.Post, { by: 'title', select: ['title'] });
      expect(await ask({ post }, { title: 'Twin' })).toEqual(ambiguous('title'));
    });
  });

  describe('find', () => {
    const bySlug = ({ repository, value }) => db.orm.findFirst('Post', { slug: value }, repository);

    it("runs with the ORM's own means, and its miss is NOT_FOUND", async () => {
      const post = entity(t.Post, { from: 'key', find: bySlug });
      expect(await ask({ post }, { key: 'third' })).toEqual({ post: row(3) });
      expect(await ask({ post }, { key: 'none' })).toEqual(missing('key'));
    });

    it('gets `relations`', async () => {
      const post = entity(t.Post, { from: 'key', find: bySlug, relations: { author: true } });
      expect(await ask({ post }, { key: 'third' })).toMatchObject({
        post: { id: 3, author: { id: 2 } },
      });
    });
  });

  const unsupported = Object.entries({ lock: 'write', cache: true, withDeleted: true });
  for (const [option, value] of unsupported.filter(([option]) => !db.setUp.supports[option])) {
    it(`refuses \`${option}\`, for which the ORM has no meaning`, async () => {
      const answer = await ask({ post: entity(t.Post, { [option]: value }) }, { postId: 1 });
      expect(answer).toEqual(internal(option));
      expect([answer.error.name, db.reads()]).toEqual(['ConfigurationError', []]);
    });
  }
}
