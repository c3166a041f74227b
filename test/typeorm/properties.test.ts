import fc from 'fast-check';
import * as r from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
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
import { keyTables, useKeyTables } from '../support/key-tables.js';

// Set FUZZ_SEED and FUZZ_RUNS to search further than CI does.
const runs = (numRuns) => ({
  seed: Number(process.env.FUZZ_SEED ?? 20240305),
  numRuns: numRuns * Number(process.env.FUZZ_RUNS ?? 1),
});

const all = {
  withBigInt: true,
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withNullPrototype: true,
  withSparseArray: true,
  withTypedArray: true,
};
const anything = fc.oneof(
  fc.anything({ ...all, maxDepth: 2 }),
  fc.string({ unit: 'binary' }),
  fc.constantFrom(
    Symbol('s'),
    () => 1,
    Object.create(Date.prototype),
    { toString: null },
    Promise.resolve(1),
    new Proxy({}, {}),
  ),
  fc.stringMatching(/^[ +-]?\d{0,22}(\.\d{0,4})?(e\d)?$/),
  fc.stringMatching(
    /^\d{4}-[01]\d-[0-3]\d([T ][0-2]\d:[0-6]\d(:\d\d(\.\d{1,4})?)?(Z|[+-]\d\d:\d\d)?)?$/,
  ),
  fc.stringMatching(/^[0-9a-fA-F]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/),
  fc.integer({ min: -2, max: 9 }),
);

/** Any error but a `ResolveError` fails the property. */
const settle = (promise) =>
  promise.catch((error) =>
    r.isResolveError(error) ? { refused: error.reason } : Promise.reject(error),
  );

describe('any JavaScript value as a key', () => {
  const dbs = databases.map((kind) => ({ kind, db: useKeyTables(kind) }));
  const names = [...new Set(databases.flatMap((kind) => Object.keys(keyTables(kind))))];
  const spell = (key) =>
    key instanceof Date
      ? key.toISOString()
      : Buffer.isBuffer(key)
        ? key.toString('hex')
        : String(key['value'] ?? key);

  it.each(names)(
    'of the kind %s gives a row or a ResolveError, the same on each database, alone and batched',
    async (name) => {
      const present = dbs.filter(({ kind }) => keyTables(kind)[name]);
      const { keys } = keyTables(present[0].kind)[name];
      const plans = present.map(({ kind, db }) =>
        r
          .createRegistry({ store: typeormStore(db.dataSource) })
          .plan({ found: r.entity(keyTables(kind)[name].schema, { from: 'key' }) }),
      );
      // A stored key, and what a careless reader would take for one.
      const stored = fc.nat(keys.length - 1).map((n) => ({ key: spell(keys[n]), n }));
      const near = fc
        .tuple(stored, fc.constantFrom('x', '\0', ' or 1', "'", 'e0x'))
        .map(([{ key }, junk]) => ({ key: key + junk, n: undefined }));

      await fc.assert(
        fc.asyncProperty(
          fc.array(
            fc.oneof(stored, near, { weight: 4, arbitrary: anything.map((key) => ({ key })) }),
            { minLength: 1, maxLength: 8 },
          ),
          async (cases) => {
            const answersOf = (plan, ctx?) =>
              Promise.all(
                cases.map(({ key }) =>
                  settle(plan.run({ input: { key }, ctx }).then(({ found }) => ({ n: found.n }))),
                ),
              );
            const first = await answersOf(plans[0]);
            cases.forEach((one, index) => 'n' in one && expect(first[index].n).toBe(one.n));
            for (const plan of plans) {
              const alone = await answersOf(plan);
              expect(await answersOf(plan, {})).toEqual(alone);
              // Only the equality of text follows the collation.
              if (!['text', 'char', 'caseless'].includes(name)) expect(alone).toEqual(first);
            }
          },
        ),
        runs(25),
      );
    },
  );
});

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
