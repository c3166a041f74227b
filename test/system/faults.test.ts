import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { inspect, isDeepStrictEqual } from 'node:util';
import { createRegistry, entity, firstOf, list, many, optional, polymorphic } from 'resolvent';
import { DataSource } from 'typeorm';
import { install } from '../stores/support/database.js';
import type { Orm, StoreSetUp } from '../stores/support/set-up.js';
import { tableNamed } from '../stores/support/tables.js';
import { hosts, type Host } from '../support/hosts.js';
import { until } from '../support/until.js';
import { startMariadb } from './support/mariadb.js';
import { startPostgres } from './support/postgres.js';
import type { Server } from './support/server.js';
import { unhandledDuring } from './support/unhandled.js';

const stores = join(__dirname, '../stores');
const setUps: StoreSetUp[] = readdirSync(stores)
  .filter((file) => file.endsWith('-set-up.ts'))
  .map((file) => jest.requireActual<{ setUp: StoreSetUp }>(join(stores, file)).setUp);

const poolSize = 6;
const accounts = tableNamed('Account').sqlName;

function bindingsOn(orm: Orm, setUp: StoreSetUp) {
  const { Account, Branch } = orm.targets;
  const bySlug = entity(Account, { by: 'slug', from: 'key' });
  const found = entity(Account, {
    from: 'key',
    find: ({ repository, value }) => orm.findFirst('Account', { id: Number(value) }, repository),
  });
  /** Bindings and their key. Each gives account 1, and the wrappers could take a fault for a miss. */
  const lookups: [unknown, unknown][] = [
    [entity(Account, { from: 'key' }), '1'],
    [entity(Account, { from: 'key', relations: { branch: true } }), '1'],
    [bySlug, 'zoe'],
    [found, '1'],
    [optional(bySlug, { onMissing: 'null' }), 'zoe'],
    [list(Account, { from: 'key', onMissing: 'skip' }), ['99', '1']],
    [firstOf(entity(Account, { from: 'key' }), bySlug), '1'],
    [polymorphic([Account, Branch], { from: 'key' }), '1'],
    [many(Account, { by: 'slug', from: 'key', take: 5 }), 'zoe'],
  ];
  const inTransaction = setUp.supports.lock
    ? entity(Account, { by: 'slug', from: 'key', lock: 'read' })
    : bySlug;
  return { bySlug, found, lookups, inTransaction };
}

const served = 'account 1';
const failed = 'INTERNAL: A lookup failed on the server.';

function outcomeOf({ account, code, message }): string {
  if (code) return `${code}: ${message}`;
  const ids = [account].flat().map((one) => one?.id);
  return isDeepStrictEqual(ids, [1]) ? served : JSON.stringify({ account });
}

describe('the check for unhandled errors', () => {
  it('sees a rejection and an exception, as a control', async () => {
    const [rejection, exception] = [new Error('rejected'), new Error('thrown')];
    const unhandled = await unhandledDuring(async () => {
      void Promise.reject(rejection);
      await setImmediate();
      process.nextTick(() => {
        throw exception;
      });
    });
    expect(unhandled).toEqual([rejection, exception]);
  });
});

describe.each([
  ['postgres', startPostgres],
  ['mysql', startMariadb],
] as const)('%s going down', (kind, startServer) => {
  let server: Server;
  beforeAll(async () => void (server = await startServer()));
  afterAll(() => server?.remove());

  describe.each(setUps)('under $name', (setUp) => describeFaults(setUp, kind, () => server));
});

function describeFaults(setUp: StoreSetUp, kind: 'postgres' | 'mysql', serverOf: () => Server) {
  let server: Server;
  let url: string;
  let orm: Orm;
  let registry;
  let bindings: ReturnType<typeof bindingsOn>;
  const connect = (url: string) =>
    new DataSource({ type: kind === 'mysql' ? 'mariadb' : kind, url }).initialize();

  beforeAll(async () => {
    server = serverOf();
    await server.start();
    const name = setUp.name.toLowerCase().replace(/\W/g, '_');
    const admin = await connect(server.url);
    await admin.query(`CREATE DATABASE ${name}${kind === 'mysql' ? ' CHARACTER SET utf8mb4' : ''}`);
    await admin.destroy();
    url = new URL(`/${name}`, server.url).href;
    orm = await install(setUp, { kind, url, isMariadb: kind === 'mysql', poolSize });
    registry = createRegistry({ store: orm.store(({ ctx }) => ctx.tx) });
    bindings = bindingsOn(orm, setUp);
  }, 240_000);
  beforeEach(() => server.start());
  afterAll(() => Promise.allSettled([orm?.close()]));

  /** One request: a lone call, or a batch of three. */
  async function request(host: Host, index: number): Promise<string[]> {
    const { lookups } = bindings;
    const [account, key] = lookups[index % lookups.length];
    const inputs = Array(Math.floor(index / lookups.length) % 2 ? 3 : 1).fill({ key });
    return (await host.askAll(registry, { account }, inputs)).map(outcomeOf);
  }
  const everyRequest = async (host: Host) =>
    (
      await Promise.all(
        Array.from({ length: 2 * bindings.lookups.length }, (_, index) => request(host, index)),
      )
    ).flat();

  const askIn = async (host: Host, tx) =>
    outcomeOf(
      await host.ask(
        registry,
        { account: bindings.inTransaction },
        { key: 'zoe' },
        { tx },
        'mutation',
      ),
    );

  /** Whether the pool has all its connections to give. A lost one leaves the last transaction waiting. */
  async function expectWholePool() {
    let answered = 0;
    const holdOne = async (tx) => {
      await orm.execute('SELECT 1', tx);
      answered++;
      await until('the pool has given every connection', () => answered === poolSize);
    };
    await Promise.all(Array.from({ length: poolSize }, () => orm.transaction(holdOne)));
  }

  async function expectRecovery(host: Host) {
    await server.start();
    expect(new Set(await everyRequest(host))).toEqual(new Set([served]));
    expect(await orm.transaction((tx) => askIn(host, tx))).toBe(served);
    await expectWholePool();
  }

  describe.each(hosts)('in %s', (_, host) => {
    it('fails every call that is running or waiting for a connection, and then recovers', async () => {
      const unhandled = await unhandledDuring(async () => {
        // A table lock keeps the calls in flight, so that none can finish before the crash.
        const other = await connect(url);
        const blocker = other.createQueryRunner();
        await blocker.startTransaction();
        await blocker.query(
          kind === 'postgres' ? `LOCK TABLE ${accounts}` : `LOCK TABLES ${accounts} WRITE`,
        );

        // The transaction gets its connection first, and its own end is the application's affair.
        let calls: Promise<(string | string[])[]>;
        const ended = orm
          .transaction((tx) => (calls = Promise.all([everyRequest(host), askIn(host, tx)])))
          .catch(() => {});
        const waiters =
          kind === 'postgres'
            ? `SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock'`
            : `SELECT 1 FROM information_schema.processlist WHERE state LIKE 'Waiting for table%'`;
        await until(
          'the whole pool is waiting',
          async () => (await other.query(waiters)).length === poolSize,
        );
        await server.crash();

        expect((await calls).flat()).toEqual(Array(4 * bindings.lookups.length + 1).fill(failed));
        await Promise.all([ended, blocker.release()]);
        await other.destroy();
        await expectRecovery(host);
      });
      expect(unhandled).toEqual([]);
    });

    it.each(['stop', 'crash'] as const)(
      'gives the right row or an internal error through a %s under load, and then recovers',
      async (end) => {
        const outcomes: string[] = [];
        const count = (outcome: string) => outcomes.filter((one) => one === outcome).length;
        let isRunning = true;
        let next = 0;

        async function client(usesTransactions: boolean) {
          while (isRunning) {
            if (usesTransactions) {
              // Starting and ending the transaction is the application's work, and so are its errors.
              await orm
                .transaction(async (tx) => outcomes.push(await askIn(host, tx)))
                .catch(() => {});
            } else {
              outcomes.push(...(await request(host, next++)));
            }
            await setImmediate();
          }
        }

        const unhandled = await unhandledDuring(async () => {
          const clients = Promise.all(
            Array.from({ length: 2 * poolSize }, (_, index) => client(index < 2)),
          );
          try {
            await until('the load is being served', () => count(served) >= 100);
            expect(count(failed)).toBe(0);
            await server[end]();
            await until('calls have failed', () => outcomes.length - count(served) >= 100);
            await server.start();
            const before = count(served);
            await until('the load is being served again', () => count(served) >= before + 100);
          } finally {
            isRunning = false;
            await clients;
          }
          await expectRecovery(host);
        });
        expect(new Set(outcomes)).toEqual(new Set([served, failed]));
        expect(unhandled).toEqual([]);
      },
    );

    it("keeps the driver's error for the logs while it is down", async () => {
      await server.stop();
      // The first round uses up the connections that the pool has not yet seen to be dead.
      expect(new Set(await everyRequest(host))).toEqual(new Set([failed]));
      for (const account of [bindings.bySlug, bindings.found]) {
        const { error } = await host.ask(registry, { account }, { key: '1' });
        expect(error.name).toBe('StoreError');
        expect(inspect(error.cause, { depth: 6 })).toMatch(
          /ECONNREFUSED|Can't reach database server/,
        );
      }
    });
  });
}
