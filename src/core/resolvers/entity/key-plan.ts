import type { Model, Path, Query } from '../../contracts/store.js';
import type { Declaration, Planner } from '../../extension/resolver.js';
import type { InputReader } from '../../input/reader.js';
import { absent, namesOf } from '../../input/refusals.js';
import type { Lookup } from '../../loading/loader.js';
import type { Frame } from '../../running/frame.js';
import type { Key } from '../../values/key.js';
import { Malformed } from '../../values/malformed.js';
import type { Column } from './properties.js';

/** The columns that name a row, and the input for each. */
export interface KeyPlan {
  readonly columns: readonly Column[];
  readonly inputs: readonly InputReader[];
  readonly lookup: Lookup;
}

/** One way to decide which input is compared with which column. */
export interface KeyChoice {
  readonly inputs: readonly InputReader[];
  readonly fallbacks?: readonly string[];
  readonly query: Query | undefined;
  /** The key that this call gives, or a `ResolveError` when it gives none. */
  choose(frame: Frame): KeyPlan;
}

/** What each way is planned with. */
export interface KeyContext {
  readonly declaration: Declaration;
  readonly planner: Planner;
  readonly model: Model;
  readonly lookupBy: (columns: readonly Column[], nulls?: readonly Path[]) => Lookup;
}

export function planKey(
  { lookupBy }: KeyContext,
  columns: readonly Column[],
  inputs: readonly InputReader[],
): KeyPlan {
  return { columns, inputs, lookup: lookupBy(columns) };
}

/** The choice of a binding that always reads the same inputs. */
export function always(key: KeyPlan): KeyChoice {
  return { inputs: key.inputs, query: key.lookup.query, choose: () => key };
}

const notAKey = new Malformed('it cannot be searched by');

/** The call's key, or nothing when it is well formed and yet no row can have it. */
export function readKeyInputs(
  { columns, inputs }: KeyPlan,
  frame: Frame,
  refuse: (
    reason: 'malformed',
    inputs: readonly InputReader[],
    frame: Frame,
    cause: string,
  ) => Error,
): Key[] | undefined {
  // A lone input refuses itself when it is absent. Of several, the error names all that are.
  if (columns.length > 1) {
    const lacking = inputs.slice(0, columns.length).filter((input) => input.read(frame) == null);
    if (lacking.length > 0) throw absent(namesOf(lacking, frame));
  }
  const key: Key[] = [];
  for (let index = 0; index < columns.length; index++) {
    const input = inputs[index]!;
    const reading = columns[index]!.read?.(input.requireKey(frame)) ?? notAKey;
    if (reading.kind === 'malformed') throw refuse('malformed', [input], frame, reading.cause);
    if (reading.kind === 'key') key.push(reading.key);
  }
  return key.length === columns.length ? key : undefined;
}
