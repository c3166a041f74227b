import type { Bindable } from './binding.js';
import type { Call, Untyped } from './call.js';
import { amend, ConfigurationError, isResolveError } from './errors.js';
import { isPending } from './eventually.js';
import { CallState } from './planning/call-state.js';
import { Frame } from './planning/frame.js';
import { readsInput, type Group } from './planning/group.js';
import { Origin } from './planning/origin.js';
import { planGroup, type Environment } from './planning/planner.js';
import { withTrust } from './planning/trust.js';
import type { PlannedStep } from './resolver.js';

/** What a host knows about a procedure, so that `check()` can find more faults and place them. */
export interface PlanOptions {
  /** Names the procedure in a `ConfigurationError`, as in `Query.post`. */
  readonly label?: string;
  /** Every input that a call can have. Giving it also says that no other plan runs in the call. */
  readonly inputs?: readonly string[];
  /** The name of the type of a call's `root`, when the root can be a `parent`. */
  readonly rootType?: string;
  /** Faults that the host found itself, to be reported with the rest. */
  readonly faults?: readonly string[];
}

/** What `plan.run` takes. */
export interface RunOptions<Ctx = Untyped> extends Partial<Call<Ctx, unknown>> {
  /** What an earlier plan gave in this same call, so that the two act as one. */
  readonly after?: object;
}

/** How one binding will be served. */
export interface Explanation {
  readonly name: string;
  /** The name of the class that is asked for, if there is one. */
  readonly type?: string;
  readonly resolver: string;
  /** The resolvers that are tried in turn if it passes. */
  readonly next?: readonly string[];
  /** The binding's own inputs. */
  readonly inputs: readonly string[];
  /** The inputs that it may take when its own are absent. */
  readonly fallbacks?: readonly string[];
  /** Whether the store builds the entity with its own fast code or with the ORM's. */
  readonly path?: 'compiled' | 'general';
  /** Why the path is `general`. */
  readonly reason?: string;
  /** The bindings that a wrapper holds. */
  readonly children?: readonly Explanation[];
}

/** One procedure's bindings, matched to resolvers and checked once. */
export interface Plan<Values = Untyped, Ctx = Untyped> {
  /** Resolves every binding. When several fail, it rejects with the error of the first declared. */
  run(call?: RunOptions<Ctx>): Promise<Values>;
  /** Says which input and which resolver serve each binding. */
  explain(): Explanation[];
  /** Whether any binding reads the call's input, and not just its context or request. */
  readsInput(): boolean;
}

export function createPlan(
  bindings: Readonly<Record<string, Bindable>>,
  options: PlanOptions,
  environment: Environment,
  unbuilt: Set<() => unknown>,
): Plan {
  const { settings, chain, policies } = environment;
  let built: Group | undefined;

  function build(): Group {
    built = planGroup(bindings, options, environment);
    unbuilt.delete(build);
    return built;
  }
  unbuilt.add(build);

  let sound = false;
  function group(): Group {
    if (!sound) {
      if (chain.faults.length > 0) throw new ConfigurationError(chain.faults);
      policies.check();
      sound = true;
    }
    return built ?? build();
  }

  return {
    async run({ input, ctx, operation = 'query', root, info, after } = {}) {
      const earlier = after && Origin.of(after);
      const call = { input, ctx, operation, root, info };
      const state = new CallState(
        earlier ? withTrust(call, earlier) : call,
        settings.limits,
        earlier,
      );
      const frame = new Frame(state, input);
      try {
        const result = group().run(frame);
        const values = isPending(result) ? await result : result;
        return new Origin(values, frame);
      } catch (error) {
        const recode =
          settings.onMalformed && isResolveError(error) && error.reason === 'malformed';
        throw recode ? amend(error, { code: settings.onMalformed }) : error;
      }
    },
    explain: () => group().children.map(explain),
    readsInput: () => group().children.some(readsInput),
  };
}

function explain({
  name,
  type,
  resolvers,
  inputs,
  fallbacks,
  query,
  children,
}: PlannedStep): Explanation {
  return {
    name,
    ...(typeof type === 'function' && { type: type.name }),
    resolver: resolvers[0]!,
    ...(resolvers.length > 1 && { next: resolvers.slice(1) }),
    inputs: [...new Set(inputs.map((input) => input.label))],
    ...(fallbacks?.length && { fallbacks: [...new Set(fallbacks)] }),
    ...(query && { path: query.path }),
    ...(query?.reason && { reason: query.reason }),
    ...(children && { children: children.map(explain) }),
  };
}
