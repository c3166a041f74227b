import { ConfigurationError, type Call, type Plan, type RunOptions } from '../core/index.js';

/** What one `resolve` leaves on `ctx` for the next one in the call. */
export interface Run {
  readonly plan: Plan;
  readonly call: Call & RunOptions;
  readonly values: object;
  readonly getRawInput: unknown;
  readonly earlier: Run | undefined;
  /** The events that a later `resolve` checks, for this one too. */
  checked: unknown;
}

type Around = (check: (ctx?: object) => Promise<void>, call: Call) => PromiseLike<unknown>;

/** Resolves a subscription's bindings again, and rejects if they no longer hold. */
export async function recheck(run: Run, around: Around | undefined): Promise<void> {
  if (!around) return runAgain(run, undefined, true);
  let outcome: Promise<void> | undefined;
  // The wrapper stands in for the middleware, so the context's transaction is an open one.
  await around((ctx) => (outcome = runAgain(run, ctx, false)), run.call);
  // A wrapper that drops the check, or its error, must not let the event through.
  if (outcome) return outcome;
  throw new ConfigurationError(
    '"aroundRecheck" returned without a check. Call its first argument.',
  );
}

/**
 * Runs every plan of the call in order. A later one may take its key or its parent from an earlier
 * one, and has to see that row as it is now.
 */
async function runAgain(last: Run, added: object | undefined, recheck: boolean): Promise<void> {
  const runs: Run[] = [];
  for (let run: Run | undefined = last; run; run = run.earlier) runs.unshift(run);

  const changes: { name: string; old: unknown; now: unknown }[] = [];
  let after: object | undefined;
  for (const { plan, call, values } of runs) {
    const stale = changes.filter(({ name, old }) => call.ctx[name] === old);
    const fresh = Object.fromEntries(stale.map(({ name, now }) => [name, now]));
    const ctx = added || after ? { ...call.ctx, ...added, ...fresh } : call.ctx;
    const result: Record<string, unknown> = await plan.run({ ...call, ctx, after, recheck });
    for (const [name, old] of Object.entries(values))
      changes.push({ name, old, now: result[name] });
    after = result;
  }
}
