import { requestOf, type Call } from '../call.js';
import type { ResolveError } from '../errors.js';
import { isPending, type Eventually } from '../eventually.js';
import { LoadedRows } from '../loading/loaded-rows.js';
import type { LockQueue } from '../loading/lock-queue.js';
import type { Limits } from '../settings.js';
import type { Frame } from './frame.js';

/** What the bindings of one call share. None of it outlives the call. */
export class CallState {
  /** Lookups share a statement only when this is the same. */
  readonly request: unknown;
  /** Set once a limit is passed: the call's waiting lookups are then dropped. */
  refused: ResolveError | undefined;
  keysCounted: number;
  keysAllowed: number;
  readonly rows: LoadedRows;
  /** Entities that have met the registry's policies. */
  admitted: Set<object> | undefined;
  locks: LockQueue | undefined;
  /** How many lookups and `where` callbacks are under way. Locks wait until there are none. */
  busy = 0;
  /** Each function, and then what it gave. A plan has few enough for a list. */
  private memos: unknown[] | undefined;

  constructor(
    readonly call: Call,
    limits: Limits,
    /** The frame of the plan that ran before this one in the call. */
    readonly earlier: Frame | undefined,
  ) {
    const before = earlier?.state;
    this.request = before?.request ?? requestOf(call.ctx) ?? this;
    this.keysCounted = before?.keysCounted ?? 0;
    this.keysAllowed = before?.keysAllowed ?? limits.keys;
    // The earlier rows are only read: a middleware that retries runs this plan twice after them.
    this.rows = new LoadedRows(before?.rows);
  }

  /** Runs `compute` once in this call, however long the list that asks. */
  once<T>(compute: (state: CallState) => T): T {
    const index = this.memos?.indexOf(compute) ?? -1;
    if (index >= 0) return this.memos![index + 1] as T; // put there below, for this function
    const result = compute(this);
    if (this.memos) this.memos.push(compute, result);
    else this.memos = [compute, result];
    return result;
  }

  /** Holds the call's locks back until `work` is done, since it may lead to more of them. */
  track<T>(work: Eventually<T>): Eventually<T> {
    if (!isPending(work)) return work;
    this.busy++;
    return Promise.resolve(work).finally(() => this.finishWork());
  }

  finishWork(): void {
    if (--this.busy === 0) this.locks?.wake();
  }
}
