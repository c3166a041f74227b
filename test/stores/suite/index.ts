import { databases } from '../../support/databases.js';
import { hosts } from '../../support/hosts.js';
import { useStore } from '../support/database.js';
import { restoreBalances } from '../support/locks.js';
import type { StoreSetUp } from '../support/set-up.js';
import { describeAccess } from './access.js';
import { describeBatching } from './batching.js';
import { describeEntities } from './entities.js';
import { describeKeyProperties } from './key-properties.js';
import { describeKeys } from './keys.js';
import { describeLockOrder } from './lock-order.js';
import { describeLocks } from './locks.js';
import { describeTransactions } from './transactions.js';

/** Everything that a store promises, on each database that the environment names. */
export function describeStore(setUp: StoreSetUp) {
  describe(setUp.name, () => {
    const dbs = databases.map((kind) => useStore(setUp, kind));

    describe.each(dbs)('on $kind', (db) => {
      const inEachHost = (title: string, describeIn) =>
        describe.each(hosts)(`${title} in %s`, (_, host) => describeIn(db, host));

      describe('keys', () => describeKeys(db));
      inEachHost('entities', describeEntities);
      inEachHost('access', describeAccess);
      describe('batching', () => describeBatching(db));
      inEachHost('transactions', describeTransactions);
      if (!setUp.supports.lock) return;
      describe('locks', () => {
        restoreBalances(db);
        inEachHost('taken', describeLocks);
        describe('order', () => describeLockOrder(db));
      });
    });

    describe('any JavaScript value as a key', () => describeKeyProperties(dbs));
  });
}
