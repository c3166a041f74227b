import { setImmediate } from 'node:timers/promises';
import { runInThisContext } from 'node:vm';

// A test's `process` is a copy, on which Node emits nothing.
const realProcess: NodeJS.EventEmitter = runInThisContext('process');
const events = ['unhandledRejection', 'uncaughtException'];

/** The errors that nothing handled while `work` ran. Jest's own listeners stand aside meanwhile. */
export async function unhandledDuring(work: () => Promise<unknown>): Promise<unknown[]> {
  const errors = [];
  const record = (error: unknown) => errors.push(error);
  const listeners = events.map((event) => realProcess.listeners(event));
  for (const event of events) realProcess.removeAllListeners(event).on(event, record);
  try {
    await work();
    // Node reports a rejection once the microtasks of its turn have run.
    await setImmediate();
  } finally {
    events.forEach((event, index) => {
      realProcess.off(event, record);
      for (const listener of listeners[index]) realProcess.on(event, listener as () => void);
    });
  }
  return errors;
}
