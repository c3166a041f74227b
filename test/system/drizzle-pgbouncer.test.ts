import { ConfigurationError, createRegistry } from 'resolvent';
import { drizzleStore } from 'resolvent/drizzle';
import { connect } from '../drizzle/support/connect.js';
import { libraryOn } from '../drizzle/support/library.js';
import { startPgbouncer } from './support/pgbouncer.js';
import { startPostgres } from './support/postgres.js';
import type { Server } from './support/server.js';

describe('Drizzle behind PgBouncer in transaction mode', () => {
  const { books, config, script } = libraryOn('postgres');
  let postgres: Server;
  let pgbouncer: Server;
  let connection: Awaited<ReturnType<typeof connect>>;

  beforeAll(async () => {
    postgres = await startPostgres();
    pgbouncer = await startPgbouncer(postgres, 2);
    connection = await connect('postgres', pgbouncer.url, config, 1);
    for (const statement of script) await connection.execute(statement);
  });
  afterAll(async () => {
    await connection?.close();
    await pgbouncer?.remove();
    await postgres?.remove();
  });

  async function ask(prepared: boolean) {
    const store = drizzleStore(connection.db, { prepared });
    const plan = createRegistry({ store }).plan({ book: books });
    const answers = [];
    for (const id of [1, 2, 3])
      answers.push(await plan.run({ input: { id } }).catch((error) => error));
    return answers;
  }

  it('serves lookups', async () => {
    expect(await ask(false)).toMatchObject([1, 2, 3].map((id) => ({ book: { id } })));
  });

  it('makes `prepared` fail with the remedy', async () => {
    const faults = (await ask(true)).filter((answer) => answer instanceof Error);
    expect(faults[0]).toBeInstanceOf(ConfigurationError);
    expect(faults[0].message).toContain('Remove "prepared: true"');
  });
});
