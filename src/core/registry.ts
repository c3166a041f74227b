import type { Untyped } from './base/call.js';
import { ConfigurationError, faultsOf } from './base/errors.js';
import type { Bindable } from './contracts/binding.js';
import type { Accessors } from './contracts/options.js';
import type { RegistryOptions } from './extension/resolver.js';
import { Batcher } from './loading/batcher.js';
import { Policies } from './loading/policies.js';
import { Chain } from './planning/chain.js';
import { createPlan, type Plan } from './planning/plan.js';
import type { Environment, PlanOptions } from './planning/site.js';
import { buildersWithoutArguments, builtIns } from './resolvers/built-ins.js';
import { toSettings } from './settings.js';
import type { ContextParts, Values } from './types/gives.js';

/** Resolvers, policies and stores, for every host. Two registries never meet. */
export interface Registry<Ctx = Untyped, Parts = Untyped> {
  /**
   * Declares one procedure's bindings. They are matched to resolvers by `check()`, or else by the
   * first call, so a plan can be declared before the database is connected.
   *
   * @example
   * const { post } = await registry.plan({ post: Post }).run({ input: { id: '7' }, ctx });
   */
  plan<B extends object>(
    bindings: B & Readonly<Record<string, Bindable<Ctx>>>,
    options?: PlanOptions,
  ): Plan<Values<B, Untyped, ContextParts<Ctx, Parts>>, Ctx>;
  /**
   * Checks every policy and every plan declared so far, and rejects with one `ConfigurationError`
   * that lists all faults. Call it at start-up, once the stores are connected.
   */
  check(): Promise<void>;
  /** The chain in order, and then the resolvers that serve by name only. */
  resolvers(): { name: string; priority: number | false }[];
}

/**
 * Creates the registry that an application's hosts share. `Ctx` types `ctx` in callbacks.
 *
 * @example
 * export const registry = createRegistry<Context>({ store: typeormStore(dataSource) });
 */
export function createRegistry<Ctx = Untyped>(
  options?: RegistryOptions<Ctx> & { readonly accessors?: undefined },
): Registry<Ctx, object>;
/** Creates a registry whose accessors say where the parts of the context are. */
export function createRegistry<Ctx = Untyped, Parts extends Accessors<Ctx> = Accessors<Ctx>>(
  options: RegistryOptions<Ctx> & { readonly accessors?: Parts },
): Registry<Ctx, Parts>;
export function createRegistry(options: RegistryOptions = {}): Registry {
  const settings = toSettings(options);
  const batcher = new Batcher(settings.batch !== false);
  const environment: Environment = {
    settings,
    batcher,
    chain: new Chain(builtIns, buildersWithoutArguments, settings),
    policies: new Policies(settings, batcher),
  };
  // A plan leaves this set once it is built, so plans made on the fly are not kept alive.
  const unbuilt = new Set<() => unknown>();

  return {
    plan: (bindings, planOptions = {}) => createPlan(bindings, planOptions, environment, unbuilt),
    resolvers: () => environment.chain.list(),
    async check() {
      const faults = new Set(environment.chain.faults);
      for (const build of [(): void => environment.policies.check(), ...unbuilt]) {
        try {
          build();
        } catch (error) {
          for (const fault of faultsOf(error)) faults.add(fault);
        }
      }
      if (faults.size > 0) throw new ConfigurationError([...faults]);
    },
  };
}
