import type { ConfigurationError } from '../base/errors.js';
import { echo } from '../base/text.js';
import type { Accessors, Limits } from '../contracts/options.js';
import { here, type BodySource, type RequestSource } from '../contracts/source.js';
import type { Frame } from '../running/frame.js';
import { readBody } from './body.js';
import type { InputReader } from './reader.js';
import { absent, complaint, namesOf } from './refusals.js';
import { findRequest, noRequest, readRequest } from './request.js';

export function createInputReader(
  source: string | RequestSource | BodySource,
  { accessors, limits }: { readonly accessors: Accessors; readonly limits: Limits },
  fault: (text: string) => ConfigurationError,
): InputReader {
  const path = typeof source !== 'string' ? undefined : source === here ? [] : source.split('.');

  function read(frame: Frame): unknown {
    if (typeof source !== 'string') {
      const request = findRequest(frame.call, accessors);
      if (!request) throw fault(noRequest);
      return source.in === 'body' ? readBody(frame.state, source) : readRequest(request, source);
    }
    let value = frame.value;
    for (const name of path!) {
      if (typeof value !== 'object' || value === null || !Object.hasOwn(value, name))
        return undefined;
      value = Reflect.get(value, name);
    }
    return value;
  }

  const reader: InputReader = {
    path,
    label:
      typeof source === 'string' ? source || '(the whole value)' : `${source.in}(${source.name})`,
    read,
    require(frame) {
      const value = read(frame);
      if (value == null) throw absent(namesOf([reader], frame));
      return value;
    },
    requireKey(frame) {
      const value = reader.require(frame);
      const hasLength = typeof value === 'string' || ArrayBuffer.isView(value);
      const length = !hasLength ? 0 : typeof value === 'string' ? value.length : value.byteLength;
      if (length <= limits.keyLength) return value;
      return frame.refuse(
        complaint('limit', reader, frame, `is longer than ${limits.keyLength} characters`),
      );
    },
    name: (frame) =>
      typeof source === 'string' ? [frame.path, source].filter(Boolean).join('.') : source.name,
    quote(frame) {
      // Headers and cookies carry secrets, and messages end up in logs.
      if (typeof source !== 'string' && source.in !== 'queryParam') {
        return `the ${source.in} ${source.name}`;
      }
      return `${reader.name(frame)} ${echo(read(frame))}`.trimStart();
    },
  };
  return reader;
}
