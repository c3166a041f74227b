import type { ConfigurationError } from '../errors.js';
import { absent, complaint, echo, namesOf } from '../messages.js';
import type { Frame } from '../planning/frame.js';
import type { Settings } from '../settings.js';
import { findRequest, noRequest, readRequest } from './request.js';
import { here, type Source } from './source.js';

/** Reads one source in any call. */
export interface InputReader {
  /** The property names that lead to the value. Absent for a part of the request. */
  readonly path: readonly string[] | undefined;
  /** The source, for a programmer's eyes. */
  readonly label: string;
  /** The value, or `undefined`. Only an object's own properties are read. */
  read(frame: Frame): unknown;
  /** The value. An absent or null one is refused. */
  require(frame: Frame): unknown;
  /** As `require`, and a text that is longer than a key may be is refused too. */
  requireKey(frame: Frame): unknown;
  /** The full name, for a `ResolveError`'s `inputs`. */
  name(frame: Frame): string;
  /** The name and the value, for a client's message. */
  quote(frame: Frame): string;
}

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function createInputReader(
  source: Source,
  { accessors, limits }: Settings,
  fault: (text: string) => ConfigurationError,
): InputReader {
  const path = typeof source !== 'string' ? undefined : source === here ? [] : source.split('.');

  function read(frame: Frame): unknown {
    if (typeof source !== 'string') {
      const request = findRequest(frame.call, accessors);
      if (!request) throw fault(noRequest);
      return readRequest(request, source);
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

/** Whether the client left all of these inputs out, sent them all empty, or gave any. */
export function presenceOf(
  inputs: readonly InputReader[],
  frame: Frame,
): 'absent' | 'null' | 'blank' | 'given' {
  let presence: 'absent' | 'null' | 'blank' = 'absent';
  for (const input of inputs) {
    const value = input.read(frame);
    if (value === '') presence = 'blank';
    else if (value === null) presence = presence === 'absent' ? 'null' : presence;
    else if (value !== undefined) return 'given';
  }
  return presence;
}
