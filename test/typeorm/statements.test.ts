import * as r from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import { EntitySchema, In, SelectQueryBuilder } from 'typeorm';
import { Post, useBlog, Village } from '../support/blog.js';
import { databases, useDatabase } from '../support/databases.js';

const range = (length) => Array.from({ length }, (_, index) => index);
afterEach(() => jest.restoreAllMocks());

describe.each(databases)('statements on %s', (kind) => {
  const db = useBlog(kind);

  it('are built once for each shape, whatever the size of the batch and the tenant', async () => {
    const registry = db.registry({
      policies: [r.policy(Post, { where: ({ ctx }) => ({ tenantId: ctx.tenantId }) })],
    });
    const village = r.entity(Village, { by: { district: { slug: 'd' }, slug: 'v' } });
    const plan = registry.plan({
      posts: r.list(Post, { onMissing: 'skip' }),
      villages: r.list(village, { onMissing: 'skip' }),
    });
    const run = (size) =>
      plan.run({
        input: { posts: range(size), villages: range(size).map((v) => ({ d: 'x', v })) },
        ctx: { tenantId: size },
      });
    const built = jest.spyOn(SelectQueryBuilder.prototype, 'getQuery');
    for (const size of range(40)) await run(size + 1);
    // For each binding: one statement for a lone key, and one for many.
    expect(built).toHaveBeenCalledTimes(4);
    expect(db.statements).toHaveLength(80);
  });

  it('join a relation once when it is both compared and loaded', async () => {
    const by = { district: { province: { slug: 'p' } }, slug: 'v' } as const;
    const plan = db
      .registry()
      .plan({ village: r.entity(Village, { by, relations: { district: true } }) });
    expect(await plan.run({ input: { p: 'vinnytska', v: 'ivankivtsi' } })).toMatchObject({
      village: { id: 2, district: { id: 2 } },
    });
    expect(db.statements[0].match(/JOIN \(?\S+/g)).toEqual([
      expect.stringContaining('app_districts'),
      expect.stringContaining('app_provinces'),
    ]);
  });

  it("reach subscribers, and carry a client's text only as a parameter", async () => {
    const seen = [];
    db.dataSource.subscribers.push({
      beforeQuery: ({ query, parameters }) => void seen.push([query, parameters.flat()]),
    });
    const slugs = ["x'; DROP TABLE app_posts; --", 'first'];
    const plan = db
      .registry()
      .plan({ slugs: r.list(r.entity(Post, { by: 'slug' }), { onMissing: 'skip' }) });
    await plan.run({ input: { slugs } }).finally(() => db.dataSource.subscribers.pop());
    expect(seen).toEqual([[expect.not.stringContaining('DROP'), slugs]]);
  });
});

describe('the cache of shapes', () => {
  const names = range(10).map((index) => `c${index}`);
  const columns = Object.fromEntries([
    ['id', { type: 'int', primary: true }],
    ...names.map((name) => [name, { type: 'int' }]),
  ]);
  const Wide = new EntitySchema({ name: 'Wide', columns });
  const db = useDatabase('sqlite', { entities: [Wide] });
  const inputOf = (bits) =>
    Object.fromEntries(names.filter((_, index) => bits & (1 << index)).map((name) => [name, 1]));

  it.each([
    ['combinations of inputs', r.entity(Wide, { by: r.matching() })],
    ['forms of criteria', r.entity(Wide, { by: 'c0', where: ({ input }) => input })],
  ])('drops old entries when clients send ever new %s', async (_, wide) => {
    const plan = r
      .createRegistry({ store: typeormStore(db.dataSource) })
      .plan({ wide: r.optional(wide, { onMissing: 'null' }) });
    const built = jest.spyOn(SelectQueryBuilder.prototype, 'getQuery');
    const buildsFor = async (bits) => {
      built.mockClear();
      await plan.run({ input: inputOf(bits) });
      return built.mock.calls.length;
    };
    expect([await buildsFor(1), await buildsFor(1)]).toEqual([1, 0]);
    for (const half of range(400)) await buildsFor(2 * half + 3);
    expect(await buildsFor(1)).toBe(1);
  });
});

describe.each(databases)('a mapping that is looser than its table on %s', (kind) => {
  const Loose = new EntitySchema<{ id: string }>({
    name: 'loose',
    synchronize: false,
    columns: { id: { type: 'varchar', primary: true } },
  });
  const db = useDatabase(kind, { entities: [Loose] }, async (source) => {
    await source.query('CREATE TABLE loose (id int PRIMARY KEY)');
    await source.query('INSERT INTO loose VALUES (0), (1)');
  });

  it('takes a key that the column cannot hold for a miss, which spoils no other', async () => {
    const plan = r
      .createRegistry({ store: typeormStore(db.dataSource) })
      .plan({ ids: r.list(Loose, { onMissing: 'null' }) });
    expect(await plan.run({ input: { ids: ['junk', '1', '1abc'] } })).toEqual({
      ids: [null, { id: 1 }, null],
    });
    expect(await plan.run({ input: { ids: ['1abc'] } })).toEqual({ ids: [null] });
  });
});

describe('prepared statements on sql.js', () => {
  const db = useBlog('sqlite');

  it('are kept, and survive an export, a reload and a change of the schema', async () => {
    const { dataSource } = db;
    const plan = db.registry().plan({ post: Post });
    const titleOf = async (id) => (await plan.run({ input: { id } })).post.title;
    const prepared = jest.spyOn(dataSource.driver['databaseConnection'], 'prepare');
    expect([await titleOf(1), await titleOf(5), prepared.mock.calls.length]).toEqual([
      'Post 1',
      'Post 5',
      1,
    ]);

    const saved = dataSource.sqljsManager.exportDatabase();
    await dataSource.manager.update(Post, 1, { title: 'Changed' });
    expect(await titleOf(1)).toBe('Changed');
    await dataSource.query('ALTER TABLE app_posts ADD COLUMN more int');
    expect(await titleOf(1)).toBe('Changed');
    await dataSource.sqljsManager.loadDatabase(saved);
    expect(await titleOf(1)).toBe('Post 1');
  });
});

describe.each(databases)('a number property on a text column on %s', (kind) => {
  const Loose = new EntitySchema<{ id: number; code: number }>({
    name: 'loose',
    synchronize: false,
    columns: { id: { type: 'int', primary: true }, code: { type: 'int' } },
  });
  const db = useDatabase(kind, { entities: [Loose] }, async (source) => {
    await source.query('CREATE TABLE loose (id int PRIMARY KEY, code varchar(9))');
    await source.query("INSERT INTO loose VALUES (1, '1abc'), (2, '2')");
  });
  const idsOf = async (binding, keys) => {
    const registry = r.createRegistry({ store: typeormStore(db.dataSource) });
    const plan = registry.plan({ keys: r.list(binding, { onMissing: 'skip' }) });
    return (await plan.run({ input: { keys } })).keys.map((row: { id: number }) => row.id);
  };

  it('takes no text that only starts with the number, as a key or in a criterion', async () => {
    expect(await idsOf(r.entity(Loose, { by: 'code' }), [1])).toEqual([]);
    for (const code of [1, In([1])])
      expect(await idsOf(r.entity(Loose, { where: () => ({ code }) }), [1, 2])).toEqual([]);
    expect(await idsOf(r.entity(Loose, { where: () => ({ code: In([1, 2]) }) }), [1, 2])).toEqual([
      2,
    ]);
  });
});
