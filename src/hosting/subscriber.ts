// graphql-js resolves an event in the async context of whoever asks the stream for it. That need not
// be the one in which the subscription was opened, which is where a policy finds its user.
import { AsyncResource } from 'node:async_hooks';
import type { GraphQLResolveInfo } from 'graphql';

/**
 * An event has only its operation and its `ctx` in common with the opening. Where two subscriptions
 * share both, the entry is `null`: one must never run as the other.
 */
const subscribers = new WeakMap<object, WeakMap<object, AsyncResource | null>>();

const keyOf = (ctx: unknown, { operation }: GraphQLResolveInfo): object =>
  typeof ctx === 'object' && ctx !== null ? ctx : operation;

export function rememberSubscriber(ctx: unknown, info: GraphQLResolveInfo): void {
  const byContext = subscribers.get(info.operation) ?? new WeakMap<object, AsyncResource | null>();
  subscribers.set(info.operation, byContext);
  const key = keyOf(ctx, info);
  byContext.set(key, byContext.has(key) ? null : new AsyncResource('resolvent.subscriber'));
}

export function asSubscriber<T>(ctx: unknown, info: GraphQLResolveInfo, work: () => T): T {
  const subscriber = subscribers.get(info.operation)?.get(keyOf(ctx, info));
  return subscriber ? subscriber.runInAsyncScope(work) : work();
}
