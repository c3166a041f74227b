import fc from 'fast-check';
import { entity, many, policy } from 'resolvent';
import { runs } from '../../support/properties.js';
import { idsIn, range, type Blog } from '../support/blog.js';

/** A `where`, and one that means the same and has nothing that Prisma drops or refuses. */
type Pair = [ours: unknown, plain: unknown];
const both = (pair: Pair, wrap: (value) => unknown) => pair.map(wrap) as Pair;
const bothOf = (pairs: Pair[], wrap: (values) => unknown) =>
  [0, 1].map((side) => wrap(pairs.map((pair) => pair[side]))) as Pair;

// No row has 999 or -999, and on a server no `int` can have the others.
const integer = fc.constantFrom<Pair>(
  [1, 1],
  [2, 2],
  ['3', 3],
  [20, 20],
  [3e10, 999],
  [-3e10, -999],
);
const comparison = fc
  .tuple(fc.constantFrom('equals', 'not', 'lt', 'lte', 'gt', 'gte'), integer)
  .map(([operator, value]) => both(value, (one) => ({ [operator]: one })));
const membership = fc
  .tuple(fc.constantFrom('in', 'notIn'), fc.array(integer, { maxLength: 3 }))
  .map(([operator, values]) => bothOf(values, (list) => ({ [operator]: list })));
const negation = fc
  .tuple(
    comparison.filter(([ours]) => !('not' in Object(ours))),
    membership,
  )
  .map((pairs) => bothOf(pairs, ([a, b]) => ({ not: { ...a, ...b } })));
const filter = fc.oneof(integer, comparison, membership, negation);

const { post: postWheres } = fc.letrec<{ post: Pair; user: Pair }>((tie) => {
  const where = (self: 'post' | 'user', nullable: string, relation: string, operators: string[]) =>
    fc.oneof(
      { maxDepth: 4, depthIdentifier: 'where' },
      fc
        .tuple(fc.constantFrom('id', nullable), filter)
        .map(([name, pair]) => both(pair, (one) => ({ [name]: one }))),
      fc.constantFrom<Pair>(
        [{ OR: [] }, { id: 999 }],
        [{ [nullable]: null }, { [nullable]: null }],
      ),
      fc
        .tuple(
          fc.constantFrom('AND', 'OR', 'NOT'),
          fc.array(tie(self), { minLength: 1, maxLength: 3 }),
        )
        .map(([name, pairs]) => bothOf(pairs, (list) => ({ [name]: list }))),
      fc
        .tuple(fc.constantFrom(...operators), tie(self === 'post' ? 'user' : 'post'))
        .map(([operator, pair]) => both(pair, (one) => ({ [relation]: { [operator]: one } }))),
    );
  return {
    post: where('post', 'rank', 'author', ['is', 'isNot']),
    user: where('user', 'age', 'posts', ['some', 'every', 'none']),
  };
});

export function describeCriteria(blog: Blog) {
  /** The posts that a policy lets through, or its error. */
  async function allowed(where) {
    const { post } = blog.prisma;
    const registry = blog.registry(blog.prisma, {
      policies: [policy(post, { where: () => where })],
    });
    const found = idsIn(await blog.ask(entity(post, { from: 'key' }), [1, 2, 3, 4], registry));
    return found[0] instanceof Error ? found[0] : found.filter((id) => id !== 'missing');
  }

  it('let through the rows that they give in findMany', () =>
    fc.assert(
      fc.asyncProperty(postWheres, async ([ours, where]) => {
        const own = await blog.prisma.post.findMany({ where, orderBy: { id: 'asc' } });
        expect(await allowed(ours)).toEqual(idsIn(own));
      }),
      runs(150),
    ));

  it.each([
    [{}, [1, 2, 3, 4]],
    [{ AND: [{}, { rank: 1 }], NOT: [] }, [1]],
    [{ AND: [{ rank: 1 }, { OR: [] }] }, []],
    [{ author: { role: 'ADMIN' } }, [1, 2]],
    [{ author: null }, [4]],
    [{ author: { isNot: null }, tags: { some: {} } }, [1, 2, 3]],
    [{ rank: { gte: 1.5, lt: 2.5 } }, [2]],
    [{ ratio: { gt: 0.25 }, title: { startsWith: 'O' } }, [1]],
    // A value that cannot be read lets no row through, however it is negated.
    [{ rank: 1.5 }, []],
    [{ rank: { in: ['1abc', 2] } }, [2]],
    [{ rank: { not: '1abc' } }, []],
    [{ rank: { notIn: ['1abc', 2] } }, []],
    [{ rank: { gt: NaN } }, []],
    [{ NOT: { rank: { not: 1.5 } } }, []],
    [{ tags: { none: { id: 'x' } } }, [4]],
    [{ tags: { every: { id: 'x' } } }, [4]],
    [{ author: { isNot: { role: 'admin' } } }, [4]],
    [{ title: 'One\0' }, []],
  ])('%j let through %j', async (where, ids) => expect(await allowed(where)).toEqual(ids));

  it.each([
    [undefined, 'gave undefined, which'],
    [null, 'gave null, and not criteria'],
    [[{ rank: 1 }], 'gave an array, and not criteria'],
    [{ rank: undefined }, 'undefined for "rank"'],
    [{ rank: { in: [1, undefined] } }, 'undefined for "rank.in"'],
    [{ rank: { not: { gt: undefined } } }, 'undefined for "rank.not.gt"'],
    [{ meta: { path: ['a'], equals: undefined } }, 'undefined for "meta.equals"'],
    [{ meta: { equals: { likes: undefined } } }, 'undefined for "meta"'],
    [{ OR: [{ author: { id: undefined } }] }, 'undefined for "OR.author.id"'],
    [{ tags: { some: undefined } }, 'undefined for "tags.some"'],
    [{ rank: {} }, 'an empty filter for "rank"'],
    [{ ratio: { not: {} } }, 'an empty filter for "ratio.not"'],
    [{ title: { mode: 'insensitive' } }, 'an empty filter for "title"'],
    [{ tags: {} }, 'an empty filter for "tags"'],
    [{ author: {} }, 'an empty object for "author"'],
    [{ author: { AND: [] } }, 'an empty object for "author"'],
    [{ NOT: {} }, 'an empty object for "NOT"'],
    [{ OR: [{}, { rank: 1 }] }, 'an empty object for "OR"'],
    [{ rank: { not: { not: 1 } } }, 'a "not" in a "not" for "rank.not"'],
    [{ ratio: { not: { not: 0.5 } } }, 'a "not" in a "not" for "ratio.not"'],
    [{ ratio: { notIn: null } }, 'null for "ratio.notIn"'],
    [{ title: null }, 'null for "title"'],
    [{ rank: { in: null } }, 'null for "rank.in"'],
    [{ ratio: NaN }, 'a value for "ratio" that Prisma cannot compare'],
    [{ tags: { name: 'news' } }, 'Use some, every, none'],
    [{ rnak: 1 }, '"rnak", and Post has no such field'],
  ])('refuse %p', async (where, words) => {
    expect(await allowed(where)).toMatchObject({
      name: 'ConfigurationError',
      message: expect.stringContaining(words),
    });
  });

  describe('with more values than a statement takes', () => {
    const count = { sqlite: 1000, postgres: 33_000, mysql: 66_000 }[blog.kind];
    const others = range(count).map((index) => index + 10);

    it.each<[string, () => object]>([
      ['notIn', () => ({ rank: { notIn: [2, ...others, 3] } })],
      ['NOT', () => ({ NOT: { ratio: { in: [0.5, ...others] } } })],
      ['none', () => ({ tags: { none: { id: { in: [1, ...others] } } } })],
      ['OR', () => ({ OR: [{ id: 1 }, { rank: { in: others } }] })],
      ['a second list', () => ({ rank: { in: [1, ...others] }, id: { notIn: [1, 2] } })],
    ])(
      'are refused for %s, where Prisma would join the rows of several statements',
      async (_, where) => {
        expect(await allowed(where())).toMatchObject({
          name: 'ConfigurationError',
          message: expect.stringContaining('more than one statement takes'),
        });
      },
    );

    // MariaDB and PostgreSQL would only be slower at the same thing.
    if (blog.kind === 'sqlite') {
      it('hold as one plain list, even if it repeats a value', async () => {
        expect(await allowed({ rank: { in: [1, ...others, 1, 3] }, title: { not: '' } })).toEqual([
          1, 4,
        ]);
      });
    }
  });

  it("take Prisma's own values: a reference to a field, and the kinds of null", async () => {
    const { DbNull } = blog.orm.Prisma;
    expect(await allowed({ rank: { equals: blog.prisma.post.fields.id } })).toEqual([1, 2]);
    expect(await allowed({ meta: { equals: DbNull } })).toEqual([2, 3, 4]);
    expect(await allowed({ meta: { not: DbNull } })).toEqual([1]);
  });

  it('refuse Prisma.skip', async () => {
    const { skip } = await import('@prisma/client/runtime/client');
    expect((await allowed({ rank: skip })).message).toContain('Prisma.skip for "rank"');
  });

  it('keep calls apart whose criteria differ only in an object that they share', async () => {
    const shared = { ratio: { gt: 0 } };
    const where = ({ input }) => ((shared.ratio.gt = input.key), shared);
    const found = await blog.ask(many(blog.prisma.post, { where }), [0.25, 0.75]);
    expect(idsIn(found)).toEqual([[1], []]);
  });

  if (blog.kind === 'postgres') {
    it('take no character of an insensitive equality for a wildcard', async () => {
      const email = { equals: 'A_A@example.com', mode: 'insensitive' };
      expect(await allowed({ author: { email } })).toEqual([3]);
    });
  }

  it("meet the key's item of a collection when they are the binding's own, at any depth", async () => {
    const { user } = blog.prisma;
    const where = () => ({ OR: [{ id: 9 }, { posts: { some: { tags: { some: { id: 1 } } } } }] });
    const by = { posts: { tags: { name: 'key' } } };
    const keys = ['news', 'tech'];
    expect(idsIn(await blog.ask(many(user, { by, where }), keys))).toEqual([[1, 2], []]);
    const registry = blog.registry(blog.prisma, { policies: [policy(user, { where })] });
    expect(idsIn(await blog.ask(many(user, { by }), keys, registry))).toEqual([[1, 2], [1]]);
  });
}
