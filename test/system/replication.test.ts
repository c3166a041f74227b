import { createRegistry, entity, list, policy } from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import { DataSource } from 'typeorm';
import { Account, entities, holding, registryOn, seed } from '../support/bank.js';
import { hosts, internal, missing } from '../support/hosts.js';
import { canLock } from '../support/locks.js';
import { until } from '../support/until.js';
import { queryPostgres, startPostgres, startReplica } from './support/postgres.js';
import type { Server } from './support/server.js';

// Every balance on the replica, and on the primary, which alone has account 6.
const stale = 100;
const fresh = 200;

const found = entity(Account, {
  from: 'name',
  find: ({ repository, value }) => repository.findOneBy({ slug: value }),
});
const bindings = {
  account: Account,
  named: entity(Account, { by: 'slug', relations: { branch: true } }),
  all: list(Account),
  found,
  built: entity(Account, {
    find: ({ repository }) => repository.createQueryBuilder('a').where({ id: 1 }).getOne(),
  }),
};
const input = { accountId: '1', slug: 'yan', name: 'yan', all: ['3', '4'] };
const allHolding = (balance: number) => ({
  account: holding(balance),
  named: expect.objectContaining({ balance, branch: holding(balance) }),
  all: [holding(balance), holding(balance)],
  found: holding(balance),
  built: holding(balance),
});

describe('a streaming replica that is held behind', () => {
  let primary: Server;
  let replica: Server;
  let dataSource: DataSource;
  const opened: DataSource[] = [];

  function open(options): Promise<DataSource> {
    opened.push(new DataSource({ type: 'postgres', entities, poolSize: 4, ...options }));
    return opened.at(-1).initialize();
  }
  const replicated = (more = {}) =>
    open({
      replication: { master: { url: primary.url }, slaves: [{ url: replica.url }], ...more },
    });
  const onReplica = async (sql: string) =>
    (await queryPostgres(replica.url, `SELECT ${sql} AS value`))[0].value;

  beforeAll(async () => {
    primary = await startPostgres();
    const direct = await open({ url: primary.url, synchronize: true });
    await seed(direct, stale);
    replica = await startReplica(primary);
    await onReplica('pg_wal_replay_pause()');
    await until('the replica has paused', () =>
      onReplica(`pg_get_wal_replay_pause_state() = 'paused'`),
    );
    await seed(direct, fresh);
    await direct.manager.insert(Account, { id: 6, slug: 'new', tenantId: 1, balance: fresh });
    dataSource = await replicated();
  });
  afterAll(async () => {
    await Promise.allSettled(opened.map((one) => one.destroy()));
    await replica?.remove();
    await primary?.remove();
  });

  describe.each(hosts)('in %s', (_, host) => {
    const query = (bindings, input, ctx = {}) =>
      host.ask(registryOn(dataSource), bindings, input, ctx);
    const mutate = (bindings, input, more?) =>
      host.ask(registryOn(dataSource, more), bindings, input, {}, 'mutation');

    it('serves every lookup of a query', async () => {
      expect(await query(bindings, input)).toEqual(allHolding(stale));
      expect(await query({ account: Account }, { accountId: '6' })).toEqual(missing('accountId'));
    });

    it('serves no lookup of a mutation, with `find` or without', async () => {
      expect(await mutate(bindings, input)).toEqual(allHolding(fresh));
      expect(await mutate({ account: Account, found }, { accountId: '6', name: 'new' })).toEqual({
        account: holding(fresh),
        found: holding(fresh),
      });
    });

    it("is not asked whether a mutation's row meets its policy", async () => {
      const under = (balance) => ({ policies: [policy(Account, { where: () => ({ balance }) })] });
      expect(await mutate({ found }, input, under(fresh))).toEqual({ found: holding(fresh) });
      expect(await mutate({ found }, input, under(stale))).toEqual(missing('name'));
    });

    it('serves only the query, when a query and a mutation ask in one tick of one request', async () => {
      const registry = registryOn(dataSource);
      const ctx = {};
      const answers = await Promise.all(
        ['query', 'mutation'].map((operation) =>
          host.ask(registry, bindings, input, ctx, operation),
        ),
      );
      expect(answers).toEqual([allHolding(stale), allHolding(fresh)]);
    });

    it('serves the prepared statements of a query, and none of a mutation', async () => {
      const registry = createRegistry({ store: typeormStore(dataSource, { prepared: true }) });
      for (let round = 0; round < 2; round++) {
        expect(await host.ask(registry, bindings, input)).toEqual(allHolding(stale));
        expect(await host.ask(registry, bindings, input, {}, 'mutation')).toEqual(
          allHolding(fresh),
        );
      }
    });

    it('serves no lock, even in a query', () =>
      dataSource.transaction(async (tx) => {
        const locks = {
          a: entity(Account, { lock: 'write' }),
          b: entity(Account, { lock: 'write', by: 'slug' }),
        };
        expect(await query(locks, { aId: '1', slug: 'new' }, { tx })).toEqual({
          a: holding(fresh),
          b: holding(fresh),
        });
        expect(await canLock(dataSource, Account, { id: 6 })).toBe(false);
        expect(await query(locks, { aId: '1', slug: 'new' })).toEqual(
          internal(/outside a transaction/),
        );
      }));

    it("serves nothing under defaultMode: 'master'", async () => {
      const registry = registryOn(await replicated({ defaultMode: 'master' }));
      expect(await host.ask(registry, bindings, input)).toEqual(allHolding(fresh));
    });

    it("gives the primary's connection back after each `find`, also one that throws", async () => {
      const failing = entity(Account, {
        find: ({ repository }) => repository.query('SELECT 1 / 0'),
      });
      // More calls than the pool has connections.
      for (let round = 0; round < 6; round++) {
        expect(await mutate({ found }, input)).toEqual({ found: holding(fresh) });
        expect(await mutate({ failing }, {})).toEqual(
          internal(/^A lookup failed on the server\.$/),
        );
      }
    });
  });

  // These two change the replica, so they come last.
  it('gives a query the new rows once it has caught up', async () => {
    await onReplica('pg_wal_replay_resume()');
    await until('the replica has caught up', () =>
      onReplica('EXISTS (SELECT FROM bank_2_accounts WHERE id = 6)'),
    );
    for (const [, host] of hosts)
      expect(await host.ask(registryOn(dataSource), bindings, input)).toEqual(allHolding(fresh));
  });

  it('fails queries and no mutation while it is down', async () => {
    await replica.stop();
    for (const [, host] of hosts) {
      const ask = (operation) => host.ask(registryOn(dataSource), bindings, input, {}, operation);
      expect(await ask('query')).toEqual(internal(/^A lookup failed on the server\.$/));
      expect(await ask('mutation')).toEqual(allHolding(fresh));
    }
  });
});
