import type { GraphQLField, GraphQLNamedType, GraphQLResolveInfo, GraphQLSchema } from 'graphql';
import type { Call, PlanOptions } from '../core/index.js';

/** What a field tells its plan. */
export function fieldOptions(
  schema: GraphQLSchema,
  type: GraphQLNamedType,
  field: GraphQLField<unknown, unknown>,
): PlanOptions {
  const operations = [
    schema.getQueryType(),
    schema.getMutationType(),
    schema.getSubscriptionType(),
  ];
  return {
    inputs: field.args.map(({ name }) => name),
    rootType: operations.some((one) => one?.name === type.name) ? undefined : type.name,
  };
}

/** The call that a GraphQL resolver's four parameters describe. */
export function fieldCall(
  root: unknown,
  input: unknown,
  ctx: unknown,
  info: GraphQLResolveInfo,
): Call {
  return { input, ctx, operation: info.operation.operation, root, info };
}

/** Whether the field is the one that is subscribed to, and not one inside an event. */
export function isSubscriptionField({ operation, path }: GraphQLResolveInfo): boolean {
  return operation.operation === 'subscription' && path.prev === undefined;
}
