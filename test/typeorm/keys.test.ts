// What only TypeORM has. The keys of every store are tested in test/stores.
import { createRegistry, list } from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import { EntitySchema } from 'typeorm';
import { useDatabase } from '../support/databases.js';

const keyedBy = (type: 'uuid' | 'datetime') =>
  new EntitySchema<{ id: unknown; n: number }>({
    name: `key_${type}`,
    columns: { id: { type, primary: true }, n: { type: 'int' } },
  });

describe('rows that SQLite holds in another spelling', () => {
  const [Uuid, Instant] = [keyedBy('uuid'), keyedBy('datetime')];
  const db = useDatabase('sqlite', { entities: [Uuid, Instant] }, ({ manager }) =>
    manager.insert(Instant, { id: new Date('2024-03-05T10:20:30Z'), n: 0 }),
  );

  it('finds an upper-case uuid, and a datetime without milliseconds', async () => {
    const id = 'abcdef00-0000-4000-8000-000000000000';
    await db.dataSource.query(`INSERT INTO key_uuid (id, n) VALUES ('${id.toUpperCase()}', 9)`);
    await db.dataSource.query(`INSERT INTO key_datetime (id, n) VALUES ('2020-01-02 03:04:05', 9)`);
    const plan = createRegistry({ store: typeormStore(db.dataSource) }).plan({
      a: Uuid,
      b: list(Instant),
    });
    const values = await plan.run({
      input: { aId: id, b: ['2020-01-02T03:04:05Z', '2024-03-05T10:20:30Z'] },
    });
    expect(values).toMatchObject({ a: { n: 9 }, b: [{ n: 9 }, { n: 0 }] });
  });
});
