import type { Call, Untyped } from '../base/call.js';
import { amend, ConfigurationError, isResolveError } from '../base/errors.js';
import { isPending } from '../base/eventually.js';
import type { Bindable } from '../contracts/binding.js';
import type { PlannedStep } from '../extension/resolver.js';
import { receiveBody } from '../input/body.js';
import { fieldsOf } from '../input/fields.js';
import { CallState } from '../running/call-state.js';
import { rememberState, stateOf } from '../running/earlier-plan.js';
import { Frame } from '../running/frame.js';
import { withTrust } from '../running/trust.js';
import type { Group } from './group.js';
import { planGroup } from './planner.js';
import type { Environment, PlanOptions } from './site.js';

/** What `plan.run` takes. */
export interface RunOptions<Ctx = Untyped> extends Partial<Call<Ctx, unknown>> {
  /** What an earlier plan gave in this same call, so that the two act as one. */
  readonly after?: object;
  /** Names the procedure for `registry.explain()`, where a host learns that only in a call. */
  readonly label?: string;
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
    async run({ input, ctx, operation = 'query', root, info, meta, after } = {}) {
      const earlier = after && stateOf(after);
      const call = { input, ctx, operation, root, info, meta };
      const state = new CallState(
        earlier ? withTrust(call, earlier) : call,
        settings.limits,
        earlier,
      );
      const frame = new Frame(state, fieldsOf(input));
      try {
        const members = group();
        if (members.readsBody) await receiveBody(state, settings);
        const result = members.run(frame);
        const values = isPending(result) ? await result : result;
        return rememberState(values, state);
      } catch (error) {
        const recode =
          settings.onMalformed && isResolveError(error) && error.reason === 'malformed';
        throw recode ? amend(error, { code: settings.onMalformed }) : error;
      }
    },
    explain: () => group().children.map(explain),
    readsInput: () => group().fromInput.size > 0,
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
