import type { BatchLookup } from '../core/index.js';

/** Runs a user's code, such as a transformer or a listener, in the async context of its own call. */
export const inCall = <T>({ context }: Pick<BatchLookup, 'context'>, work: () => T): T =>
  context ? context.run(work) : work();
