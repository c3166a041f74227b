import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Untyped } from '../base/call.js';
import { isResolveError, type ResolveError } from '../base/errors.js';
import { andThen, Failure, settle } from '../base/eventually.js';
import { createBinding, declaresOne, type Binding } from '../contracts/binding.js';
import { here, type Source } from '../contracts/source.js';
import type { Resolver } from '../extension/resolver.js';
import { isSecret, sourceKindOf, type SourceReader } from '../input/source-kind.js';
import { describeParseError } from '../input/parse-error.js';
import type { InputReader } from '../input/reader.js';
import { complaint, placed } from '../input/refusals.js';
import { isSchema, notASchema, validator } from '../input/schema.js';
import { isLonger } from '../input/size.js';
import type { Frame } from '../running/frame.js';
import type { Fixed, ReadsWhole } from '../types/reads.js';

/** What `payload` takes. */
export interface PayloadOptions<From = Source> {
  /** Without it, the payload is the whole input. */
  readonly from?: From;
  /** Turns the input's text into data for the schema. If it throws, the client is told why. */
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

export const payloadResolver: Resolver<Untyped, PayloadOptions & { schema: unknown }> = {
  name: 'payload',
  priority: false,
  prepare({ from = here, options: { schema, parse } }, planner) {
    planner.allowOptions('schema', 'parse');
    if (!isSchema(schema)) throw planner.fault(notASchema);
    const source: SourceReader = planner.input(from);
    const input = (parse && source.asText) ?? source;
    const { payloadBytes, depth } = planner.settings.limits;
    const validate = validator(schema, input, depth);

    return {
      inputs: [input],
      run(frame) {
        const value = parse ? input.require(frame) : input.read(frame);
        // A body has been measured in the bytes that were sent.
        if (typeof value === 'string' && !source.asText && isLonger(value, payloadBytes)) {
          frame.refuse(complaint('limit', input, frame, `is longer than ${payloadBytes} bytes`));
        }
        if (!parse) return validate(value, frame);
        if (typeof value !== 'string') throw complaint('invalid', input, frame, 'must be a text');

        // Editors on Windows start a file with a byte-order mark, which most parsers refuse.
        const text = value.replace(/^\uFEFF/, '');
        return andThen(
          settle(() => parse(text)),
          (data) => {
            if (!(data instanceof Failure)) return validate(data, frame);
            if (isResolveError(data.error)) throw placed(data.error, [input], frame);
            throw unparsed(data.error, text, input, frame);
          },
        );
      },
    };
  },
};

function unparsed(cause: unknown, text: string, input: InputReader, frame: Frame): ResolveError {
  const failed = 'could not be parsed';
  // A parser quotes the text around its fault, in pieces too short to be sure of finding.
  if (isSecret(sourceKindOf(input, frame))) return complaint('invalid', input, frame, failed);
  const why = describeParseError(cause, text);
  return complaint('invalid', input, frame, why ? `${failed}: ${why}` : failed, { cause });
}
