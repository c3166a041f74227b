// Lets a later plan of a call find the state that an earlier plan's values came from.
//
// The state hangs on the values as a private field, which no caller can see. That takes about 20 ns
// a call. A non-enumerable property takes 150 ns, as much as a whole `value` binding, and an entry
// in a WeakMap over 1,000 ns (Node 20).
import type { CallState } from './call-state.js';

/** A constructor that returns an object makes that object the `this` of its subclass. */
class ExistingObject {
  constructor(target: object) {
    return target;
  }
}

class ValuesWithState extends ExistingObject {
  readonly #state: CallState;

  constructor(values: object, state: CallState) {
    super(values);
    this.#state = state;
  }

  static stateOf(values: object): CallState | undefined {
    return #state in values ? values.#state : undefined;
  }
}

/** Gives the same object back. */
export const rememberState = (values: object, state: CallState): object =>
  new ValuesWithState(values, state);

export const stateOf = (values: object): CallState | undefined => ValuesWithState.stateOf(values);
