// Rows with a balance, under each kind of key, for the tests of transactions and faults.
import { createRegistry } from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import {
  Column,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryColumn,
  type DataSource,
  type Relation,
} from 'typeorm';

abstract class Funds {
  /** Tells the GraphQL test host that a bare class reads `<name>Id`. */
  static readonly isEntity = true;
  @Column('int') balance: number;
}

/** Its table sorts before that of the accounts, so it is locked first. */
@Entity('bank_1_branches')
export class Branch extends Funds {
  @PrimaryColumn('int') id: number;
  @Column('varchar', { unique: true }) code: string;
  @OneToMany(() => Account, (account) => account.branch) accounts: Relation<Account[]>;
}

@Entity('bank_2_accounts')
export class Account extends Funds {
  @PrimaryColumn('int') id: number;
  @Column('varchar', { unique: true }) slug: string;
  @Column('int') tenantId: number;
  @ManyToOne(() => Branch, (branch) => branch.accounts) branch: Relation<Branch>;
}

@Entity('bank_3_wallets')
export class Wallet extends Funds {
  @PrimaryColumn('uuid') id: string;
  @Column('varchar', { unique: true }) slug: string;
}

@Entity('bank_4_lockers')
export class Locker extends Funds {
  @PrimaryColumn('int') line: number;
  @PrimaryColumn('varchar') letter: string;
  @Column('varchar', { unique: true }) slug: string;
}

export const entities = [Branch, Account, Wallet, Locker];

// Slugs and branches run against the primary keys, so that no other order passes for theirs.
export const branches = [
  { id: 1, code: 'west' },
  { id: 2, code: 'east' },
];
export const accounts = [
  { id: 1, slug: 'zoe', tenantId: 1, branch: branches[1] },
  { id: 2, slug: 'yan', tenantId: 1, branch: branches[0] },
  { id: 3, slug: 'xia', tenantId: 1, branch: branches[0] },
  { id: 4, slug: 'wim', tenantId: 1, branch: branches[1] },
  { id: 5, slug: 'vic', tenantId: 2, branch: branches[1] },
];
export const wallets = [
  { id: '11111111-1111-4111-8111-111111111111', slug: 'silver' },
  { id: 'eeeeeeee-eeee-4eee-8eee-eeeeeeeeeeee', slug: 'gold' },
];
// By code point "B" comes first, and in most collations it does not.
export const lockers = [
  { line: 1, letter: 'a', slug: 'top' },
  { line: 1, letter: 'B', slug: 'middle' },
  { line: 2, letter: 'a', slug: 'bottom' },
];

/** Puts every row in place with this balance. */
export async function seed({ manager }: DataSource, balance = 100) {
  for (const [index, rows] of [branches, accounts, wallets, lockers].entries()) {
    // Last first, so that the order on disk is not that of the keys either.
    const funded = rows.map((row) => ({ ...row, balance })).reverse();
    await manager.save(entities[index], funded);
  }
}

/** A registry whose lookups run on `ctx.tx`. */
export const registryOn = (dataSource: DataSource, more = {}) =>
  createRegistry({ store: typeormStore(dataSource, { manager: ({ ctx }) => ctx.tx }), ...more });

/** A matcher of an entity with this balance. */
export const holding = (balance: number) => expect.objectContaining({ balance });
