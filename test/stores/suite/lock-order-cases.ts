import { setImmediate } from 'node:timers/promises';
import { entity, list } from 'resolvent';
import type { StoreDatabase } from '../support/database.js';
import type { Place } from '../support/locks.js';
import { greaterThan } from '../support/operators.js';
import { rows } from '../support/rows.js';

/** One way to name a row: its binding and its input, under the name `from`. */
export type Naming = (place: Place, from: string) => [binding: unknown, input: object];

const places = (table: string, ...indexes: number[]) =>
  indexes.map((index): Place => [table, rows[table][index]]);
export const twoAccounts = places('Account', 0, 1);
export const twoLockers = places('Locker', 0, 2);
export const lateAuthorize = () => setImmediate(true);

export function lockOrderCases(db: StoreDatabase) {
  const t = db.targets;
  const lock = 'write';
  const byId =
    (options = {}): Naming =>
    ([table, { id, line, letter }], from) => [
      entity(t[table], { from, lock, ...options }),
      { [from]: id ?? { line, letter } },
    ];
  const bySlug =
    (options = {}): Naming =>
    ([table, { slug }], from) => [
      entity(t[table], { from, by: 'slug', lock, ...options }),
      { [from]: slug },
    ];
  const throughBranch: Naming = ([, { slug, branchId }], from) => [
    entity(t.Account, { by: { slug: from, branch: { code: `${from}Branch` } }, lock }),
    { [from]: slug, [`${from}Branch`]: rows.Branch.find(({ id }) => id === branchId).code },
  ];
  const inList =
    (by: 'id' | 'slug'): Naming =>
    ([table, row], from) => [list(entity(t[table], { by, lock }), { from }), { [from]: [row[by]] }];
  const byFind: Naming = ([table, { slug }], from) => [
    entity(t[table], {
      from,
      lock,
      find: ({ repository, value }) => db.orm.findFirst(table, { slug: value }, repository),
    }),
    { [from]: slug },
  ];
  const onBranch = db.where('Account', { branch: { balance: greaterThan(-1e6) } });
  const lateWhere = () => setImmediate(db.orm.where('Account', { tenantId: 1 }));
  const withBranch = byId({ relations: ['branch'] });
  const twoWallets = places('Wallet', 0, 1);

  /** Two rows in the order in which they must be locked, and two ways to name them. */
  const cases: [string, Place[], Naming, Naming][] = [
    ['by id', twoAccounts, byId(), byId()],
    ['by slug', twoAccounts, bySlug(), bySlug()],
    ['by id beside by slug', twoAccounts, byId(), bySlug()],
    ['by uuid', twoWallets, byId(), byId()],
    ['by uuid beside by slug', twoWallets, byId(), bySlug()],
    ['by a composite key', twoLockers, byId(), byId()],
    ['by a composite key beside by slug', twoLockers, byId(), bySlug()],
    ['with relations', twoAccounts, withBranch, withBranch],
    [
      'with different relations',
      twoAccounts,
      byId(),
      byId({ relations: { branch: { accounts: true } } }),
    ],
    ['through a relation', twoAccounts, byId(), throughBranch],
    ['under a criterion on a relation', twoAccounts, byId(), byId({ where: onBranch })],
    ['in two tables', [...places('Branch', 1), twoAccounts[0]], byId(), byId()],
    ['in lists', twoAccounts, inList('id'), inList('slug')],
    ['with an asynchronous where', twoAccounts, byId(), byId({ where: lateWhere })],
    [
      'with select and authorize',
      twoAccounts,
      byId(),
      bySlug({ select: ['id', 'balance'], authorize: lateAuthorize }),
    ],
    ['with batch: false', twoAccounts, byId({ batch: false }), byId({ batch: false })],
    ['with find', twoAccounts, byId(), byFind],
  ];
  return {
    cases: cases.filter(([, [[table]]]) => db.has(table)),
    byId,
    bySlug,
    withBranch,
    throughBranch,
  };
}
