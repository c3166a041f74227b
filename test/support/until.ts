import { setTimeout } from 'node:timers/promises';

/** Waits for a condition, and fails in words before Jest's own timeout would. */
export async function until(what: string, holds: () => unknown): Promise<void> {
  const deadline = Date.now() + 40_000;
  while (!(await holds())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting until ${what}.`);
    await setTimeout(10);
  }
}
