import { AsyncLocalStorage } from 'node:async_hooks';
import { createRegistry, entity, list, many, policy } from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import * as orm from 'typeorm';
import { Column, Entity, In, Not, PrimaryColumn, Raw } from 'typeorm';
import { databases, useDatabase } from '../support/databases.js';
import { entities, Envelope, seed, uuids } from '../support/envelopes.js';

const range = (length, from = 0) => Array.from({ length }, (_, index) => from + index);
const viewer = new AsyncLocalStorage<number>();
afterEach(() => jest.restoreAllMocks());

@Entity('tag')
class Tag {
  @PrimaryColumn('int') id: number;
  @Column('int', { name: 'post_id' }) postId: number;
}

@Entity('post')
class Post {
  @PrimaryColumn('int') id: number;
  @Column('varchar') slug: string;
  @Column('int', { nullable: true }) banned: unknown;
  @Column('int') n: number;
  @orm.VirtualColumn({
    type: Number,
    query: (alias) => `SELECT COUNT(*) FROM tag t WHERE t.post_id = ${alias}.id`,
  })
  tags: number;
}

@Entity('seen')
class Seen {
  @PrimaryColumn('int') id: number;
  @orm.VirtualColumn({ type: Number, query: () => `SELECT ${viewer.getStore() ?? 0}` }) by: number;
  @orm.VirtualColumn({
    type: Number,
    query: (alias) => `SELECT ABS(${alias}.id - ${viewer.getStore() ?? 0})`,
  })
  distance: number;
}

@orm.ViewEntity('rating', { expression: 'SELECT id, n * 0.5 AS stars FROM post' })
class Rating {
  @orm.ViewColumn() id: number;
  @orm.ViewColumn() stars: number;
}

describe.each(databases)('criteria on %s', (kind) => {
  const db = useDatabase(
    kind,
    { entities: [...entities, Post, Tag, Seen, Rating] },
    async (source) => {
      await seed(source);
      const posts = [1, 0, null].map((banned, index) => ({
        id: index + 1,
        slug: `p${index + 1}`,
        banned,
        n: index,
      }));
      await source.manager.insert(Post, posts);
      await source.manager.insert(
        Tag,
        range(3, 11).map((id) => ({ id, postId: 1 })),
      );
      await source.manager.insert(Seen, [{ id: 1 }, { id: 2 }]);
    },
  );
  const planOf = (found, policies = []) =>
    createRegistry({ store: typeormStore(db.dataSource), policies }).plan({ found });
  const idOf = (binding, input, policies?) =>
    planOf(binding, policies)
      .run({ input })
      .then(
        ({ found }) => (found as Post).id,
        (error) => error.reason ?? Promise.reject(error),
      );
  async function allowed(type, where): Promise<number[]> {
    const all = list(entity(type, { where: () => where }), { onMissing: 'skip' });
    const { found } = await planOf(all).run({ input: { found: range(12, 1) } });
    return (found as Post[]).map(({ id }) => id);
  }

  // Envelope 1 has the recipients (token, email): (4, a), (3, null), (2, null) and (4, b).
  describe('on a collection', () => {
    const by = { id: 'id', recipients: { token: 'token' } } as const;
    const where = (email) => () => ({ recipients: { email } });

    it.each([false, true])("meet the key's own item, with withDeleted %s", async (withDeleted) => {
      const binding = entity(Envelope, { by, where: where('a'), withDeleted });
      expect(await idOf(binding, { id: 1, token: 4 })).toBe(1);
      expect(await idOf(binding, { id: 1, token: 3 })).toBe('missing');
    });

    it('may meet another item when they are a policy', async () => {
      const policies = [
        policy(Envelope, { where: where('a') }),
        policy(Envelope, { where: where('b') }),
      ];
      expect(await idOf(entity(Envelope, { by }), { id: 1, token: 3 }, policies)).toBe(1);
    });

    it('are not met by a soft-deleted item that the key found', async () => {
      // Envelope 8 has this token only on a soft-deleted recipient.
      const input = { id: 8, token: 2 };
      expect(await idOf(entity(Envelope, { by, withDeleted: true }), input)).toBe(8);
      const binding = entity(Envelope, { by, withDeleted: true, where: where('b') });
      expect(await idOf(binding, input)).toBe('missing');
    });

    it('let the database stop at two rows of a key that is not unique', async () => {
      const policies = [
        policy(Envelope, { where: () => ({ recipients: { token: In([1, 2, 3, 4]) } }) }),
      ];
      const answer = await idOf(entity(Envelope, { by: 'org' }), { org: 8 }, policies);
      expect(answer).toBe('ambiguous');
      expect(db.statements).toEqual([expect.stringMatching(/EXISTS .* LIMIT 2$/)]);
    });
  });

  it('take a foreign key that is partly NULL for no row', async () => {
    // Envelope 7 has the org 7, and no team's number.
    expect(await allowed(Envelope, { org: 7 })).toContain(7);
    expect(await allowed(Envelope, { team: { org: 7 } })).toEqual([2, 5, 12]);
    const binding = entity(Envelope, { by: { id: 'id', team: { org: 'org' } } });
    expect(await idOf(binding, { id: 7, org: 7 })).toBe('missing');
  });

  it.each([
    ['false', false, [2]],
    ['Not(true)', Not(true), [2]],
    ['Not(In([true]))', Not(In([true])), [2]],
    ['In([junk, 1])', In(['1abc', 1]), [1]],
    ['Not(junk)', Not('1abc'), []],
    ['Not(Equal(junk))', Not(orm.Equal('1abc')), []],
    ['Not(In([junk, 0]))', Not(In(['1abc', 0])), []],
    ['Not(In([null]))', Not(In([null])), []],
    ['Not(Or(junk, 0))', Not(orm.Or(orm.Equal({}), orm.Equal(0))), []],
    ['Not(In([too large]))', Not(In([10n ** 30n])), [1, 2]],
    ['Not(In([]))', Not(In([])), [1, 2, 3]],
  ])('are never widened by a value that is no integer: %s', async (_, banned, ids) => {
    expect(await allowed(Post, { banned })).toEqual(ids);
  });

  it.each([
    [{ stars: 0.5 }, [2]],
    [{ stars: Not(0.5) }, [1, 3]],
    [{ stars: In([0.5, 1]) }, [2, 3]],
    [{ stars: Not(In([0.5, 1])) }, [1]],
    [{ id: 1.5 }, []],
    [{ id: In([1.5, 2]) }, [2]],
  ])("take a fraction for a view's number, whose type is not declared: %#", async (where, ids) => {
    const all = list(entity(Rating, { by: 'id', where: () => where }), { onMissing: 'skip' });
    const { found } = await planOf(all).run({ input: { found: [1, 2, 3] } });
    expect(found).toMatchObject(ids.map((id) => ({ id })));
  });

  it('count when they are inherited, and refuse what only looks empty', async () => {
    expect(await allowed(Post, Object.create({ slug: 'p2' }))).toEqual([2]);
    await expect(allowed(Post, new Map([['slug', 'p2']]))).rejects.toThrow(/not criteria/);
    await expect(allowed(Post, { slug: In('p2' as never) })).rejects.toThrow(/Give it an array/);
  });

  it('read a uuid in a list as a key is read', async () => {
    await db.dataSource.manager.update(Envelope, 2, { uuid: uuids[1].toUpperCase() });
    const uuid = In([uuids[0].toUpperCase(), uuids[1]]);
    expect(await allowed(Envelope, { uuid })).toEqual([1, 2]);
    expect(await allowed(Envelope, { uuid: Not(uuid), id: In([1, 2, 3]) })).toEqual([3]);
  });

  it('take a list that is longer than any driver takes parameters', async () => {
    expect(await allowed(Post, { id: In(range(70_000, 2)) })).toEqual([2, 3]);
    expect(await allowed(Post, { slug: Not(In(range(70_000, 2).map((n) => `p${n}`))) })).toEqual([
      1,
    ]);
  });

  it('keep the parameters of each Raw apart, and spread lists', async () => {
    const where = {
      id: Raw((id) => `${id} IN (:...v)`, { v: [1, 2] }),
      slug: Raw((slug) => `${slug} = :v OR ${slug} = 'p3'`, { v: 'p2' }),
    };
    expect(await allowed(Post, where)).toEqual([2]);
  });

  it('are compiled once, whatever their values and the length of a list', async () => {
    const where = ({ ctx: { n } }) => ({
      id: In(range(n, 1)),
      n: orm.And(
        orm.LessThan(n),
        Raw((column) => `${column} > :least`, { least: n - 2 }),
      ),
      slug: orm.Like(`%${n}`),
    });
    const plan = planOf(entity(Post, { where }));
    const built = jest.spyOn(orm.SelectQueryBuilder.prototype, 'getQuery');
    for (const n of [1, 2, 3])
      expect(await plan.run({ input: { id: n }, ctx: { n } })).toMatchObject({ found: { id: n } });
    await expect(plan.run({ input: { id: 1 }, ctx: { n: 2 } })).rejects.toMatchObject({
      reason: 'missing',
    });
    expect(built).toHaveBeenCalledTimes(1);
  });

  describe("beside a user's SQL", () => {
    const bySlug = (where?) =>
      planOf(list(entity(Post, { by: 'slug', where }), { onMissing: 'null' }));

    it('use no alias that a virtual column does', async () => {
      expect(await planOf(Post).run({ input: { id: 1 } })).toMatchObject({ found: { tags: 3 } });
      expect(await bySlug().run({ input: { found: ['p1', 'p2'] } })).toMatchObject({
        found: [{ tags: 3 }, { tags: 0 }],
      });
    });

    it('use no alias and no column name that a Raw does', async () => {
      const id = Raw((id) => `n = 0 AND EXISTS (SELECT 1 FROM tag t WHERE t.post_id = ${id})`);
      expect(await bySlug(() => ({ id })).run({ input: { found: ['p1', 'p2'] } })).toMatchObject({
        found: [{ id: 1 }, null],
      });
    });

    it("keep a Raw's SQL as it was when the callback gave it", async () => {
      let current: number;
      const where = ({ ctx }) => {
        current = ctx.n;
        return { n: Raw((column) => `${column} = ${current}`) };
      };
      const plan = planOf(list(entity(Post, { where }), { onMissing: 'skip' }));
      const ask = (n: number) => plan.run({ input: { found: [1, 2, 3] }, ctx: { n } });
      const expected = [{ found: [{ id: 1 }] }, { found: [{ id: 2 }] }];
      expect(await Promise.all([ask(0), ask(1)])).toMatchObject(expected);
      expect([await ask(0), await ask(1)]).toMatchObject(expected);
    });

    it("sort by a virtual column's SQL of each call, when it is not selected", async () => {
      const plan = planOf(
        many(Seen, { where: () => ({}), select: ['id'], order: { distance: 'ASC' }, take: 1 }),
      );
      const ctx = {};
      const ask = (id: number) => viewer.run(id, () => plan.run({ input: {}, ctx }));
      expect(await Promise.all([1, 2].map(ask))).toMatchObject(
        [1, 2].map((id) => ({ found: [{ id }] })),
      );
    });

    it("ask a virtual column for its SQL in each call's own context", async () => {
      const plan = planOf(Seen);
      const ctx = {};
      const ask = (id: number) => viewer.run(id, () => plan.run({ input: { id: 1 }, ctx }));
      expect(await Promise.all([5, 6, 5].map(ask))).toMatchObject(
        [5, 6, 5].map((by) => ({ found: { by } })),
      );
      expect(db.statements).toHaveLength(2);
    });
  });

  it('give up their plain equalities, so that tenants differ only in a key', () => {
    const model = typeormStore(db.dataSource).model(Envelope);
    const split = (org, size) =>
      model
        .scope([
          { org, size: orm.MoreThan(size) },
          { sender: { id: 1 }, address: { city: 'a' } },
        ])
        .split();
    expect(split('7', 1)).toMatchObject({
      paths: [['org'], ['address', 'city']],
      values: [7, 'a'],
    });
    expect(split(7, 1).rest.id).toBe(split(8, 1).rest.id);
    expect(split(7, 1).rest.id).not.toBe(split(7, 2).rest.id);
    expect(model.scope([{ org: 7 }]).split().rest).toBeUndefined();
    expect(model.scope([[{ org: 7 }, { size: 1 }], { org: Not(7) }]).split()).toBeUndefined();
  });
});
