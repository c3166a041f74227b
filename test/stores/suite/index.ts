import { databases } from '../../support/databases.js';
import { useStore } from '../support/database.js';
import type { StoreSetUp } from '../support/set-up.js';
import { describeKeys } from './keys.js';

/** Everything that a store promises, on each database that the environment names. */
export function describeStore(setUp: StoreSetUp) {
  describe.each(databases)(`${setUp.name} on %s`, (kind) => {
    const db = useStore(setUp, kind);
    describe('keys', () => describeKeys(db));
  });
}
