import { GraphQLSchema, isObjectType, type GraphQLField, type GraphQLObjectType } from 'graphql';
import type { Plan, Registry } from '../core/index.js';
import { fieldOptions } from '../hosting/graphql-field.js';
import type { FieldMethod } from './field-method.js';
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
  const plans = new Map<FieldMethod, Map<string, Plan>>();

  // An inherited method serves fields of several types, and each has its own root.
  function planOf(
    method: FieldMethod,
    type: GraphQLObjectType,
    field: GraphQLField<unknown, unknown>,
  ): Plan {
    const byType = plans.get(method) ?? new Map<string, Plan>();
    plans.set(method, byType);
    let plan = byType.get(type.name);
    if (!plan) {
      plan = method.plan(registry, fieldOptions(schema, type, field));
      byType.set(type.name, plan);
    }
    return plan;
  }

  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    for (const field of Object.values(type.getFields())) {
      // Only `@ResolvedArg` sets this extension.
      const method = field.extensions[extension] as FieldMethod | undefined;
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
