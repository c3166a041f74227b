import type { Call } from '../base/call.js';
import type { Batch, Connection, Row } from '../contracts/store.js';
import type { CallState } from '../running/call-state.js';
import type { Key } from '../values/key.js';

/** One call's lookup of the rows of one key. */
export interface KeyLookup<T> {
  readonly state: CallState;
  readonly key: readonly Key[];
  /** Turns the rows into the result. As a callback it spares each lookup of a batch a promise. */
  readonly finish: (rows: readonly Row[]) => T;
}

/** A lookup that waits for its batch. */
interface Waiting extends KeyLookup<unknown> {
  readonly call: Call;
  resolve(result: unknown): void;
  readonly reject: (error: unknown) => void;
}

/** A batch that has not been sent. */
export interface OpenBatch extends Batch {
  readonly connection: Connection;
  lookups: Waiting[];
}

export function join<T>({ lookups }: OpenBatch, { state, key, finish }: KeyLookup<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    lookups.push({ state, key, finish, call: state.call, resolve, reject });
  });
}

const settled = Promise.resolve();

/**
 * Runs `task` once all the work that is ready has run, and before any I/O or timer.
 *
 * A host reaches sibling fields and batched calls through promise chains of unequal length, so one
 * microtask is too early to have seen them all. A timer sees them all, but every lone lookup would
 * pay for it. Node runs a tick that was queued from a microtask only when the microtask queue is
 * empty, which is just the moment wanted. It also keeps the caller's AsyncLocalStorage.
 */
export function afterReadyWork(task: () => void): void {
  void settled.then(() => process.nextTick(task));
}

/** Sends a batch, and gives each lookup its own rows or its own error. It never rejects. */
export async function dispatch(batch: OpenBatch): Promise<void> {
  const all = batch.lookups;
  try {
    if (all.some(({ state }) => state.refused)) {
      for (const { state, reject } of all) if (state.refused) reject(state.refused);
      batch.lookups = all.filter(({ state }) => !state.refused);
      if (batch.lookups.length === 0) return;
    }
    const outcomes = await batch.connection.load(batch);
    batch.lookups.forEach(({ finish, resolve, reject }, index) => {
      const outcome = outcomes[index]!;
      try {
        if ('error' in outcome) throw outcome.error;
        resolve(finish(outcome));
      } catch (error) {
        reject(error);
      }
    });
  } catch (error) {
    for (const { reject } of all) reject(error);
  }
}
