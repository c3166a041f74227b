import type { Frame } from './frame.js';

/** A constructor that returns an object makes that object the `this` of its subclass. */
class Itself {
  constructor(target: object) {
    return target;
  }
}

/**
 * Lets a later plan of the call find the frame that an earlier plan's values came from. `new Origin`
 * gives the values themselves back, with a private field: no caller can see it, and it costs a
 * fraction of a non-enumerable property or of a WeakMap's entry.
 */
export class Origin extends Itself {
  readonly #frame: Frame;

  constructor(values: object, frame: Frame) {
    super(values);
    this.#frame = frame;
  }

  static of(values: object): Frame | undefined {
    return #frame in values ? values.#frame : undefined;
  }
}
