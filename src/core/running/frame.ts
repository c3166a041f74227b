import type { Call } from '../base/call.js';
import type { ResolveError } from '../base/errors.js';
import type { CallState } from './call-state.js';
import type { GroupRun } from './group-run.js';

/** A place in one call's input: the top of it, a nested object, or an item of a list. */
export class Frame {
  /** @internal */
  readonly state: CallState;
  /** @internal */
  readonly outer: Frame | undefined;
  /** The bindings that are resolved at this place. @internal */
  members: GroupRun | undefined;
  /** The value at this place. */
  readonly value: unknown;
  private readonly step: string | number;

  /** @internal */
  constructor(state: CallState, value: unknown, outer?: Frame, step: string | number = '') {
    this.state = state;
    this.value = value;
    this.outer = outer;
    this.step = step;
  }

  get call(): Call {
    return this.state.call;
  }

  /** The dotted path of this place, as in `lines.2`. It is empty at the top. */
  get path(): string {
    return [this.outer?.path ?? '', this.step].filter((part) => part !== '').join('.');
  }

  /** The frame of a value inside this one. */
  enter(value: unknown, step: string | number): Frame {
    return new Frame(this.state, value, this, step);
  }

  /** Counts keys against the call's limit, which `max` may raise. Gives the limit once it is passed. */
  countKeys(count: number, max = 0): number | undefined {
    const { state } = this;
    state.keysCounted += count;
    state.keysAllowed = Math.max(state.keysAllowed, max);
    return state.keysCounted > state.keysAllowed ? state.keysAllowed : undefined;
  }

  /** Ends the whole call with this error, and drops its lookups that have not been sent. */
  refuse(error: ResolveError): never {
    throw (this.state.refused ??= error);
  }
}
