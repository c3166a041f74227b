import fc from 'fast-check';
import * as r from 'resolvent';
import { runs, settle } from '../../support/properties.js';
import type { StoreDatabase } from '../support/database.js';
import { idsOf } from '../support/matchers.js';
import { oneOf } from '../support/operators.js';
import { rows } from '../support/rows.js';

const id = fc.oneof(
  fc.integer({ min: 0, max: 7 }),
  fc.constantFrom('1', ' 2', '03', 'x', 77, null),
);
const slug = fc.constantFrom('first', 'FIRST', 'first ', 'third', 'foreign', 'none');
const title = fc.constantFrom('Twin', 'twin', 'Post 1', 'Post 4');
const take = fc.nat(4);

/** Bindings, and what a client may send to them. */
const lookupsOf = (t): [object, Record<string, fc.Arbitrary<unknown>>][] => [
  [{ post: t.Post }, { postId: id }],
  [
    { post: r.entity(t.Post, { by: 'slug', relations: { comments: true, editor: true } }) },
    { slug },
  ],
  [{ post: r.entity(t.Post, { by: 'title', select: { slug: true } }) }, { title }],
  [
    { post: r.entity(t.Post, { by: r.matching() }) },
    {
      topic: fc.constantFrom('go', 'zig', null),
      secret: fc.option(fc.boolean(), { nil: undefined }),
    },
  ],
  [
    { post: t.Post, all: r.list(r.entity(t.Comment, { parent: 'post' }), { onMissing: 'null' }) },
    { postId: id, all: fc.array(id, { maxLength: 4 }) },
  ],
  [
    { village: r.entity(t.Village, { by: { district: { slug: 'd' }, slug: 'v' } }) },
    {
      d: fc.constantFrom('vinkovetskyi', 'kozyatynskyi', 'Kozyatynskyi'),
      v: fc.constantFrom('ivankivtsi', 'antonivtsi'),
    },
  ],
  [{ seat: t.Seat }, { line: id, letter: fc.constantFrom('a', 'A', 'b') }],
  [{ item: r.polymorphic([t.Post, t.Daily]) }, { id }],
  [
    {
      all: r.many(t.Comment, {
        by: 'postId',
        order: { score: 'DESC' },
        take: ({ input }) => input.take,
      }),
    },
    { postId: id, take },
  ],
  [{ all: r.many(t.Post, { by: 'title', relations: { comments: true } }) }, { title }],
  [
    {
      post: t.Post,
      editor: r.optional(r.entity(t.User, { from: r.fromBinding('post.editorId') })),
    },
    { postId: id },
  ],
  [{ post: r.entity(t.Post, { by: { id: 'id', tenantId: r.fromContext('home') } }) }, { id }],
  [{ user: t.User }, { userId: fc.constantFrom('usr_1', 'usr_3', 'usr_9', 'usr_x', '1') }],
];

/** A loaded collection has no order of its own. */
const inOrder = (name, value) =>
  name === 'comments' ? [...value].sort((a, b) => a.id - b.id) : value;

export function describeBatchProperties(db: StoreDatabase) {
  const t = db.targets;

  it.each([true, 'across-requests'])(
    'gives any mix of callers with batch: %s what each gets alone',
    async (batch) => {
      const policies = [
        r.policy(t.Post, {
          where: db.where('Post', ({ input }) => ({
            tenantId: input.tenant === 0 ? oneOf(1, 2) : input.tenant,
          })),
          authorize: ({ entity, input }) => input.admin || !entity.secret,
        }),
        r.policy(t.Comment, {
          where: db.where('Comment', ({ input }) => (input.admin ? {} : { hidden: false })),
          inRelations: true,
        }),
        r.policy(t.User, {
          authorize: ({ entity, input }) => input.admin || entity.active,
          inRelations: true,
        }),
      ];
      const entities = [r.configure(t.User, { keys: { id: r.prefixed('usr_') } })];
      const lookups = lookupsOf(t);
      const [batched, alone] = [batch, false].map((batch) => {
        const registry = db.registry({ policies, entities, batch });
        return lookups.map(([bindings]) => registry.plan(bindings));
      });
      const call = fc.oneof(
        ...lookups.map(([, input], index) =>
          fc.tuple(
            fc.constant(index),
            fc.record({ ...input, tenant: fc.constantFrom(1, 1, 2, 3, 0), admin: fc.boolean() }),
          ),
        ),
      );

      await fc.assert(
        fc.asyncProperty(
          fc.array(call, { minLength: 2, maxLength: 40, size: 'max' }),
          async (calls) => {
            const request = { home: 1 };
            const answersOf = async (plans) => {
              const running = calls.map(([index, input]) =>
                plans[index].run({ input, ctx: batch === true ? request : { home: 1 } }),
              );
              return JSON.parse(JSON.stringify(await Promise.all(running.map(settle)), inOrder));
            };
            expect(await answersOf(batched)).toEqual(await answersOf(alone));
          },
        ),
        runs(20),
      );
    },
  );

  it('gives `many` the rows that filtering, sorting and cutting the table would', async () => {
    const direction = fc.constantFrom('ASC', 'DESC');
    const column = fc.constantFrom('score', 'hidden', 'id');
    const order = fc.uniqueArray(fc.tuple(column, direction), {
      selector: ([name]) => name,
      maxLength: 3,
    });
    const calls = fc.array(fc.record({ postId: fc.nat(5), take, all: fc.boolean() }), {
      minLength: 1,
      maxLength: 8,
    });
    const where = db.where('Comment', ({ input }) => (input.all ? {} : { hidden: false }));

    await fc.assert(
      fc.asyncProperty(order, calls, async (order, inputs) => {
        const options = {
          by: 'postId',
          where,
          order: Object.fromEntries(order),
          take: ({ input }) => input.take,
        };
        const plan = db.registry().plan({ found: r.many(t.Comment, options) });
        const compare = (a, b) =>
          order
            .map(([name, direction]) => (a[name] - b[name]) * (direction === 'ASC' ? 1 : -1))
            .find(Boolean) ?? a.id - b.id;
        const expected = inputs.map(({ postId, take, all }) =>
          idsOf(
            rows.Comment.filter((one) => one.postId === postId && (all || !one.hidden))
              .sort(compare)
              .slice(0, take),
          ),
        );
        const ctx = {};
        const answers = await Promise.all(inputs.map((input) => plan.run({ input, ctx })));
        expect(answers.map(({ found }) => idsOf(found))).toEqual(expected);
      }),
      runs(40),
    );
  });
}
