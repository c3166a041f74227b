import type { Eventually } from '../base/eventually.js';
import { isRecord } from '../base/objects.js';
import type { Accessors, Limits } from '../contracts/options.js';
import type { BodySource } from '../contracts/source.js';
import type { CallState } from '../running/call-state.js';
import { findRequest } from './request.js';

/** Receives the request's body. A plan that has a `body()` source waits for this before it runs. */
export function receiveBody(
  state: CallState,
  { accessors }: { readonly accessors: Accessors; readonly limits: Limits },
): Eventually<void> {
  state.body = Reflect.get(Object(findRequest(state.call, accessors)), 'body');
}

export function readBody({ body }: CallState, { name }: BodySource): unknown {
  return (name ? name.split('.') : []).reduce(
    (value, field) => (isRecord(value) && Object.hasOwn(value, field) ? value[field] : undefined),
    body,
  );
}
