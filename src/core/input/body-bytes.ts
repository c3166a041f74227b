// Reads a body that no framework has read. It is never held beyond the limit.
import { ResolveError } from '../base/errors.js';
import { echo } from '../base/text.js';

/** The part of Node's `Readable` that is used here. The core also runs where there is no Node. */
export interface NodeStream {
  readonly readableDidRead?: boolean;
  readonly readableEnded?: boolean;
  readonly destroyed?: boolean;
  on(event: string, listener: (chunk: Uint8Array | string) => void): unknown;
  resume(): unknown;
}

export function isNodeStream(value: unknown): value is NodeStream {
  const { on, resume } = Object(value);
  return typeof on === 'function' && typeof resume === 'function';
}

/** "The body is not valid JSON." */
export function badBody(text: string, cause?: unknown): ResolveError {
  return new ResolveError({ reason: 'invalid', message: `The body ${text}.`, cause });
}

export function tooLong(limit: number): ResolveError {
  return new ResolveError({ reason: 'limit', message: `The body is longer than ${limit} bytes.` });
}

function join(chunks: readonly Uint8Array[], length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  chunks.reduce((offset, chunk) => (bytes.set(chunk, offset), offset + chunk.length), 0);
  return bytes;
}

const cutOff = 'was cut off';

/** Past the limit it drops what arrives: destroying the stream would leave no way to answer. */
export function readNodeStream(stream: NodeStream, limit: number): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    if (stream.destroyed) return reject(badBody(cutOff));
    const chunks: Uint8Array[] = [];
    let length = 0;
    stream.on('data', (chunk) => {
      if (length > limit) return;
      const bytes = typeof chunk === 'string' ? new TextEncoder().encode(chunk) : chunk;
      length += bytes.length;
      if (length > limit) reject(tooLong(limit));
      else chunks.push(bytes);
    });
    stream.on('end', () => length <= limit && resolve(join(chunks, length)));
    stream.on('error', (error) => reject(badBody(cutOff, error)));
    stream.on('close', () => stream.readableEnded || reject(badBody(cutOff)));
    stream.resume();
  });
}

export async function readWebStream(
  stream: ReadableStream<Uint8Array>,
  limit: number,
  failure = cutOff,
): Promise<Uint8Array> {
  const reader = stream.getReader();
  const chunks: Uint8Array[] = [];
  let length = 0;
  while (length <= limit) {
    const { value } = await reader.read().catch((error: unknown) => {
      throw badBody(failure, error);
    });
    if (!value) return join(chunks, length);
    chunks.push(value);
    length += value.length;
  }
  // One copy of a cloned stream is not done cancelling until the other is.
  reader.cancel().catch(() => undefined);
  throw tooLong(limit);
}

/** Undoes a `Content-Encoding`. The limit holds for the result too. */
export async function inflate(
  bytes: Uint8Array,
  encoding: string,
  limit: number,
): Promise<Uint8Array> {
  if (bytes.length === 0 || encoding === '' || encoding === 'identity') return bytes;
  if (encoding !== 'gzip' && encoding !== 'deflate') {
    throw badBody(`has the content encoding ${echo(encoding)}. Send it plain, or with gzip`);
  }
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream(encoding));
  return readWebStream(stream, limit, `is not valid ${encoding}`);
}
