import * as r from 'resolvent';
import type { Host } from '../../support/hosts.js';
import type { StoreDatabase } from '../support/database.js';
import { row, sortedIdsOf } from '../support/matchers.js';

export function describeInRelations(db: StoreDatabase, host: Host) {
  const t = db.targets;

  describe.each([
    [
      'where',
      { where: db.where('Comment', { hidden: false }) },
      { where: db.where('User', { active: true }) },
    ],
    [
      'authorize',
      { authorize: ({ entity }) => !entity.hidden },
      { authorize: ({ entity }) => entity.active },
    ],
  ])('with %s', (_, onComments, onUsers) => {
    const registry = (inRelations = true) =>
      db.registry({
        policies: [
          r.policy(t.Comment, { ...onComments, inRelations }),
          r.policy(t.User, { ...onUsers, inRelations }),
        ],
      });
    const post = () => r.entity(t.Post, { relations: { comments: true, editor: true } });
    const summary = ({ comments, editor }) => [sortedIdsOf(comments), editor && editor.id];
    const inputs = [{ postId: 1 }, { postId: 2 }];

    it('takes a row out of a collection, and makes a single one null', async () => {
      const answers = await host.askAll(registry(), { post: post() }, inputs);
      expect(answers.map(({ post }) => summary(post))).toEqual([
        [[1, 6, 7], 2],
        [[3, 5], null],
      ]);
    });

    it('leaves relations alone unless it is set', async () => {
      const answers = await host.askAll(registry(false), { post: post() }, inputs);
      expect(answers.map(({ post }) => summary(post))).toEqual([
        [[1, 2, 6, 7], 2],
        [[3, 5], 3],
      ]);
    });

    it('holds at any depth, and in the rows of `many`', async () => {
      const bindings = {
        user: r.entity(t.User, { relations: { posts: { comments: true, editor: true } } }),
        all: r.many(t.Post, {
          by: 'authorId',
          relations: { comments: true, editor: true },
        }),
      };
      const { user, all } = await host.ask(registry(), bindings, { userId: 1, authorId: 1 });
      for (const posts of [user.posts.sort((a, b) => a.id - b.id), all])
        expect(posts.map(summary)).toEqual([
          [[1, 6, 7], 2],
          [[3, 5], null],
          [[], null],
        ]);
    });

    it('holds when `select` leaves out what the policy tests', async () => {
      const post = r.entity(t.Post, {
        select: { id: true, comments: { id: true } },
        relations: { comments: true },
      });
      const { comments } = (await host.ask(registry(), { post }, { postId: 1 })).post;
      expect(comments.sort((a, b) => a.id - b.id)).toEqual([{ id: 1 }, { id: 6 }, { id: 7 }]);
    });
  });

  it('gives each call of a batch what its own criteria allow', async () => {
    const where = db.where('Post', ({ input }) => ({ tenantId: input.tenant }));
    const registry = db.registry({ policies: [r.policy(t.Post, { where, inRelations: true })] });
    const user = r.entity(t.User, { relations: { posts: true } });
    const inputs = [1, 2, 3].map((tenant) => ({ userId: 2, tenant }));
    const answers = await host.askAll(registry, { user }, inputs);
    expect(answers.map(({ user }) => user.posts)).toEqual([[row(3)], [row(4)], []]);
  });
}
