import { GraphQLSchema, isObjectType, type GraphQLField, type GraphQLObjectType } from 'graphql';
import type { Plan, Registry } from '../core/index.js';
import type { Method } from './method.js';
import { peer } from './peer.js';
import { extension, type PlanFinder } from './run.js';
import { checkWhenOpened } from './subscription.js';

/**
 * Gives a schema whose `@ResolvedArg`s are served by the registry. Call it before
 * `registry.check()`, which then checks them too.
 *
 * @example
 * const schema = withRegistry(await buildSchema({ resolvers }), registry);
 */
export function withRegistry(schema: GraphQLSchema, registry: Registry): GraphQLSchema {
  peer();
  const operations: unknown[] = [
    schema.getQueryType(),
    schema.getMutationType(),
    schema.getSubscriptionType(),
  ].map((type) => type?.name);
  const plans = new Map<Method, Map<string, Plan>>();

  // An inherited method serves fields of several types, and each has its own root.
  function planOf(
    method: Method,
    type: GraphQLObjectType,
    field: GraphQLField<unknown, unknown>,
  ): Plan {
    const byType = plans.get(method) ?? new Map<string, Plan>();
    plans.set(method, byType);
    let plan = byType.get(type.name);
    if (!plan) {
      const { bindings, faults } = method.declaration();
      plan = registry.plan(bindings, {
        label: method.label,
        inputs: field.args.map(({ name }) => name),
        rootType: operations.includes(type.name) ? undefined : type.name,
        faults,
      });
      byType.set(type.name, plan);
    }
    return plan;
  }

  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    for (const field of Object.values(type.getFields())) {
      // Only `@ResolvedArg` sets this extension.
      const method = field.extensions[extension] as Method | undefined;
      // A subclass that overrides the method still inherits its extensions, though not its arguments.
      if (!method?.arguments.every(({ name }) => field.args.some((arg) => arg.name === name)))
        continue;
      planOf(method, type, field);
      checkWhenOpened(field);
    }
  }

  const findPlan: PlanFinder = (method, { parentType, fieldName }) =>
    plans.get(method)?.get(parentType.name) ??
    planOf(method, parentType, parentType.getFields()[fieldName]!);
  const config = schema.toConfig();
  return new GraphQLSchema({
    ...config,
    extensions: { ...config.extensions, [extension]: findPlan },
  });
}
