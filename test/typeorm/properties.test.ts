import fc from 'fast-check';
import * as r from 'resolvent';
import { z } from 'zod';
import {
  Comment,
  Contract,
  Daily,
  Document,
  Post,
  Seat,
  Survival,
  useBlog,
  Village,
} from '../support/blog.js';
import { databases } from '../support/databases.js';
import { anything, runs, settle } from '../support/properties.js';

describe('any JavaScript value as the input of a built-in', () => {
  const db = useBlog('sqlite');
  const isDate = (value) =>
    value instanceof Date && value.getUTCFullYear() >= 1 && value.getUTCFullYear() <= 9999;
  const isPost = (value) => value instanceof Post;
  const bindings = {
    datetime: [r.datetime({ zone: 'Europe/Kyiv', relative: true }), isDate],
    'datetime with a format': [r.datetime({ format: 'yyyy-MM-dd' }), isDate],
    'datetime in milliseconds': [r.datetime({ format: 'unix-ms' }), isDate],
    'datetime in a zone of the call': [
      r.datetime({ from: 'day', zone: ({ input }) => input.x }),
      isDate,
    ],
    uid: [
      r.uid(),
      (value) => /^([0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}|[0-7][0-9A-Z]{25})$/.test(value),
    ],
    enumValue: [r.enumValue([1, 'a']), (value) => value === 1 || value === 'a'],
    value: [r.value(z.number()), Number.isFinite],
    payload: [r.payload(z.array(z.number()), { from: 'x', parse: JSON.parse }), Array.isArray],
    polymorphic: [r.polymorphic([Survival, Post], { from: 'x' }), isPost],
    matching: [r.entity(Post, { by: r.matching(), from: 'x' }), isPost],
    'a composite key': [r.entity(Seat, { from: 'x' }), (value) => value instanceof Seat],
    'a criterion': [
      r.entity(Post, { from: 'one', where: ({ input }) => ({ tenantId: input.x ?? 0 }) }),
      isPost,
    ],
    optional: [
      r.optional(r.entity(Post, { from: 'x' })),
      (value) => value == null || isPost(value),
    ],
    firstOf: [
      r.firstOf(r.entity(Post, { from: 'x' }), r.entity(Post, { by: 'slug', from: 'x' })),
      isPost,
    ],
    list: [r.list(Post), (value) => value.every(isPost)],
    shape: [r.shape({ post: Post }), ({ post }) => isPost(post)],
  } as const;

  it.each(Object.keys(bindings))('%s gives a value of its type or a ResolveError', async (name) => {
    const [x, isRight] = bindings[name];
    const plan = db.registry().plan({ x });
    const inner = fc.record(
      { id: anything, slug: anything, line: anything, letter: anything, createdAt: anything },
      { requiredKeys: [] },
    );
    await fc.assert(
      fc.asyncProperty(
        fc.oneof(anything, anything, inner, fc.array(anything, { maxLength: 3 })),
        async (x) => {
          const answer = await settle(plan.run({ input: { x, day: '2024-03-05', one: 1 } }));
          return 'refused' in answer || isRight(answer.x);
        },
      ),
      runs(300),
    );
  });

  it('gives back the instant that it was sent, in every form', async () => {
    const plan = db.registry().plan({ all: r.list(Date) });
    const seconds = fc.integer({ min: 1e8, max: 9e10 });
    await fc.assert(
      fc.asyncProperty(seconds, async (time) => {
        const date = new Date(time * 1000);
        const forms = [
          date,
          time,
          String(time),
          date.toISOString(),
          date.toUTCString(),
          date.toISOString().replace('T', ' ').slice(0, 19),
        ];
        expect((await plan.run({ input: { all: forms } })).all).toEqual(forms.map(() => date));
      }),
      runs(200),
    );
  });
});

describe.each(databases)('any mix of lookups on %s', (kind) => {
  const db = useBlog(kind);
  const id = fc.oneof(
    fc.integer({ min: 0, max: 7 }),
    fc.constantFrom('1', ' 2', '03', 'x', 77, null),
  );
  const slug = fc.constantFrom('first', 'FIRST', 'first ', 'third', 'foreign', 'deleted', 'none');
  const lookups = [
    [{ post: Post }, { postId: id }],
    [{ post: r.entity(Post, { by: 'slug', relations: { comments: true, tags: true } }) }, { slug }],
    [
      { post: r.entity(Post, { by: 'title', select: { slug: true } }) },
      { title: fc.constantFrom('Twin', 'Post 1', 'Post 4') },
    ],
    [
      { post: r.entity(Post, { by: r.matching() }) },
      {
        topic: fc.constantFrom('go', 'zig', null),
        secret: fc.option(fc.boolean(), { nil: undefined }),
      },
    ],
    [
      {
        post: Post,
        comments: r.list(r.entity(Comment, { parent: 'post' }), { onMissing: 'null' }),
      },
      { postId: id, comments: fc.array(id, { maxLength: 4 }) },
    ],
    [
      { village: r.entity(Village, { by: { district: { slug: 'd' }, slug: 'v' } }) },
      {
        d: fc.constantFrom('vinkovetskyi', 'kozyatynskyi', 'Kozyatynskyi'),
        v: fc.constantFrom('ivankivtsi', 'antonivtsi'),
      },
    ],
    [{ seat: Seat }, { line: id, letter: fc.constantFrom('a', 'A', 'b') }],
    [{ item: r.polymorphic([Contract, Daily, Document]) }, { id }],
  ] as const;

  it('gives batched what each gives alone', async () => {
    const policies = [
      r.policy(Post, {
        where: ({ input }) => ({ tenantId: input.tenant }),
        authorize: ({ entity, input }) => input.admin || !entity.secret,
      }),
      r.policy(Contract, { where: () => ({ signed: true }) }),
    ];
    const plansOf = (registry) => lookups.map(([bindings]) => registry.plan(bindings));
    const [batched, alone] = [true, false].map((batch) =>
      plansOf(db.registry({ policies, batch })),
    );
    const call = fc.oneof(
      ...lookups.map(([, input], index) =>
        fc.tuple(
          fc.constant(index),
          fc.record({ ...input, tenant: fc.constantFrom(1, 2), admin: fc.boolean() }),
        ),
      ),
    );
    const inOrder = (_, value) =>
      Array.isArray(value) && value[0]?.createdAt
        ? [...value].sort((a, b) => a?.id - b?.id)
        : value?.[0]?.code
          ? value.length
          : value;

    await fc.assert(
      fc.asyncProperty(
        fc.array(call, { minLength: 2, maxLength: 30, size: 'max' }),
        async (calls) => {
          const ctx = {};
          const answersOf = async (plans) =>
            JSON.stringify(
              await Promise.all(
                calls.map(([index, input]) => settle(plans[index].run({ input, ctx }))),
              ),
              inOrder,
            );
          expect(await answersOf(batched)).toBe(await answersOf(alone));
        },
      ),
      runs(40),
    );
  });
});
