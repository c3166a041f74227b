import type { Frame } from '../running/frame.js';
import { isSecret, sourceKindOf } from './source-kind.js';
import type { InputReader } from './reader.js';

/** Tells whether a schema's or a parser's words may go into a message. */
export type Censor = (words: string) => boolean;

const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}]+/gu) ?? [];
const run = 5;

/** Whether `words` has the secret, one of its words, or any five characters of it in a row. */
function repeats(words: string, secret: string): boolean {
  if (secret === '') return false;
  if (words.includes(secret)) return true;
  const own = new Set(wordsOf(secret));
  if (wordsOf(words).some((word) => own.has(word))) return true;
  for (let at = 0; at + run <= words.length; at++) {
    if (secret.includes(words.slice(at, at + run))) return true;
  }
  return false;
}

function textsIn(value: unknown): string[] {
  if (typeof value !== 'object' || value === null) return [String(value ?? '').toLowerCase()];
  const keys = Array.isArray(value) ? [] : Object.keys(value);
  return [...keys, ...Object.values(value)].flatMap(textsIn);
}

/**
 * Lets pass only words that show nothing of a header or a cookie, nor of the `data` that was parsed
 * from it. A value of the server may be any object, so no words about one pass.
 */
export function censorOf(input: InputReader, frame: Frame, data?: unknown): Censor {
  const kind = sourceKindOf(input, frame);
  if (!isSecret(kind)) return () => true;
  if (kind.in === 'server') return () => false;
  const secrets = textsIn([input.read(frame), data]);
  return (words) => !secrets.some((secret) => repeats(words.toLowerCase(), secret));
}

/** The cause of a malformed value. One that has the value's readings or its words would show it. */
export function showableCause(
  cause: string | undefined,
  inputs: readonly InputReader[],
  frame: Frame,
): string | undefined {
  if (!cause || cause.startsWith('expected ') || !/[\d"]/.test(cause)) return cause;
  const isHidden = inputs.some((input) => isSecret(sourceKindOf(input, frame)));
  return isHidden ? 'it has no reading, or more than one' : cause;
}
