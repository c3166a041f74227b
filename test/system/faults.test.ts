import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { entity, firstOf, list, optional, polymorphic } from 'resolvent';
import { DataSource } from 'typeorm';
import { Account, Branch, entities, registryOn, seed } from '../support/bank.js';
import { hosts, type Host } from '../support/hosts.js';
import { until } from '../support/until.js';
import { startMariadb } from './support/mariadb.js';
import { startPostgres } from './support/postgres.js';
import type { Server } from './support/server.js';
import { unhandledDuring } from './support/unhandled.js';

const poolSize = 6;
const bySlug = entity(Account, { by: 'slug', from: 'key' });
const found = entity(Account, {
  from: 'key',
  find: ({ repository, value }) => repository.findOneBy({ id: value }),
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
];
const locking = entity(Account, { by: 'slug', from: 'key', lock: 'read' });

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
  ['mariadb', startMariadb],
] as const)('%s going down', (type, startServer) => {
  let server: Server;
  let dataSource: DataSource;
  let registry;
  const open = (more = {}) =>
    new DataSource({ type, url: server.url, entities, poolSize, ...more }).initialize();

  beforeAll(async () => {
    server = await startServer();
    dataSource = await open({ synchronize: true });
    registry = registryOn(dataSource);
    await seed(dataSource);
  });
  beforeEach(() => server.start());
  afterAll(async () => {
    await Promise.allSettled([dataSource?.destroy()]);
    await server?.remove();
  });

  /** One request: a lone call, or a batch of three. */
  async function request(host: Host, index: number): Promise<string[]> {
    const [account, key] = lookups[index % lookups.length];
    const inputs = Array(Math.floor(index / lookups.length) % 2 ? 3 : 1).fill({ key });
    return (await host.askAll(registry, { account }, inputs)).map(outcomeOf);
  }
  const everyRequest = async (host: Host) =>
    (
      await Promise.all(
        Array.from({ length: 2 * lookups.length }, (_, index) => request(host, index)),
      )
    ).flat();

  const lockIn = async (host: Host, tx) =>
    outcomeOf(await host.ask(registry, { account: locking }, { key: 'zoe' }, { tx }, 'mutation'));

  /** Whether the pool has all its connections to give. A lost one leaves the last runner waiting. */
  async function expectWholePool() {
    const runners = Array.from({ length: poolSize }, () => dataSource.createQueryRunner());
    let answered = 0;
    const queries = Promise.all(
      runners.map((runner) => runner.query('SELECT 1').finally(() => answered++)),
    );
    await Promise.all([
      queries,
      until('the pool has given every connection', () => answered === poolSize),
    ]);
    await Promise.all(runners.map((runner) => runner.release()));
  }

  async function expectRecovery(host: Host) {
    await server.start();
    expect(new Set(await everyRequest(host))).toEqual(new Set([served]));
    expect(await dataSource.transaction((tx) => lockIn(host, tx))).toBe(served);
    await expectWholePool();
  }

  describe.each(hosts)('in %s', (_, host) => {
    it('fails every call that is running or waiting for a connection, and then recovers', async () => {
      const unhandled = await unhandledDuring(async () => {
        // A table lock keeps the calls in flight, so that none can finish before the crash.
        const other = await open();
        const blocker = other.createQueryRunner();
        await blocker.startTransaction();
        await blocker.query(
          type === 'postgres' ? 'LOCK TABLE bank_2_accounts' : 'LOCK TABLES bank_2_accounts WRITE',
        );
        const runner = dataSource.createQueryRunner();
        await runner.startTransaction();

        const calls = Promise.all([everyRequest(host), lockIn(host, runner.manager)]);
        const waiters =
          type === 'postgres'
            ? `SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock'`
            : `SELECT 1 FROM information_schema.processlist WHERE state LIKE 'Waiting for table%'`;
        await until(
          'the whole pool is waiting',
          async () => (await other.query(waiters)).length === poolSize,
        );
        await server.crash();

        expect((await calls).flat()).toEqual(Array(4 * lookups.length + 1).fill(failed));
        await Promise.all([runner.release(), blocker.release()]);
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

        async function client(takesLocks: boolean) {
          while (isRunning) {
            if (takesLocks) {
              // Starting and ending the transaction is the application's work, and so are its errors.
              await dataSource
                .transaction(async (tx) => outcomes.push(await lockIn(host, tx)))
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
      for (const account of [bySlug, found]) {
        const { error } = await host.ask(registry, { account }, { key: '1' });
        expect(error).toMatchObject({ name: 'StoreError', cause: { code: 'ECONNREFUSED' } });
      }
    });
  });
});
