import { amend, ResolveError, type ResolveErrorOptions } from '../base/errors.js';
import { joinWords } from '../base/text.js';
import type { Frame } from '../running/frame.js';
import type { InputReader } from './reader.js';
import { showableCause } from './secrets.js';

export function namesOf(inputs: readonly InputReader[], frame: Frame): string[] {
  return [...new Set(inputs.map((input) => input.name(frame)))].filter((name) => name !== '');
}

function quote(inputs: readonly InputReader[], frame: Frame): string {
  const given = inputs.filter((input) => !input.isFromServer && input.read(frame) !== undefined);
  const quoted = [...new Set(given.map((input) => input.quote(frame)))].filter(Boolean);
  return quoted.length === 0 ? '' : ` for ${joinWords(quoted, 'and')}`;
}

const verdicts = {
  missing: (subject: string): string => `${subject} not found`,
  malformed: (subject: string): string => `${subject} not found`,
  denied: (subject: string): string => `Access to ${subject} is denied`,
  ambiguous: (subject: string): string => `More than one ${subject} found`,
};

/** "Village not found for districtSlug "a" and villageSlug "b"." */
export function refusal(
  reason: keyof typeof verdicts,
  subject: string,
  inputs: readonly InputReader[],
  frame: Frame,
  cause?: string,
): ResolveError {
  const message = `${verdicts[reason](subject)}${quote(inputs, frame)}${cause ? `: ${showableCause(cause, inputs, frame)}` : ''}.`;
  return withoutStack({ reason, message, inputs: namesOf(inputs, frame) });
}

/** Taking the stack would cost more than the rest of a miss, and it would show only our own files. */
function withoutStack(options: ResolveErrorOptions): ResolveError {
  const { stackTraceLimit } = Error;
  // Unlike an assignment, this does not throw where the built-in objects are frozen.
  Reflect.set(Error, 'stackTraceLimit', 0);
  try {
    return new ResolveError(options);
  } finally {
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  }
}

export const anonymous = (): ResolveError =>
  new ResolveError({ reason: 'anonymous', message: 'You must be signed in.' });

export function absent(inputs: readonly string[], join: 'and' | 'or' = 'and'): ResolveError {
  const names = joinWords(
    inputs.map((name) => `"${name}"`),
    join,
  );
  const several = inputs.length > 1 && join === 'and';
  const subject = several ? `The inputs ${names} are` : `${`The input ${names}`.trimEnd()} is`;
  return new ResolveError({ reason: 'absent', message: `${subject} required.`, inputs });
}

/** "The input "ids" must be a list." */
export function complaint(
  reason: 'invalid' | 'limit',
  input: InputReader,
  frame: Frame,
  text: string,
  more?: Pick<ResolveError, 'cause'>,
): ResolveError {
  const inputs = namesOf([input], frame);
  const message = `The input ${inputs.map((name) => `"${name}" `).join('')}${text}.`;
  return new ResolveError({ reason, message, inputs, ...more });
}

/** A user's own error, at the inputs that its binding reads unless it names some. */
export function placed(
  error: ResolveError,
  inputs: readonly InputReader[],
  frame: Frame,
): ResolveError {
  return error.inputs.length > 0 ? error : amend(error, { inputs: namesOf(inputs, frame) });
}
