import { AsyncResource } from 'node:async_hooks';
import {
  TRPCError,
  type AnyTRPCMiddlewareFunction,
  type TRPCMiddlewareFunction,
} from '@trpc/server';
import {
  ConfigurationError,
  isResolveError,
  type Bindable,
  type Call,
  type ContextParts,
  type Registry,
  type Values,
} from '../core/index.js';
import { recheck, type Run } from './recheck.js';
import { recheckEvents } from './subscription.js';
import type { Checked, Hoisted, HoistedMiddleware, Merged, Unless } from './types.js';

/** What `resolve` takes after its bindings. */
export interface ResolveOptions {
  /** Names the procedure in faults and in `registry.explain()`. tRPC tells a path only in a call. */
  readonly label?: string;
}

/** What `createResolve` takes after the registry. */
export interface CreateResolveOptions<Ctx = Call['ctx']> {
  /**
   * Runs around the check before each event of a subscription, as a middleware would. What it passes
   * to `check` is added to the context.
   *
   * @example
   * aroundRecheck: (check, { ctx }) => inTenantTransaction(ctx.tenantId, (tx) => check({ tx }))
   */
  readonly aroundRecheck?: (
    check: (ctx?: object) => Promise<void>,
    call: Call<Ctx>,
  ) => PromiseLike<unknown>;
}

/**
 * Makes a middleware that puts each binding's value on `ctx`. Use it after `.input()`.
 *
 * @example
 * t.procedure
 *   .input(z.object({ id: z.string() }))
 *   .use(resolve({ post: Post }))
 *   .query(({ ctx }) => ctx.post);
 */
export type Resolve<RegistryCtx = unknown, Parts = object> = <
  Bindings extends object,
  Ctx = RegistryCtx,
  Meta = object,
  Overrides = object,
  Input = Hoisted,
>(
  bindings: Bindings &
    Readonly<
      Record<
        string,
        Bindable<
          NoInfer<Unless<Input, Merged<Ctx, Overrides>, RegistryCtx>>,
          NoInfer<Unless<Input, Input, Call['input']>>
        >
      >
    > &
    NoInfer<Checked<Bindings, Merged<Ctx, Overrides>, Input, Parts>>,
  options?: ResolveOptions,
) => Unless<
  Input,
  TRPCMiddlewareFunction<
    Ctx,
    Meta,
    Overrides,
    NoInfer<Values<Bindings, Input, ContextParts<Merged<Ctx, Overrides>, Parts>>>,
    Input
  >,
  NoInfer<HoistedMiddleware<Bindings, Ctx, Parts>>
>;

const earlierRun = Symbol.for('resolvent.trpc.run');

/**
 * Creates `resolve` for a registry.
 *
 * @example
 * export const resolve = createResolve(registry);
 */
export function createResolve<Ctx, Parts>(
  registry: Registry<Ctx, Parts>,
  { aroundRecheck }: CreateResolveOptions<NoInfer<Ctx>> = {},
): Resolve<Ctx, Parts> {
  const resolve = (
    bindings: Readonly<Record<string, Bindable>>,
    { label }: ResolveOptions = {},
  ): AnyTRPCMiddlewareFunction => {
    const plan = registry.plan(bindings, { label });

    return async ({ ctx, input, type, path, meta, getRawInput, next }) => {
      if (input === undefined && plan.readsInput() && (await getRawInput()) != null) {
        throw new ConfigurationError(
          `Cannot resolve "${Object.keys(bindings).join('", "')}" in ${path}: resolve() stands before .input(), ` +
            'or the procedure has none. Put .input() first.',
        );
      }
      // A handler that passes its ctx to `createCaller` starts other calls, which must not see this run.
      const last: Run | undefined = ctx?.[earlierRun];
      const isSameCall =
        last?.getRawInput === getRawInput ||
        (last?.call.label === path && last.call.input === input && typeof input === 'object');
      const earlier = isSameCall ? last : undefined;
      const call = { input, ctx, operation: type, meta, label: path, after: earlier?.values };

      let values: object;
      try {
        values = await plan.run(call);
      } catch (error) {
        rethrow(error);
      }
      const run: Run = { plan, call, values, getRawInput, earlier, checked: undefined };
      const result = await next({ ctx: { ...values, [earlierRun]: run } });
      if (type !== 'subscription' || !result.ok || (run.checked && run.checked === result.data))
        return result;

      // An observable's event arrives in the async context of whoever published it.
      const check = AsyncResource.bind(() => recheck(run, aroundRecheck).catch(rethrow));
      const data = recheckEvents(result.data, check);
      for (let covered = earlier; covered; covered = covered.earlier) covered.checked = data;
      return { ...result, data };
    };
  };
  // One function serves both forms that `Resolve` tells apart.
  return resolve as Resolve<Ctx, Parts>;
}

function rethrow(error: unknown): never {
  throw isResolveError(error)
    ? new TRPCError({ code: error.code, message: error.message, cause: error })
    : error;
}
