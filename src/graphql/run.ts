import { GraphQLError, type GraphQLResolveInfo } from 'graphql';
import type { ResolverData } from 'type-graphql';
import { ConfigurationError, isResolveError, type Plan } from '../core/index.js';
import type { Method } from './method.js';

/** The key, in the `extensions` of a schema and of its fields, under which this host keeps its own. */
export const extension = 'resolvent';

/** What `withRegistry` leaves on a schema: the plan of a method, on the field that is running. */
export type PlanFinder = (method: Method, info: GraphQLResolveInfo) => Plan;

const started = Symbol('resolvent.run');
type Values = Readonly<Record<string, unknown>>;

/**
 * The values of a field's bindings. type-graphql runs the parameters side by side on one `data`, and
 * they share this one run, so the error is that of the first declared and not of the fastest.
 */
export function valuesOf(
  method: Method,
  data: ResolverData & { [started]?: Promise<Values> },
): Promise<Values> {
  return (data[started] ??= run(method, data));
}

async function run(method: Method, { root, args, context, info }: ResolverData): Promise<Values> {
  // Only `withRegistry` sets this extension.
  const findPlan = info.schema.extensions[extension] as PlanFinder | undefined;
  if (!findPlan) {
    throw new ConfigurationError(
      `Cannot resolve the arguments of ${method.label}: the schema has no registry. ` +
        'Serve the schema that withRegistry(schema, registry) returns.',
    );
  }
  try {
    return await findPlan(method, info).run({
      input: args,
      ctx: context,
      operation: info.operation.operation,
      root,
      info,
    });
  } catch (error) {
    if (!isResolveError(error)) throw error;
    const { message, code, reason, inputs, issues } = error;
    const refusal = new GraphQLError(message, {
      extensions: { code, reason, inputs, ...(issues && { issues }) },
    });
    // As `originalError` it would make Yoga mask the message.
    throw Object.defineProperty(refusal, 'cause', {
      value: error,
      writable: true,
      configurable: true,
    });
  }
}
