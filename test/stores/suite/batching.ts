import * as r from 'resolvent';
import { ambiguous, hosts, malformed, missing, overLimit } from '../../support/hosts.js';
import { caller } from '../support/column-types.js';
import type { StoreDatabase } from '../support/database.js';
import { idsOf, range, row } from '../support/matchers.js';

export function describeBatching(db: StoreDatabase) {
  const t = db.targets;
  const { oneStatement } = db.setUp.supports;
  const run = (bindings, input, options?) => db.registry(options).plan(bindings).run({ input });

  describe.each(hosts)('in %s', (_, host) => {
    const askAll = (bindings, inputs, options = {}) =>
      host.askAll(db.registry(options), bindings, inputs);

    it('shares statements among the calls of a request', async () => {
      const village = r.entity(t.Village, { by: { district: { slug: 'd' }, slug: 'v' } });
      const answers = await askAll({ post: t.Post, village }, [
        { postId: '1', d: 'vinkovetskyi', v: 'ivankivtsi' },
        { postId: 1, d: 'kozyatynskyi', v: 'ivankivtsi' },
        { postId: 2, d: 'kozyatynskyi', v: 'antonivtsi' },
      ]);
      expect(answers).toEqual([
        { post: row(1), village: row(1) },
        { post: row(1), village: row(2) },
        { post: row(2), village: row(3) },
      ]);
      // An ORM without joins reads the districts by a statement of their own.
      expect(db.reads().length).toBeLessThanOrEqual(oneStatement ? 2 : 3);
    });

    it('lets each of 100 calls fail alone', async () => {
      const inputs = range(100).map((index) => ({
        postId: { 17: 99, 58: '1abc' }[index] ?? (index % 5) + 1,
      }));
      const expected = range(100).map(
        (index) =>
          ({ 17: missing('postId'), 58: malformed('postId') })[index] ?? {
            post: row((index % 5) + 1),
          },
      );
      expect(await askAll({ post: t.Post }, inputs)).toEqual(expected);
      expect(db.reads()).toHaveLength(1);
    });

    it('keeps an ambiguous key from spoiling the others', async () => {
      const post = r.entity(t.Post, { by: 'title' });
      expect(await askAll({ post }, [{ title: 'Twin' }, { title: 'Post 1' }])).toEqual([
        ambiguous('title'),
        { post: row(1) },
      ]);
    });

    it('keeps calls with different criteria apart', async () => {
      const post = r.entity(t.Post, {
        where: db.where('Post', ({ input }) => ({ tenantId: input.tenant })),
      });
      const answers = await askAll({ post }, [
        { postId: 4, tenant: 1 },
        { postId: 4, tenant: 2 },
        { postId: 1, tenant: 1 },
      ]);
      expect(answers).toEqual([missing('postId'), { post: row(4) }, { post: row(1) }]);
      expect(db.reads()).toHaveLength(2);
    });

    it('refuses more keys than the limit, and sends nothing', async () => {
      const answers = await askAll({ all: r.list(t.Post) }, [{ all: [1, 2, 3] }], {
        limits: { keys: 2 },
      });
      expect([answers, db.reads()]).toEqual([[overLimit()], []]);
    });
  });

  it('gives one call one object for a row, however it names it', async () => {
    const { a, b, c } = await run(
      {
        a: r.entity(t.Post, { from: 'id' }),
        b: r.entity(t.Post, { by: 'slug' }),
        c: r.list(t.Post, { from: 'ids' }),
      },
      { id: 1, slug: 'first', ids: ['001'] },
    );
    expect(a).toEqual(row(1));
    expect(b).toBe(a);
    expect(c[0]).toBe(a);
  });

  it('never gives two calls the same object, at any depth', async () => {
    const plan = db.registry().plan({
      comment: r.entity(t.Comment, { relations: { post: { comments: true } } }),
      post: t.Post,
    });
    const ctx = {};
    // The third call has another comment of the same post.
    const [one, two, three] = await Promise.all(
      [1, 1, 2].map((commentId) => plan.run({ input: { commentId, postId: 1 }, ctx })),
    );
    expect(one).toStrictEqual(two);
    for (const part of [
      (x) => x.post,
      (x) => x.post.createdAt,
      (x) => x.comment,
      (x) => x.comment.post,
      (x) => x.comment.post.createdAt,
      (x) => x.comment.post.comments,
      (x) => x.comment.post.comments[0],
    ]) {
      expect(part(one)).toBeInstanceOf(Object);
      expect(new Set([one, two, three].map(part)).size).toBe(3);
    }
  });

  it('shares no statement between requests, nor with `batch: false`', async () => {
    const plan = db.registry().plan({ post: t.Post });
    await Promise.all([{}, {}].map((ctx) => plan.run({ input: { id: 5 }, ctx })));
    await run({ all: r.list(t.Post) }, { all: [1, 2] }, { batch: false });
    expect(db.reads()).toHaveLength(4);
  });

  it('keeps a text out of the SQL', async () => {
    const slugs = ["x'; DROP TABLE posts; --", 'first'];
    const bindings = { slugs: r.list(r.entity(t.Post, { by: 'slug' }), { onMissing: 'skip' }) };
    expect(await run(bindings, { slugs })).toEqual({ slugs: [row(1)] });
    expect(db.reads().join()).toMatch(/select/i);
    expect(db.reads().join()).not.toContain('DROP');
  });

  it('gives each spelling what the collation gives it alone', async () => {
    const slugs = ['first', 'FIRST', 'first ', 'fírst', 'Third', 'none', 'third'];
    const letters = ['a', 'A', 'a ', 'b', 'B', 'c'];
    const bindings = {
      slugs: r.list(r.entity(t.Post, { by: 'slug' }), { onMissing: 'null' }),
      seats: r.list(t.Seat, { onMissing: 'null' }),
    };
    const seats = letters.map((letter) => ({ line: 1, letter }));
    const alone = async (table, values) => (await db.orm.findFirst(table, values)) ?? null;
    const expected = {
      slugs: await Promise.all(slugs.map((slug) => alone('Post', { slug }))),
      seats: await Promise.all(seats.map((seat) => alone('Seat', seat))),
    };
    expect(expected.slugs[1]).toEqual(db.kind === 'mysql' ? row(1) : null);
    expect(await run(bindings, { slugs, seats })).toEqual(expected);
  });

  it('finds 25,000 keys when `max` is raised, 10,000 to a statement', () => {
    const ids = range(25_000, 1000);
    return db.withRows(
      'Daily',
      ids.map((id) => ({ id })),
      async () => {
        expect(
          idsOf((await run({ ids: r.list(t.Daily, { max: ids.length }) }, { ids })).ids),
        ).toEqual(ids);
        if (oneStatement) expect(db.reads()).toHaveLength(3);
      },
    );
  });

  it('finds 3,000 composite keys', () => {
    const seats = range(3000, 1000).map((line) => ({ line, letter: `l${line % 7}` }));
    const rows = seats.map((seat) => ({ ...seat, guest: `g${seat.line}` }));
    return db.withRows('Seat', rows, async () => {
      expect((await run({ seats: r.list(t.Seat) }, { seats })).seats).toEqual(rows);
      if (oneStatement) expect(db.reads()).toHaveLength(1);
    });
  });

  it('needs few statements for 2,000 texts that name no row', async () => {
    const slugs = range(2000)
      .map((index) => `${'ї'.repeat(600)}${index}`)
      .fill('first', -1);
    const bindings = { slugs: r.list(r.entity(t.Post, { by: 'slug' }), { onMissing: 'skip' }) };
    expect(await run(bindings, { slugs })).toEqual({ slugs: [row(1)] });
    expect(db.reads().length).toBeLessThan(20);
  });

  it('answers the other keys beside one that matches thousands of rows', () =>
    db.withRows(
      'Seat',
      range(5000, 1000).map((line) => ({ line, letter: 'z', guest: 'Crowd' })),
      async () => {
        const plan = db.registry().plan({ seat: r.entity(t.Seat, { by: 'guest' }) });
        const ctx = {};
        const answers = await Promise.all(
          ['Crowd', 'Ada', 'Nobody'].map((guest) =>
            plan.run({ input: { guest }, ctx }).catch((error) => error),
          ),
        );
        expect(answers).toMatchObject([
          { reason: 'ambiguous' },
          { seat: { line: 1 } },
          { reason: 'missing' },
        ]);
      },
    ));

  describe.each([true, 'across-requests'])("a user's code, with batch: %s,", (batch) => {
    const names = ['Ada', 'Bo', 'Cy'];
    /** Each caller asks from an async context of its own, in one batch. */
    async function askAsEach(bindings, options = {}) {
      const plan = db.registry({ batch, ...options }).plan(bindings);
      const shared = {};
      const answers = await Promise.all(
        names.map((name, index) =>
          caller.run(name, () =>
            plan.run({ input: { id: (index % 2) + 1, name }, ctx: batch === true ? shared : {} }),
          ),
        ),
      );
      expect(db.reads()).toHaveLength(1);
      return answers;
    }

    it("runs `where` and `authorize` in their own call's async context", async () => {
      const seen = [];
      const see = ({ input }) => seen.push([input.name, caller.getStore()]) > 0;
      const where = db.where('Post', (call) => see(call) && { tenantId: 1 });
      await askAsEach(
        { post: t.Post },
        { policies: [r.policy(t.Post, { where, authorize: see })] },
      );
      expect(seen.sort()).toEqual([...names, ...names].sort().map((name) => [name, name]));
    });

    if (!db.has('Memo')) return;
    it("runs a column's transformer in its own call's async context", async () => {
      const answers = await askAsEach({ memo: t.Memo });
      expect(answers.map(({ memo }) => memo.text)).toEqual([
        'Memo 1 for Ada',
        'Memo 2 for Bo',
        'Memo 1 for Cy',
      ]);
    });
  });
}
