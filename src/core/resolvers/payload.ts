import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Untyped } from '../base/call.js';
import { isResolveError } from '../base/errors.js';
import { andThen, Failure, settle } from '../base/eventually.js';
import { createBinding, declaresOne, type Binding } from '../contracts/binding.js';
import { here, type Source } from '../contracts/source.js';
import type { Resolver } from '../extension/resolver.js';
import { complaint, placed } from '../input/refusals.js';
import { isSchema, notASchema, validate } from '../input/schema.js';
import type { Fixed, ReadsWhole } from '../types/reads.js';

/** What `payload` takes. */
export interface PayloadOptions<From = Source> {
  /** Without it, the payload is the whole input. */
  readonly from?: From;
  /** Turns the input's text into data for the schema. If it throws, the client gets BAD_REQUEST. */
  readonly parse?: (text: string) => unknown;
}

/**
 * A DTO, validated by a Standard Schema. A refusal is BAD_REQUEST, with the schema's issues.
 *
 * @example
 * resolve({ order: payload(orderSchema, { from: 'xml', parse: (text) => parser.parse(text) }) })
 */
export function payload<
  S extends StandardSchemaV1,
  const From extends Source | undefined = undefined,
>(
  schema: S,
  options?: PayloadOptions<From>,
): Binding<StandardSchemaV1.InferOutput<S>, ReadsWhole<Fixed<From>>> {
  const declaresInput = declaresOne({ kind: options?.parse ? 'text' : 'object' });
  return createBinding('payload', {
    from: options?.from,
    options: { ...options, schema },
    declares: (from) => (from === undefined ? [] : declaresInput(from)),
  });
}

// A UTF-16 unit takes one to three bytes of UTF-8, so most texts need no counting.
const isLonger = (text: string, bytes: number): boolean =>
  text.length > bytes || (text.length * 3 > bytes && new TextEncoder().encode(text).length > bytes);

export const payloadResolver: Resolver<Untyped, PayloadOptions & { schema: unknown }> = {
  name: 'payload',
  priority: false,
  prepare({ from = here, options: { schema, parse } }, planner) {
    planner.allowOptions('schema', 'parse');
    if (!isSchema(schema)) throw planner.fault(notASchema);
    const input = planner.input(from);
    const { payloadBytes } = planner.settings.limits;

    return {
      inputs: [input],
      run(frame) {
        const value = parse ? input.require(frame) : input.read(frame);
        if (typeof value === 'string' && isLonger(value, payloadBytes)) {
          frame.refuse(complaint('limit', input, frame, `is longer than ${payloadBytes} bytes`));
        }
        if (!parse) return validate(schema, value, input, frame);
        if (typeof value !== 'string') throw complaint('invalid', input, frame, 'must be a text');

        // Editors on Windows start a file with a byte-order mark, which most parsers refuse.
        return andThen(
          settle(() => parse(value.replace(/^\uFEFF/, ''))),
          (data) => {
            if (!(data instanceof Failure)) return validate(schema, data, input, frame);
            if (isResolveError(data.error)) throw placed(data.error, [input], frame);
            throw complaint('invalid', input, frame, 'could not be parsed', { cause: data.error });
          },
        );
      },
    };
  },
};
