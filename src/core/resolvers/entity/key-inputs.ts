import { ConfigurationError, isMiss } from '../../base/errors.js';
import { Failure, isPending, settle } from '../../base/eventually.js';
import { isRecord } from '../../base/objects.js';
import { sourceKindOf } from '../../input/source-kind.js';
import type { InputReader } from '../../input/reader.js';
import { absent, namesOf } from '../../input/refusals.js';
import type { Frame } from '../../running/frame.js';
import type { Key, KeyReading } from '../../values/key.js';
import { Malformed } from '../../values/malformed.js';
import type { KeyPlan } from './key-plan.js';
import type { Column } from './properties.js';

const notAKey = new Malformed('it cannot be searched by');
const notOfTheForm = new Malformed('it is not a valid key');
const noRow: KeyReading = { kind: 'outside' };

export type Refuse = (
  reason: 'malformed',
  inputs: readonly InputReader[],
  frame: Frame,
  cause: string,
) => Error;

/**
 * The call's key. Gives `undefined` when it is well formed and yet no row can have it, and `null`
 * when a part that the server knows is null.
 */
export function readKeyInputs(
  { columns, inputs }: KeyPlan<unknown>,
  frame: Frame,
  refuse: Refuse,
  isOptional: boolean,
): Key[] | null | undefined {
  if (hasServerNull(inputs, frame, isOptional)) return null;
  // A lone input refuses itself when it is absent. Of several, the error names all that are.
  if (columns.length > 1) {
    const lacking = inputs.slice(0, columns.length).filter((input) => input.read(frame) == null);
    if (lacking.length > 0) refuseLacking(lacking, frame);
  }
  const key: Key[] = [];
  for (let index = 0; index < columns.length; index++) {
    const input = inputs[index]!;
    // An item of a list is the server's too, when the list is.
    const isFromServer =
      input.isFromServer || (frame.outer && sourceKindOf(input, frame).in === 'server');
    const reading = (isFromServer ? readFromServer : readFromClient)(
      columns[index]!,
      input.requireKey(frame),
    );
    if (reading.kind === 'malformed') throw refuse('malformed', [input], frame, reading.cause);
    if (reading.kind === 'key') key.push(reading.key);
  }
  return key.length === columns.length ? key : undefined;
}

/** Whether a value that the server knows is null. Where that is because nobody is signed in, it refuses. */
export function hasServerNull(
  inputs: readonly InputReader[],
  frame: Frame,
  isOptional: boolean,
): boolean {
  for (const input of inputs) {
    if (!input.isFromServer || input.read(frame) !== null) continue;
    const outcome = isOptional ? undefined : settle(() => input.require(frame));
    if (outcome instanceof Failure && !isMiss(outcome.error)) throw outcome.error;
    return true;
  }
  return false;
}

/** Names all that the client left out. A field of the server's own object has its reader's error. */
export function refuseLacking(lacking: readonly InputReader[], frame: Frame): never {
  for (const input of lacking) if (sourceKindOf(input, frame).in === 'server') input.require(frame);
  throw absent(namesOf(lacking, frame));
}

function readFromClient({ read, decode, path }: Column, value: unknown): KeyReading {
  if (!read) return notAKey;
  if (!decode) return read(value);
  if (typeof value === 'object') return notOfTheForm;
  let decoded: unknown;
  try {
    decoded = decode(String(value));
  } catch {
    return notOfTheForm;
  }
  if (isPending(decoded)) {
    // Left alone, a rejection that a client's text caused would end the process.
    void settle(() => decoded);
    throw new ConfigurationError(
      `The key decoder of "${path.join('.')}" gave a promise. Make it synchronous, or use "find".`,
    );
  }
  const reading = decoded == null ? notOfTheForm : read(decoded);
  // The column's own complaint is about a text that the client never saw.
  return reading.kind === 'malformed' ? notOfTheForm : reading;
}

/** The server's value is as a property has it, or a whole entity for a relation. No client can mend it. */
function readFromServer(
  { read, readProperty = read, relatedTo }: Column,
  value: unknown,
): KeyReading {
  const key = isRecord(value) ? relatedTo?.keyOf(value)?.[0] : undefined;
  const reading: KeyReading | undefined =
    key === undefined ? readProperty?.(value) : { kind: 'key', key };
  return reading?.kind === 'key' ? reading : noRow;
}
