// A form or a query string cannot leave a field's value out. It sends `n=`, and coercion makes that 0.
import { isMiss, isResolveError } from '../base/errors.js';
import { Failure } from '../base/eventually.js';
import { isTextual, sourceKindOf } from '../input/source-kind.js';
import type { InputReader } from '../input/reader.js';
import type { Frame } from '../running/frame.js';

/** Whether the input is a blank field, parameter, header or cookie. */
export function isBlankField(input: InputReader, frame: Frame): boolean {
  return input.read(frame) === '' && isTextual(sourceKindOf(input, frame));
}

/** Whether a binding made nothing of a blank field: it refused it, or coerced it to 0 or `false`. */
export function isNoValue(outcome: unknown): boolean {
  if (!(outcome instanceof Failure)) return !outcome && outcome !== '';
  const { error } = outcome;
  return isMiss(error) || (isResolveError(error) && ['invalid', 'absent'].includes(error.reason));
}
