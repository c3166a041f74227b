import type { StandardSchemaV1 } from '@standard-schema/spec';
import { ResolveError, type Issue } from '../base/errors.js';
import { andThen, type Eventually } from '../base/eventually.js';
import { tame } from '../base/text.js';
import type { Frame } from '../running/frame.js';
import type { InputReader } from './reader.js';

export const notASchema =
  'its schema is not a Standard Schema. Pass one from zod, Valibot or ArkType.';

export function isSchema(value: unknown): value is StandardSchemaV1 {
  return Object(value) === value && '~standard' in Object(value);
}

// A client decides how many issues there are, and their keys.
const mostIssues = 100;
const mostInMessage = 5;

/** The schema's output, or BAD_REQUEST with its issues. */
export function validate(
  schema: StandardSchemaV1,
  value: unknown,
  input: InputReader,
  frame: Frame,
): Eventually<unknown> {
  return andThen(schema['~standard'].validate(value), (result) => {
    if (!result.issues) return result.value;
    // The schema had its chance to take an absent value, or to give it a default.
    input.require(frame);

    const issues = result.issues.slice(0, mostIssues).map(toIssue);
    const base = input.name(frame);
    const names = issues.map(({ path }) => [base, ...path].filter((part) => part !== '').join('.'));
    const lines = issues
      .slice(0, mostInMessage)
      .map(({ message }, index) => [names[index], message].filter(Boolean).join(': '));
    const more = result.issues.length - lines.length;
    throw new ResolveError({
      reason: 'invalid',
      message: `The input is not valid. ${lines.join('; ')}${more > 0 ? `; and ${more} more` : ''}`,
      inputs: [...new Set(names)].filter(Boolean),
      issues,
    });
  });
}

function toIssue({ path = [], message }: StandardSchemaV1.Issue): Issue {
  const keys = Array.from(path.slice(0, 16), (part) =>
    typeof part === 'object' ? part.key : part,
  );
  return {
    path: keys.map((key) => (typeof key === 'number' ? key : tame(String(key), 64))),
    // zod writes ">=3" and "<=10" in its own messages, and those open no tag.
    message:
      message.length > 200
        ? tame(message, 200)
        : message
            .split(/([<>]=?(?=-?\d))/)
            .map((part, index) => (index % 2 ? part : tame(part, 200)))
            .join(''),
  };
}
