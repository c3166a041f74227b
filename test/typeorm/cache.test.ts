import { createRegistry, entity } from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import * as orm from 'typeorm';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import { databases, describeOn, useDatabase } from '../support/databases.js';

function defineEntities(kind: string) {
  @Entity('page')
  class Page {
    @PrimaryColumn('int') id: number;
    @Column('varchar', kind === 'mysql' ? { collation: 'utf8mb4_bin' } : {}) slug: string;
    @Column('varchar') title: string;
    @Column(kind === 'postgres' ? 'bytea' : 'blob', { nullable: true }) icon: Buffer;
    @Column('json', { nullable: true }) data: object;
    @orm.OneToMany(() => Note, (note) => note.page) notes: object[];
    @orm.RelationId('notes') noteIds: number[];
  }
  @Entity('note')
  class Note {
    @PrimaryColumn('int') id: number;
    @orm.ManyToOne(() => Page, (page) => page.notes) page: object;
  }
  const seed = (title: string) => (source: orm.DataSource) =>
    source.manager.insert(
      Page,
      Array.from({ length: 14 }, (_, id) => ({
        id,
        slug: ['abc', 'ABC'][id] ?? `p${id}`,
        title,
        icon: Buffer.from([id, 255]),
      })),
    );
  return { Page, Note, entities: [Page, Note], seed };
}

/** A cache that several data sources share, as they may share a Redis. */
function sharedCache() {
  const entries = new Map();
  const provider = {
    ...Object.fromEntries(
      ['connect', 'disconnect', 'synchronize'].map((name) => [name, async () => {}]),
    ),
    getFromCache: async ({ identifier, query }) => entries.get(identifier ?? query),
    storeInCache: async (entry) => void entries.set(entry.identifier ?? entry.query, entry),
    isExpired: () => false,
  };
  return { provider: () => provider };
}

const ask = async (store, binding, input, ctx = {}) =>
  (await createRegistry({ store }).plan({ binding }).run({ input, ctx })).binding as Record<
    string,
    unknown
  >;

describe.each(databases)('the cache on %s', (kind) => {
  const { Page, Note, entities, seed } = defineEntities(kind);
  const cached = entity(Page, { cache: 60_000 });

  describe("in the database's own table", () => {
    const db = useDatabase(kind, { entities, cache: true }, seed('old'));
    const store = typeormStore(() => db.dataSource, { manager: ({ ctx }) => ctx.tx });
    beforeEach(async () => {
      await db.dataSource.queryResultCache.clear();
      await db.dataSource.query("UPDATE page SET title = 'old'");
    });

    it('gives the entity again, bytes included, until its time is over', async () => {
      const brief = entity(Page, { cache: { id: 'brief', milliseconds: 1 } });
      const first = await ask(store, cached, { id: 2 });
      await ask(store, brief, { id: 2 });
      await db.dataSource.manager.update(Page, 2, { title: 'new' });
      await new Promise((resolve) => setTimeout(resolve, 5));
      const again = await ask(store, cached, { id: 2 });
      expect([again.title, [...(again.icon as Buffer)]]).toEqual([first.title, [2, 255]]);
      expect(await ask(store, brief, { id: 2 })).toMatchObject({ title: 'new' });
    });

    it.each([{ 'resolvent:bytes': 'AA==' }, { bytes: 'AA==' }, { date: 0 }])(
      'takes no stored JSON for a mark of its own: %j',
      async (data) => {
        await db.dataSource.manager.update(Page, 3, { data } as never);
        for (let round = 0; round < 2; round++)
          expect((await ask(store, cached, { id: 3 })).data).toEqual(data);
      },
    );

    it.each([true, { id: 'pages', milliseconds: 60_000 }])(
      'keeps keys apart that differ in case, with %j',
      async (cache) => {
        const bySlug = entity(Page, { by: 'slug', cache });
        expect(await ask(store, bySlug, { slug: 'abc' })).toMatchObject({ id: 0 });
        expect(await ask(store, bySlug, { slug: 'ABC' })).toMatchObject({ id: 1 });
      },
    );

    it("is neither read nor filled on a caller's own connection", async () => {
      await ask(store, cached, { id: 2 });
      const runner = db.dataSource.createQueryRunner();
      await runner.startTransaction();
      try {
        await runner.query("UPDATE page SET title = 'uncommitted'");
        db.statements.length = 0;
        for (const id of [2, 3])
          expect(await ask(store, cached, { id }, { tx: runner.manager })).toMatchObject({
            title: 'uncommitted',
          });
        expect(db.statements.join()).not.toContain('query-result-cache');
      } finally {
        await runner.rollbackTransaction();
        await runner.release();
      }
    });

    it('answers more cold lookups at once than the pool has connections', async () => {
      const ids = Array.from({ length: 12 }, (_, id) => id);
      const pages = await Promise.all(ids.map((id) => ask(store, cached, { id })));
      expect(pages.map(({ id }) => id)).toEqual(ids);
    });
  });

  describe('that two databases share', () => {
    const cache = sharedCache();
    const ours = useDatabase(kind, { entities, cache }, seed('ours'));
    const theirs = useDatabase(kind, { entities, cache }, seed('theirs'));

    it('gives each store and each tenant its own rows', async () => {
      const store = typeormStore(ours.dataSource, { manager: ({ ctx }) => ctx.tenant });
      const answers = [
        await ask(store, cached, { id: 1 }),
        await ask(typeormStore(theirs.dataSource), cached, { id: 1 }),
        await ask(store, cached, { id: 1 }, { tenant: theirs.dataSource.manager }),
      ];
      expect(answers.map(({ title }) => title)).toEqual(['ours', 'theirs', 'theirs']);
    });
  });

  describe.each(['join', 'query'])(
    'that is always enabled, with relations by %s',
    (relationLoadStrategy) => {
      const cache = { ...sharedCache(), alwaysEnabled: true };
      const db = useDatabase(kind, { entities, cache, relationLoadStrategy }, seed('old'));

      it('serves no part of a binding that does not ask for it', async () => {
        const store = typeormStore(db.dataSource);
        const page = entity(Page, { relations: { notes: true } });
        for (const id of [1, 2]) {
          await db.dataSource.manager.insert(Note, { id, page: { id: 1 } });
          const { noteIds, notes } = await ask(store, page, { id: 1 });
          expect([noteIds, notes].map((all: unknown[]) => all.length)).toEqual([id, id]);
        }
      });
    },
  );
});

describeOn('postgres')('the cache under row-level security on %s', (kind) => {
  const { Page, entities, seed } = defineEntities(kind);
  const db = useDatabase(kind, { entities, cache: sharedCache() }, async (source) => {
    await seed('a')(source);
    await source.query(`ALTER TABLE page ENABLE ROW LEVEL SECURITY;
      CREATE POLICY tenant ON page USING (title = current_setting('app.tenant'))`);
  });

  it("gives no tenant another's row", async () => {
    const store = typeormStore(db.dataSource, { manager: ({ ctx }) => ctx.tx });
    const askAs = (tenant: string) =>
      db.dataSource.transaction(async (tx) => {
        // A built-in role that may read every table, and is held to their policies.
        await tx.query(`SET LOCAL ROLE pg_read_all_data; SET LOCAL app.tenant = '${tenant}'`);
        return ask(store, entity(Page, { cache: true }), { id: 1 }, { tx });
      });
    expect(await askAs('a')).toMatchObject({ id: 1 });
    await expect(askAs('b')).rejects.toMatchObject({ reason: 'missing' });
  });
});

describeOn('postgres', 'mysql')('criteria with objects that write themselves on %s', (kind) => {
  const { Page, entities, seed } = defineEntities(kind);
  const db = useDatabase(kind, { entities, cache: sharedCache() }, seed('ours'));
  const plain = (text: string) => ({ toPostgres: () => text, toSqlString: () => `'${text}'` });
  const instance = (text: string) => Object.assign(new (class {})(), plain(text));

  /** Loads the library anew, as another process that shares the cache would. */
  async function startProcess(toValue: typeof plain, cache: boolean) {
    let core, typeorm;
    await jest.isolateModulesAsync(async () => {
      core = await import('resolvent');
      typeorm = await import('resolvent/typeorm');
    });
    const where = ({ input }) => ({
      title: orm.Raw((title) => `${title} = :t`, { t: toValue(input.title) }),
    });
    const plan = core
      .createRegistry({ store: typeorm.typeormStore(db.dataSource) })
      .plan({ page: core.entity(Page, { where, cache }) });
    const ctx = {};
    return (title: string) =>
      plan.run({ input: { id: 1, title }, ctx }).then(
        ({ page }) => page.id,
        (error) => error.reason ?? Promise.reject(error),
      );
  }

  it.each([plain, instance])('share no entry between processes: %p', async (toValue) => {
    expect(await (await startProcess(toValue, true))('ours')).toBe(1);
    expect(await (await startProcess(toValue, true))('theirs')).toBe('missing');
  });

  it.each([plain, instance])('share no statement in a batch: %p', async (toValue) => {
    const askFor = await startProcess(toValue, false);
    expect(await Promise.all(['ours', 'theirs'].map(askFor))).toEqual([1, 'missing']);
  });
});
