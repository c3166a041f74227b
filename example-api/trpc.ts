import { initTRPC } from '@trpc/server';
import { isResolveError } from 'resolvent';
import { createResolve, withEntities } from 'resolvent/trpc';
import superjson from 'superjson';
import type { Context } from './context.js';
import { registry } from './registry.js';

export const { router, procedure } = initTRPC.context<Context>().create({
  // superjson alone would send the dates inside an entity as strings.
  transformer: withEntities(superjson),
  // Keeps stack traces out of the answers.
  isDev: false,
  // Tells a tRPC client what a GraphQL client finds in `extensions`.
  errorFormatter({ shape, error: { cause } }) {
    if (!isResolveError(cause)) return shape;
    const { reason, inputs, issues } = cause;
    return { ...shape, data: { ...shape.data, reason, inputs, ...(issues && { issues }) } };
  },
});

export const resolve = createResolve(registry);
