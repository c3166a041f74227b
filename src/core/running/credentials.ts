import type { Eventually } from '../base/eventually.js';
import { obtain } from '../base/maps.js';
import type { Accessors } from '../contracts/options.js';
import type { CallState } from './call-state.js';
import { trusted, type Credential } from './trust.js';

const asked = (): Map<Credential, Eventually<unknown>> => new Map();

/** An accessor may do I/O, so it is asked once in a call, and locks wait for it: it may give a key. */
export function credentialOf(
  state: CallState,
  part: Credential,
  accessors: Accessors,
): Eventually<unknown> {
  const accessor = accessors[part];
  if (!accessor) return state.track(trusted(state.call).ctx?.[part]);
  return obtain(state.once(asked), part, () => state.track(accessor(trusted(state.call))));
}
