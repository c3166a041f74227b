import { createRegistry, entity, matching, optional, polymorphic } from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import {
  Comment,
  Daily,
  District,
  Note,
  Post,
  row,
  Seat,
  Survival,
  survivalId,
  Tag,
  useBlog,
  User,
  Village,
} from '../support/blog.js';
import { absent, ambiguous, everywhere, malformed, missing } from '../support/hosts.js';

const village = entity(Village, {
  by: { district: { slug: 'districtSlug' }, slug: 'villageSlug' },
});

describe.each(everywhere)('entities on %s in %s', (kind, _, host) => {
  const db = useBlog(kind, { cache: true });
  const other = useBlog('sqlite');
  const ask = (bindings, input, ctx?) => host.ask(db.registry(), bindings, input, ctx);

  describe('keys', () => {
    it('loads a bare class by its id, in one statement', async () => {
      const { post } = await ask({ post: Post }, { postId: '2' });
      expect(db.statements).toHaveLength(1);
      expect(post).toStrictEqual(await db.dataSource.manager.findOneBy(Post, { id: 2 }));
    });

    it('says NOT_FOUND for a miss, in words that name the class and the input', async () => {
      expect(await ask({ post: Post }, { postId: '99' })).toEqual({
        code: 'NOT_FOUND',
        reason: 'missing',
        inputs: ['postId'],
        message: 'Post not found for postId "99".',
      });
    });

    it('says BAD_REQUEST for an absent or null key', async () => {
      expect(await ask({ post: Post }, {})).toEqual(absent('postId'));
      expect(await ask({ post: Post }, { postId: null })).toEqual(absent('postId'));
    });

    it('reads a primary key that is not called id', async () => {
      expect(await ask({ tag: Tag }, { tagId: 'news' })).toEqual({ tag: { code: 'news' } });
    });

    it('loads by a property, from the input of its name or from another', async () => {
      expect(await ask({ post: entity(Post, { by: 'slug' }) }, { slug: 'third' })).toEqual({
        post: row(3),
      });
      expect(
        await ask({ post: entity(Post, { by: 'slug', from: 'key' }) }, { key: 'fifth' }),
      ).toEqual({ post: row(5) });
    });

    it('takes `from` alone for the unique column of that name, or else for the primary key', async () => {
      expect(await ask({ post: entity(Post, { from: 'slug' }) }, { slug: 'second' })).toEqual({
        post: row(2),
      });
      expect(await ask({ post: entity(Post, { from: 'key' }) }, { key: '5' })).toEqual({
        post: row(5),
      });
    });

    it('loads by a composite primary key, from inputs or from an object', async () => {
      const seat = entity(Seat, { by: { line: 'row', letter: 'letter' } });
      expect(await ask({ seat }, { row: '1', letter: 'b' })).toMatchObject({
        seat: { guest: 'Bo' },
      });
      expect(await ask({ seat }, { row: '2', letter: 'b' })).toEqual(missing('row', 'letter'));
      const input = { at: { line: 2, letter: 'a' } };
      expect(await ask({ seat: entity(Seat, { from: 'at' }) }, input)).toMatchObject({
        seat: { guest: 'Cy' },
      });
    });

    it('gives each pair of slugs its own village, in one statement', async () => {
      expect(
        await ask({ village }, { districtSlug: 'vinkovetskyi', villageSlug: 'ivankivtsi' }),
      ).toEqual({ village: row(1) });
      expect(db.statements).toHaveLength(1);
      expect(
        await ask({ village }, { districtSlug: 'kozyatynskyi', villageSlug: 'ivankivtsi' }),
      ).toEqual({ village: row(2) });
    });

    it('does not find a village in another district', async () => {
      expect(
        await ask({ village }, { districtSlug: 'vinkovetskyi', villageSlug: 'antonivtsi' }),
      ).toMatchObject({
        reason: 'missing',
        message: 'Village not found for districtSlug "vinkovetskyi" and villageSlug "antonivtsi".',
      });
    });

    it('refuses a part of a key, also when the binding is optional', async () => {
      expect(await ask({ village }, { villageSlug: 'antonivtsi' })).toEqual(absent('districtSlug'));
      expect(await ask({ village: optional(village) }, { villageSlug: 'antonivtsi' })).toEqual(
        absent('districtSlug'),
      );
      expect(db.statements).toEqual([]);
    });

    it('says CONFLICT rather than pick one of several rows', async () => {
      expect(
        await ask({ village: entity(Village, { by: 'slug' }) }, { slug: 'ivankivtsi' }),
      ).toEqual(ambiguous('slug'));
    });

    it('crosses relations to any depth, collections and embeddeds', async () => {
      const deep = entity(Village, {
        by: { district: { province: { slug: 'province' } }, slug: 'slug' },
      });
      expect(await ask({ deep }, { province: 'vinnytska', slug: 'ivankivtsi' })).toEqual({
        deep: row(2),
      });
      const byZip = entity(Village, { by: { address: { zip: 'zip' } } });
      expect(await ask({ byZip }, { zip: '22101' })).toEqual({ byZip: row(3) });
      const byComment = entity(Post, {
        by: { comments: { id: 'commentId' } },
        relations: { comments: true },
      });
      const { post } = await ask({ post: byComment }, { commentId: '3' });
      expect(post.comments.map(({ id }) => id).sort()).toEqual([3, 5]);
    });

    it('takes a relation in `by` for its key', async () => {
      const binding = entity(Village, { by: { district: 'districtId', slug: 'slug' } });
      expect(await ask({ village: binding }, { districtId: '2', slug: 'ivankivtsi' })).toEqual({
        village: row(2),
      });
    });

    it('loads several entities in one call, and reports the first declared that fails', async () => {
      const bindings = { post: Post, comment: Comment, district: District };
      expect(await ask(bindings, { postId: 1, commentId: 3, districtId: 2 })).toEqual({
        post: row(1),
        comment: row(3),
        district: row(2),
      });
      expect(await ask(bindings, { postId: 99, commentId: 'x', districtId: 99 })).toEqual(
        missing('postId'),
      );
    });

    it('never takes an object from the client for the entity', async () => {
      expect(await ask({ post: Post }, { postId: Object.assign(new Post(), { id: 1 }) })).toEqual(
        malformed('postId'),
      );
    });

    it('loads an EntitySchema', async () => {
      expect(await ask({ note: Note }, { noteId: '1' })).toEqual({
        note: { id: 1, body: 'ours', tenantId: 1 },
      });
      expect(await ask({ note: entity(Note, { by: 'body' }) }, { body: 'x' })).toMatchObject({
        message: 'Note not found for body "x".',
      });
    });
  });

  describe('options', () => {
    it('loads `relations`, as a tree or as paths', async () => {
      for (const relations of [{ post: { author: true } }, ['post.author']] as const) {
        const { comment } = await ask(
          { comment: entity(Comment, { relations }) },
          { commentId: 4 },
        );
        expect(comment.post.author).toBeInstanceOf(User);
        expect(comment.post.author.id).toBe(2);
      }
    });

    it('loads only what `select` names', async () => {
      for (const select of [{ title: true }, ['title']] as const) {
        expect(await ask({ post: entity(Post, { select }) }, { postId: 1 })).toEqual({
          post: { title: 'Post 1' },
        });
      }
    });

    it('finds a soft-deleted row only `withDeleted`', async () => {
      expect(await ask({ post: Post }, { postId: 6 })).toEqual(missing('postId'));
      expect(await ask({ post: entity(Post, { withDeleted: true }) }, { postId: 6 })).toEqual({
        post: row(6),
      });
    });

    it.each([[60_000], [{ id: 'districts', milliseconds: 60_000 }]])(
      'keeps each key apart in the cache %j',
      async (cache) => {
        const bindings = { district: entity(District, { cache }) };
        const reads = () =>
          db.statements.filter((sql) => /^SELECT.*app_districts/.test(sql)).length;
        for (const id of [1, 2, 1, 2])
          expect(await ask(bindings, { districtId: id })).toEqual({ district: row(id) });
        expect(reads()).toBe(2);
        await ask({ district: District }, { districtId: 1 });
        expect(reads()).toBe(3);
      },
    );

    it('reads from a named `store`', async () => {
      await other.dataSource.manager.update(Post, 1, { title: 'Reported' });
      const registry = db.registry({ stores: { reporting: typeormStore(other.dataSource) } });
      const bindings = {
        live: entity(Post, { from: 'id' }),
        report: entity(Post, { from: 'id', store: 'reporting' }),
      };
      expect(await host.ask(registry, bindings, { id: 1 })).toMatchObject({
        live: { title: 'Post 1' },
        report: { title: 'Reported' },
      });
    });

    it('uses `message`, as a text or a function', async () => {
      expect(
        await ask({ post: entity(Post, { message: 'No such post.' }) }, { postId: 'x' }),
      ).toMatchObject({ reason: 'malformed', message: 'No such post.' });
      const post = entity(Post, { message: ({ ctx }) => `Rien en ${ctx.language}` });
      expect(await ask({ post }, { postId: 99 }, { language: 'français' })).toMatchObject({
        message: 'Rien en français',
      });
    });

    it('runs `find` with the repository, and needs no key input', async () => {
      const post = entity(Post, {
        find: ({ repository, input, ctx }) =>
          repository.findOne({ where: { topic: input.topic, tenantId: ctx.tenantId } }),
      });
      expect(await ask({ post }, { topic: 'go' }, { tenantId: 2 })).toEqual({ post: row(4) });
      expect(await ask({ post }, { topic: 'cobol' }, { tenantId: 2 })).toMatchObject({
        reason: 'missing',
        message: 'Post not found.',
      });
    });

    it('applies `relations` to what `find` gives', async () => {
      const post = entity(Post, {
        from: 'key',
        find: ({ repository, value }) => repository.findOneBy({ slug: value }),
        relations: { author: true },
      });
      expect(await ask({ post }, { key: 'third' })).toMatchObject({
        post: { id: 3, author: { id: 2 } },
      });
    });

    it('gives BAD_REQUEST for a malformed key when the registry asks', async () => {
      const registry = db.registry({ onMalformed: 'BAD_REQUEST' });
      expect(await host.ask(registry, { post: Post }, { postId: 'x' })).toMatchObject({
        code: 'BAD_REQUEST',
        reason: 'malformed',
        inputs: ['postId'],
      });
      expect(await host.ask(registry, { post: Post }, { postId: 99 })).toEqual(missing('postId'));
    });
  });

  describe('matching', () => {
    const match = (options, input) => ask({ post: entity(Post, { by: matching(options) }) }, input);

    it('compares every input that is named like a column, foreign keys included', async () => {
      expect(await match({}, { title: 'Twin', topic: 'go', page: 3 })).toEqual({ post: row(2) });
      expect(await match({}, { title: 'Twin', authorId: 2 })).toEqual({ post: row(3) });
      expect(await match({}, { title: 'Twin' })).toEqual(ambiguous('title'));
    });

    it('passes over `exclude`', async () => {
      expect(await match({}, { slug: 'first', title: 'New' })).toEqual(missing());
      expect(await match({ exclude: ['title'] }, { slug: 'first', title: 'New' })).toEqual({
        post: row(1),
      });
    });

    it('takes null for NULL, unless `stripNull` is set', async () => {
      expect(await match({}, { title: 'Twin', topic: null })).toEqual({ post: row(3) });
      expect(await match({}, { topic: null })).toEqual({ post: row(3) });
      expect(await match({ stripNull: true }, { slug: 'first', topic: null })).toEqual({
        post: row(1),
      });
    });

    it('says BAD_REQUEST when no criterion is left', async () => {
      expect(await match({ stripNull: true }, { topic: null })).toEqual(absent('topic'));
      expect(db.statements).toEqual([]);
    });

    it('never matches a column that is not selected by default', async () => {
      expect(
        await ask(
          { user: entity(User, { by: matching() }) },
          { token: 'token1', email: undefined },
        ),
      ).toEqual(absent());
    });
  });

  describe('polymorphic', () => {
    const session = polymorphic([Daily, Survival]);

    it('asks only the class whose key can hold the value', async () => {
      const answer = await ask({ session }, { sessionId: survivalId });
      expect(answer.session).toStrictEqual(Object.assign(new Survival(), { id: survivalId }));
      expect(db.statements).toHaveLength(1);
    });

    it('gives the class written first when several have the id', async () => {
      expect((await ask({ item: polymorphic([Daily, Post]) }, { itemId: 1 })).item).toBeInstanceOf(
        Daily,
      );
      expect((await ask({ item: polymorphic([Post, Daily]) }, { itemId: 1 })).item).toBeInstanceOf(
        Post,
      );
      expect((await ask({ item: polymorphic([Post, Daily]) }, { itemId: 77 })).item).toBeInstanceOf(
        Daily,
      );
    });

    it('is malformed only when no class can hold the value', async () => {
      expect(await ask({ session }, { sessionId: 'x' })).toEqual(malformed('sessionId'));
      expect(await ask({ session }, { sessionId: '5' })).toMatchObject({
        reason: 'missing',
        message: 'Daily or Survival not found for sessionId "5".',
      });
      expect(await ask({ session }, {})).toEqual(absent('sessionId'));
    });

    it('takes bindings as candidates, in any store', async () => {
      await other.dataSource.manager.save(Daily, { id: 500 });
      const registry = createRegistry({
        store: typeormStore(db.dataSource),
        stores: { games: typeormStore(other.dataSource) },
      });
      const item = polymorphic([entity(Post, { by: 'slug' }), entity(Daily, { store: 'games' })], {
        from: 'key',
      });
      expect((await host.ask(registry, { item }, { key: 'first' })).item).toBeInstanceOf(Post);
      expect((await host.ask(registry, { item }, { key: '500' })).item).toBeInstanceOf(Daily);
    });
  });
});
