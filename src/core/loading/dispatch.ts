import type { Call } from '../call.js';
import type { CallState } from '../planning/call-state.js';
import type { Key } from '../reading/key.js';
import type { Batch, Connection, Row } from '../store.js';

/** A lookup that waits for its batch. */
export interface Waiting {
  readonly key: readonly Key[];
  readonly call: Call;
  readonly state: CallState;
  readonly resolve: (rows: readonly Row[]) => void;
  readonly reject: (error: unknown) => void;
}

/** A batch that has not been sent. */
export interface OpenBatch extends Batch {
  readonly connection: Connection;
  lookups: Waiting[];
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
    batch.lookups.forEach(({ resolve, reject }, index) => {
      const outcome = outcomes[index]!;
      if ('error' in outcome) reject(outcome.error);
      else resolve(outcome);
    });
  } catch (error) {
    for (const { reject } of all) reject(error);
  }
}
