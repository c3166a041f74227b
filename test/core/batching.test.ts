import * as r from 'resolvent';
import {
  Comment,
  Daily,
  Document,
  Post,
  row,
  Seat,
  Survival,
  useBlog,
  Village,
} from '../support/blog.js';
import { databases } from '../support/databases.js';
import { ambiguous, hosts, malformed, missing } from '../support/hosts.js';

const range = (length, from = 0) => Array.from({ length }, (_, index) => from + index);
const village = r.entity(Village, { by: { district: { slug: 'd' }, slug: 'v' } });

describe.each(databases)('batching on %s', (kind) => {
  const db = useBlog(kind);

  async function fill(type, rows) {
    for (let at = 0; at < rows.length; at += 5000) {
      await db.dataSource
        .createQueryBuilder()
        .insert()
        .into(type)
        .values(rows.slice(at, at + 5000))
        .updateEntity(false)
        .execute();
    }
    db.statements.length = 0;
  }

  describe.each(hosts)('in %s', (_, host) => {
    const askAll = (bindings, inputs, options = {}) =>
      host.askAll(db.registry(options), bindings, inputs);

    it('sends one statement for each shape in a request', async () => {
      const answers = await askAll({ post: Post, village }, [
        { postId: '1', d: 'vinkovetskyi', v: 'ivankivtsi' },
        { postId: 1, d: 'kozyatynskyi', v: 'ivankivtsi' },
        { postId: 2, d: 'kozyatynskyi', v: 'antonivtsi' },
      ]);
      expect(answers).toEqual([
        { post: row(1), village: row(1) },
        { post: row(1), village: row(2) },
        { post: row(2), village: row(3) },
      ]);
      expect(db.statements).toHaveLength(2);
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
      expect(await askAll({ post: Post }, inputs)).toEqual(expected);
      expect(db.statements).toHaveLength(1);
    });

    it('keeps an ambiguous key from spoiling the others', async () => {
      const answers = await askAll({ post: r.entity(Post, { by: 'title' }) }, [
        { title: 'Twin' },
        { title: 'Post 1' },
      ]);
      expect(answers).toEqual([ambiguous('title'), { post: row(1) }]);
    });

    it('gives one call one object for a row, however it names it', async () => {
      const bindings = {
        a: r.entity(Post, { from: 'id' }),
        b: r.entity(Post, { by: 'slug' }),
        c: r.list(Post, { from: 'ids' }),
      };
      const [{ a, b, c }] = await askAll(bindings, [{ id: 1, slug: 'first', ids: ['001'] }]);
      expect(a).toEqual(row(1));
      expect(b).toBe(a);
      expect(c[0]).toBe(a);
    });

    it('never gives two calls the same object, at any depth', async () => {
      const bindings = {
        comment: r.entity(Comment, { relations: { post: true } }),
        document: Document,
      };
      const [one, two] = await askAll(
        bindings,
        range(2).map(() => ({ commentId: 1, documentId: 2 })),
      );
      expect(one).toStrictEqual(two);
      for (const part of [
        (x) => x.comment,
        (x) => x.comment.createdAt,
        (x) => x.comment.post,
        (x) => x.comment.post.createdAt,
        (x) => x.document,
      ]) {
        expect(part(one)).not.toBe(part(two));
      }
      expect(db.statements).toHaveLength(2);
    });

    it('keeps calls with different criteria apart', async () => {
      const post = r.entity(Post, { where: ({ input }) => ({ tenantId: input.tenant }) });
      const answers = await askAll({ post }, [
        { postId: 4, tenant: 1 },
        { postId: 4, tenant: 2 },
        { postId: 1, tenant: 1 },
      ]);
      expect(answers).toEqual([missing('postId'), { post: row(4) }, { post: row(1) }]);
      expect(db.statements).toHaveLength(2);
    });

    it('sends a statement for each lookup with `batch: false`', async () => {
      await askAll({ post: Post }, [{ postId: 1 }, { postId: 2 }], { batch: false });
      await askAll({ post: r.entity(Post, { batch: false }) }, [{ postId: 1 }, { postId: 2 }]);
      expect(db.statements).toHaveLength(4);
    });
  });

  it('shares no statement between requests, and remembers nothing', async () => {
    const plan = db.registry().plan({ post: Post });
    const ctx = {};
    const run = (ctx) => plan.run({ input: { id: 5 }, ctx });
    await Promise.all([run(ctx), run({}), run(undefined), run(undefined)]);
    expect(db.statements).toHaveLength(4);
    await db.dataSource.manager.update(Post, 5, { title: 'Changed' });
    expect((await run(ctx)).post.title).toBe('Changed');
  });

  it('waits for no timer', async () => {
    const plan = db.registry().plan({ post: Post });
    const timers = [jest.spyOn(globalThis, 'setTimeout'), jest.spyOn(globalThis, 'setImmediate')];
    const before = db.dataSource.createQueryRunner.bind(db.dataSource);
    const timersSoFar = [];
    jest.spyOn(db.dataSource, 'createQueryRunner').mockImplementation((mode) => {
      timersSoFar.push(timers.flatMap(({ mock }) => mock.calls as unknown[]).length);
      return before(mode);
    });
    await plan.run({ input: { id: 1 } }).finally(() => jest.restoreAllMocks());
    expect(timersSoFar).toEqual([0]);
  });

  it('asks all the classes of polymorphic before any has answered', async () => {
    const events = [];
    const subscriber = { beforeQuery: () => void events.push('sent') };
    const plan = db.registry().plan({ item: r.polymorphic([Comment, Post, Survival, Daily]) });
    const runners = jest.spyOn(db.dataSource, 'createQueryRunner');
    db.dataSource.subscribers.push({
      ...subscriber,
      afterQuery: () => void events.push(runners.mock.calls.length),
    });
    await plan
      .run({ input: { id: 77 } })
      .finally(() => (db.dataSource.subscribers.pop(), runners.mockRestore()));
    expect(events.filter((event) => event === 'sent')).toHaveLength(3);
    if (kind !== 'sqlite') expect(events.filter((event) => event !== 'sent')).toEqual([3, 3, 3]);
  });

  it('finds 70,000 keys when `max` is raised, and 10,000 in one statement', async () => {
    const ids = range(70_000, 1000);
    await fill(
      Daily,
      ids.map((id) => ({ id })),
    );
    const plan = db.registry().plan({ ids: r.list(Daily, { max: 70_000 }) });
    expect((await plan.run({ input: { ids } })).ids.map(({ id }) => id)).toEqual(ids);
    expect(db.statements).toHaveLength(7);
  });

  it.each([
    [1001, 1],
    [10_000, 1],
    [20_001, 3],
  ])('finds %d composite keys in %d statements', async (count, statements) => {
    const seats = range(count, count * 10).map((line) => ({ line, letter: `l${line % 7}` }));
    await fill(
      Seat,
      seats.map((seat) => ({ ...seat, guest: `g${seat.line}` })),
    );
    const values = await db
      .registry()
      .plan({ seats: r.list(Seat, { max: count }) })
      .run({ input: { seats } });
    expect(values.seats.map(({ guest }) => guest)).toEqual(seats.map(({ line }) => `g${line}`));
    expect(db.statements).toHaveLength(statements);
  });

  it('sends the longest keys in parts that the server takes', async () => {
    const slugs = range(10_000)
      .map((index) => `${'ї'.repeat(2040)}${index}`)
      .fill('first', -1);
    const plan = db
      .registry()
      .plan({ slugs: r.list(r.entity(Post, { by: 'slug' }), { onMissing: 'skip' }) });
    expect(await plan.run({ input: { slugs } })).toEqual({ slugs: [row(1)] });
  });

  it('does not read every row of a key that matches thousands', async () => {
    await fill(
      Seat,
      range(5000, 900_000).map((line) => ({ line, letter: 'z', guest: 'Crowd' })),
    );
    const read = [];
    db.dataSource.subscribers.push({
      afterQuery: ({ rawResults }) => void read.push((rawResults.rows ?? rawResults).length),
    });
    const plan = db.registry().plan({ seat: r.entity(Seat, { by: 'guest' }) });
    const ctx = {};
    const answers = await Promise.all(
      ['Crowd', 'Ada', 'Nobody'].map((guest) =>
        plan.run({ input: { guest }, ctx }).catch((error) => error),
      ),
    );
    db.dataSource.subscribers.pop();
    expect(answers).toMatchObject([
      { reason: 'ambiguous' },
      { seat: { line: 1 } },
      { reason: 'missing' },
    ]);
    expect(read.reduce((sum, count) => sum + count)).toBeLessThan(1100);
  });
});
