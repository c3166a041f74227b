import { parse as parseCookies } from 'cookie';
import type { Call } from '../base/call.js';
import type { Accessors, RequestLike } from '../contracts/options.js';
import type { RequestSource } from '../contracts/source.js';

export const noRequest =
  'the context has no "req" or "request". Add one, or give the registry accessors.request.';

export function findRequest(call: Call, accessors: Accessors): RequestLike | undefined {
  const found = accessors.request ? accessors.request(call) : (call.ctx?.req ?? call.ctx?.request);
  return found ?? undefined;
}

/** A repeated query parameter gives an array, so that no single value is picked from several. */
export function readRequest(request: RequestLike, source: RequestSource): unknown {
  if (source.in === 'header') return readHeader(request, source.name);
  if (source.in === 'cookie') {
    return parseCookies([readHeader(request, 'cookie') ?? []].flat().join('; '))[source.name];
  }
  const query = /\?([^#]*)/.exec(request.url ?? '')?.[1];
  const values = new URLSearchParams(query).getAll(source.name);
  return values.length > 1 ? values : values[0];
}

function readHeader({ headers }: RequestLike, name: string): unknown {
  if (typeof headers.get === 'function') return headers.get(name) ?? undefined;
  return Object.hasOwn(headers, name) ? Reflect.get(headers, name) : undefined;
}
