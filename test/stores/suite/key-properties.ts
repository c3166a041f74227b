import fc from 'fast-check';
import { entity } from 'resolvent';
import { anything, runs, settle } from '../../support/properties.js';
import type { StoreDatabase } from '../support/database.js';
import { keyRows } from '../support/rows.js';
import { keyTable } from '../support/tables.js';
import { keyCases } from './key-cases.js';

export function describeKeyProperties(dbs: StoreDatabase[]) {
  const names = Object.keys(keyCases).filter((name) => dbs.some((db) => db.has(keyTable(name))));
  const spell = (key) =>
    key instanceof Date
      ? key.toISOString()
      : Buffer.isBuffer(key)
        ? key.toString('hex')
        : String(key['value'] ?? key);

  it.each(names)(
    'of the type %s gives a row or a ResolveError, the same on each database, alone and batched',
    async (name) => {
      const present = dbs.filter((db) => db.has(keyTable(name)));
      const keys = keyRows[name];
      const plans = present.map((db) =>
        db.registry().plan({ found: entity(db.targets[keyTable(name)], { from: 'key' }) }),
      );
      // A stored key, and what a careless reader would take for one.
      const stored = fc.nat(keys.length - 1).map((n) => ({ key: spell(keys[n]), n }));
      const near = fc
        .tuple(stored, fc.constantFrom('x', '\0', ' or 1', "'", 'e0x'))
        .map(([{ key }, junk]) => ({ key: key + junk, n: undefined }));

      await fc.assert(
        fc.asyncProperty(
          fc.array(
            fc.oneof(stored, near, { weight: 4, arbitrary: anything.map((key) => ({ key })) }),
            { minLength: 1, maxLength: 8 },
          ),
          async (cases) => {
            const answersOf = (plan, ctx?) =>
              Promise.all(
                cases.map(({ key }) =>
                  settle(plan.run({ input: { key }, ctx }).then(({ found }) => ({ n: found.n }))),
                ),
              );
            const first = await answersOf(plans[0]);
            cases.forEach((one, index) => 'n' in one && expect(first[index].n).toBe(one.n));
            for (const plan of plans) {
              const alone = await answersOf(plan);
              expect(await answersOf(plan, {})).toEqual(alone);
              // Only the equality of text follows the collation.
              if (!['text', 'char', 'caseless'].includes(name)) expect(alone).toEqual(first);
            }
          },
        ),
        runs(25),
      );
    },
  );
}
