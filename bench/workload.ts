import assert from 'node:assert';
import DataLoader from 'dataloader';
import { In, type DataSource, type Repository } from 'typeorm';
import type { DatabaseKind, TestDatabase } from '../test/support/databases.js';
import { ids } from './data.js';

/** One job, done by Resolvent and by each way of writing it by hand. */
export interface Workload {
  readonly name: string;
  /** The databases that it is for, if not all. */
  readonly only?: readonly DatabaseKind[];
  /** Each arm takes a source of row numbers, and all give equal results for equal numbers. */
  arms(dataSource: DataSource, kind: DatabaseKind): Arms;
}

export interface Arms {
  readonly ours: Arm;
  readonly beside: Record<string, Arm>;
  /** From what `ours` gives to what the others give. It is not timed. */
  readonly unwrap: (result) => unknown;
}
export type Arm = (next: () => number) => Promise<unknown>;

/** Workloads on the same tables. */
export interface Suite {
  open(kind: DatabaseKind): Promise<TestDatabase>;
  readonly workloads: readonly Workload[];
}

export const times = <T>(length: number, item: () => T): T[] => Array.from({ length }, item);

/** The name of the one arm that builds no entity, and so has another result. */
export const bareDriver = 'the bare driver';

export async function assertSameWork({ ours, beside, unwrap }: Arms): Promise<void> {
  const expected = unwrap(await ours(ids(10_000)));
  assert.ok(expected);
  for (const [name, arm] of Object.entries(beside))
    if (name !== bareDriver) assert.deepStrictEqual(await arm(ids(10_000)), expected);
}

export async function findInOrder<T extends { id: unknown }>(
  repository: Repository<T>,
  keys: readonly unknown[],
): Promise<T[]> {
  const rows = await repository.findBy({ id: In(keys) } as never);
  const found = new Map(rows.map((row) => [row.id, row]));
  return keys.map((id) => found.get(id));
}

export const loaderOf = <T extends { id: unknown }>(repository: Repository<T>) =>
  new DataLoader((keys: readonly unknown[]) => findInOrder(repository, keys));
