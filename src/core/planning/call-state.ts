import { requestOf, type Call } from '../call.js';
import type { ResolveError } from '../errors.js';
import { isPending, type Eventually } from '../eventually.js';
import type { LockQueue } from '../loading/lock-queue.js';
import type { Limits } from '../settings.js';
import type { Connection, Model } from '../store.js';
import type { Frame } from './frame.js';

interface LoadedRow {
  readonly connection: Connection;
  readonly model: Model;
  readonly entity: object;
}

/** What the bindings of one call share. None of it outlives the call. */
export class CallState {
  /** Lookups share a statement only when this is the same. */
  readonly request: unknown;
  /** Set once a limit is passed: the call's waiting lookups are then dropped. */
  refused: ResolveError | undefined;
  keysCounted: number;
  keysAllowed: number;
  /** The one object for each row that the call has loaded. */
  rows: Map<string, LoadedRow> | undefined;
  /** Entities that have met the registry's policies. */
  admitted: Set<object> | undefined;
  locks: LockQueue | undefined;
  /** How many lookups and `where` callbacks are under way. Locks wait until there are none. */
  busy = 0;
  private memos: Map<object, unknown> | undefined;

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
    // A copy, since a middleware that retries runs the later plan twice after the same earlier one.
    this.rows = before?.rows && new Map(before.rows);
  }

  /** Runs `compute` once in this call, however long the list that asks. */
  once<T>(compute: (state: CallState) => T): T {
    this.memos ??= new Map();
    if (!this.memos.has(compute)) this.memos.set(compute, compute(this));
    // Each entry holds what its own key returned.
    return this.memos.get(compute) as T;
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
