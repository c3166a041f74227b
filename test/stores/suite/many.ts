import * as r from 'resolvent';
import { askFields, hosts, malformed, missing, overLimit } from '../../support/hosts.js';
import type { StoreDatabase } from '../support/database.js';
import { idsOf, range, row, sortedIdsOf } from '../support/matchers.js';
import { rows } from '../support/rows.js';

export function describeMany(db: StoreDatabase) {
  const t = db.targets;
  const ofPost = (options = {}) => r.many(t.Comment, { by: 'postId', ...options });
  const idsIn = (answer) => (answer.all ? idsOf(answer.all) : answer);
  const visible = db.where('Comment', { hidden: false });

  describe.each(hosts)('in %s', (_, host) => {
    const ask = async (all, input, options?) =>
      idsIn(await host.ask(db.registry(options), { all }, input));
    /** The comments of the posts 1, 2 and 5, asked for in one request. */
    const forEachPost = async (all, options?) =>
      (
        await host.askAll(
          db.registry(options),
          { all },
          [1, 2, 5].map((postId) => ({ postId })),
        )
      ).map(idsIn);

    it("gives the ORM's own rows in the order of the primary key, or none", async () => {
      const { all } = await host.ask(db.registry(), { all: ofPost() }, { postId: 2 });
      expect(all).toStrictEqual(
        await Promise.all([3, 5].map((id) => db.orm.findFirst('Comment', { id }))),
      );
      expect(await ask(ofPost(), { postId: 99 })).toEqual([]);
      expect(await ask(ofPost(), { postId: 2 ** 40 })).toEqual([]);
    });

    it('sends nothing for a malformed key', async () => {
      expect(await ask(ofPost(), { postId: '1abc' })).toEqual(malformed('postId'));
      expect(db.reads()).toEqual([]);
    });

    it.each([
      [{ score: 'DESC' }, undefined, [[2, 7, 1, 6], [5, 3], []]],
      [{ score: 'ASC' }, 1, [[1], [3], []]],
      [{ score: 'DESC' }, 3, [[2, 7, 1], [5, 3], []]],
      [{ hidden: 'ASC', score: 'ASC', id: 'DESC' }, 2, [[6, 1], [3, 5], []]],
      [undefined, 2, [[1, 2], [3, 5], []]],
    ])('sorts by %j and takes %p for each key, in one statement', async (order, take, ids) => {
      expect(await forEachPost(ofPost({ order, take }))).toEqual(ids);
      expect(db.reads()).toHaveLength(1);
      expect(await ask(ofPost({ order, take }), { postId: 1 })).toEqual(ids[0]);
    });

    it('lets each call say how many it takes', async () => {
      const all = ofPost({ order: { id: 'DESC' }, take: ({ input }) => input.first });
      const inputs = [
        [1, 1],
        [1, 3],
        [2, 0],
        [2, 5],
      ].map(([postId, first]) => ({ postId, first }));
      expect((await host.askAll(db.registry(), { all }, inputs)).map(idsIn)).toEqual([
        [7],
        [7, 6, 2],
        [],
        [5, 3],
      ]);
      expect(db.reads()).toHaveLength(1);
    });

    it('counts only the rows that meet every `where`', async () => {
      const options = { order: { score: 'DESC' }, take: 2 };
      const policies = [r.policy(t.Comment, { where: visible })];
      expect(await forEachPost(ofPost({ ...options, where: visible }))).toEqual([
        [7, 1],
        [5, 3],
        [],
      ]);
      expect(await forEachPost(ofPost(options), { policies })).toEqual([[7, 1], [5, 3], []]);
    });

    it('leaves out what `authorize` denies, and raises nothing', async () => {
      const authorize = ({ entity }) => !entity.hidden;
      const policies = [r.policy(t.Comment, { authorize, onDenied: 'FORBIDDEN' })];
      expect(await forEachPost(ofPost(), { policies })).toEqual([[1, 6, 7], [3, 5], []]);
      expect(await forEachPost(ofPost({ select: ['id'] }), { policies })).toEqual([
        [1, 6, 7],
        [3, 5],
        [],
      ]);
    });

    it('takes its key from a parent, composite or not', async () => {
      const bindings = { post: t.Post, all: r.many(t.Comment, { parent: 'post', take: 2 }) };
      expect(idsIn(await host.ask(db.registry(), bindings, { postId: 1 }))).toEqual([1, 2]);
      expect(await host.ask(db.registry(), bindings, { postId: 99 })).toEqual(missing('postId'));
      const seats = {
        seat: r.entity(t.Seat, { from: 'at' }),
        all: r.many(t.Ticket, { parent: 'seat', take: 1 }),
      };
      const inputs = [
        [1, 'b'],
        [2, 'a'],
        [1, 'a'],
      ].map(([line, letter]) => ({ at: { line, letter } }));
      expect((await host.askAll(db.registry(), seats, inputs)).map(idsIn)).toEqual([[1], [2], []]);
    });

    it('refuses a call whose rows pass the limit, and only that call', async () => {
      expect(await forEachPost(ofPost(), { limits: { rows: 3 } })).toEqual([
        overLimit(),
        [3, 5],
        [],
      ]);
      expect(await forEachPost(ofPost(), { limits: { rows: 4 } })).toEqual([
        [1, 2, 6, 7],
        [3, 5],
        [],
      ]);
      expect(await forEachPost(ofPost({ take: 3 }), { limits: { rows: 3 } })).toEqual([
        [1, 2, 6],
        [3, 5],
        [],
      ]);
    });
  });

  /** One call for each input, in one request. */
  async function runAll(all, inputs: object[], options?) {
    const plan = db.registry(options).plan({ all });
    const ctx = {};
    return Promise.all(
      inputs.map((input) =>
        plan.run({ input, ctx }).then(
          ({ all }) => all,
          (error) => error,
        ),
      ),
    );
  }

  it('needs no key when it has a `where`', async () => {
    const [all] = await runAll(
      r.many(t.Comment, { where: visible, order: { score: 'DESC' }, take: 3 }),
      [{}],
    );
    expect(idsOf(all)).toEqual([7, 1, 6]);
  });

  it('takes a key across a relation', async () => {
    const all = r.many(t.Comment, {
      by: { post: { slug: 'slug' } },
      order: { id: 'DESC' },
      take: 2,
    });
    const answers = await runAll(
      all,
      ['first', 'second', 'none'].map((slug) => ({ slug })),
    );
    expect(answers.map(idsOf)).toEqual([[7, 6], [5, 3], []]);
  });

  it('counts a row once, however many items of a collection match or are loaded', async () => {
    const all = r.many(t.Post, {
      by: 'authorId',
      where: db.where('Post', { comments: { hidden: false } }),
      relations: { comments: true, author: true },
      take: 2,
    });
    const answers = await runAll(all, [{ authorId: 1 }, { authorId: 2 }]);
    const summary = ({ id, author, comments }) => [id, author.id, sortedIdsOf(comments)];
    expect(answers.map((posts) => posts.map(summary))).toEqual([
      [
        [1, 1, [1, 2, 6, 7]],
        [2, 1, [3, 5]],
      ],
      [[4, 2, [4]]],
    ]);
  });

  it('sorts by a column that `select` leaves out', async () => {
    const all = ofPost({ select: ['text'], order: { score: 'DESC' }, take: 1 });
    expect(await runAll(all, [{ postId: 1 }, { postId: 2 }])).toEqual([
      [{ text: 'Comment 2' }],
      [{ text: 'Comment 5' }],
    ]);
  });

  it('gives each spelling of a text what the collation gives it', async () => {
    const all = r.many(t.Post, { by: 'title', order: { id: 'DESC' }, take: 1 });
    const answers = await runAll(
      all,
      ['Twin', 'TWIN', 'Post 1'].map((title) => ({ title })),
    );
    expect(answers.map(idsOf)).toEqual([[3], db.kind === 'mysql' ? [3] : [], [1]]);
  });

  it('gives two calls of one key their own objects', async () => {
    const [one, two] = await runAll(ofPost(), [{ postId: 2 }, { postId: 2 }]);
    expect([one, two].map(idsOf)).toEqual([
      [3, 5],
      [3, 5],
    ]);
    expect(one[0]).not.toBe(two[0]);
  });

  it("counts the rows of all a call's keys together", async () => {
    const lists = r.list(r.many(t.Comment, { by: 'postId' }));
    const answers = await runAll(lists, [{ all: [1, 2] }, { all: [2, 4] }], {
      limits: { rows: 5 },
    });
    expect(answers).toMatchObject([{ reason: 'limit' }, [[row(3), row(5)], [row(4)]]]);
  });

  it('serves 100 posts with their authors and five latest comments in two statements', () => {
    const posts = range(100, 1000).map((id) => ({
      ...rows.Post[0],
      id,
      slug: `p${id}`,
      authorId: (id % 3) + 1,
    }));
    const comments = posts.flatMap(({ id }) =>
      range(7, id * 10).map((n) => ({ ...rows.Comment[0], id: n, postId: id })),
    );
    const bindings = {
      author: r.entity(t.User, { from: r.fromRoot('authorId') }),
      latest: r.many(t.Comment, { parent: 'post', order: { id: 'DESC' }, take: 5 }),
    };
    return db.withRows('Post', posts, () =>
      db.withRows('Comment', comments, async () => {
        const answers = await askFields(db.registry(), bindings, posts);
        expect(answers).toEqual(
          posts.map(({ id, authorId }) => ({
            author: row(authorId),
            latest: range(5, id * 10 + 2)
              .reverse()
              .map(row),
          })),
        );
        expect(db.reads()).toHaveLength(2);
      }),
    );
  });
}
