import { ConfigurationError } from '../base/errors.js';
import { andThen, settleAll, unwrap, type Eventually } from '../base/eventually.js';
import { isPlainObject } from '../base/objects.js';
import { unknownOption } from '../base/suggest.js';
import type { Target } from '../contracts/binding.js';
import type { Policy } from '../contracts/policy.js';
import type { Model, Store } from '../contracts/store.js';
import type { CallState } from '../running/call-state.js';
import type { Frame } from '../running/frame.js';
import { trusted } from '../running/trust.js';
import { authorize, WhereRules, type Denial } from './access-rules.js';
import type { Batcher } from './batcher.js';

type Admit = (entity: object, state: CallState) => Eventually<Denial | undefined>;

const inherits = (type: Target, base: Target): boolean =>
  typeof type === 'function' && typeof base === 'function' && type.prototype instanceof base;

function onTrustedCalls({ where, authorize: test, ...rest }: Policy): Policy {
  return {
    ...rest,
    where: where && ((call) => where(trusted(call))),
    authorize: test && ((call) => test(trusted(call))),
  };
}

/** A registry's policies, and their test of values that no lookup has scoped. */
export class Policies {
  readonly none: boolean;
  private readonly all: readonly Policy[];
  private readonly stores: readonly Store[];
  private readonly admitters = new WeakMap<Target, Admit>();

  constructor(
    settings: {
      readonly policies?: readonly Policy[];
      readonly store?: Store;
      readonly stores?: Readonly<Record<string, Store>>;
    },
    private readonly batcher: Batcher,
  ) {
    this.all = (settings.policies ?? []).map(onTrustedCalls);
    this.none = this.all.length === 0;
    this.stores = [settings.store ?? [], Object.values(settings.stores ?? {})].flat();
  }

  check(): void {
    const faults = this.all.flatMap(({ type, ...options }, index) => {
      const isClass = typeof type === 'function';
      const fault =
        !isClass && !(type && this.stores.some((store) => store.model(type)))
          ? 'its target is not a class or an entity. If it is imported, look for a circular import.'
          : (unknownOption(options, ['where', 'authorize', 'onDenied']) ??
            (options.where || options.authorize ? undefined : 'give it "where" or "authorize".'));
      return fault
        ? `Cannot use the policy ${isClass ? `of ${type.name}` : `at index ${index}`}: ${fault}`
        : [];
    });
    if (faults.length > 0) throw new ConfigurationError(faults);
  }

  /** The policies that every row of the model is under. */
  of(model: Model): Policy[] {
    return this.all.filter(({ type }) => model.is(type));
  }

  /** A test for rows that turn out to be of a subclass with policies of its own, if any can. */
  below(store: Store, model: Model): Admit | undefined {
    if (!this.all.some(({ type }) => inherits(type, model.type))) return undefined;
    const applied = this.of(model);
    const admitters = new WeakMap<Target, Admit>();
    return (entity, state) =>
      this.admitter(entity.constructor, admitters, [store], applied)(entity, state);
  }

  /**
   * Tests what a resolver gave: one value, or each of an array. A plain object is taken for `declared`.
   * @internal
   */
  admitValue(
    value: object,
    declared: Target | undefined,
    { state }: Frame,
  ): Eventually<Denial | undefined> {
    const admit = (item: unknown): Eventually<Denial | undefined> => {
      if (typeof item !== 'object' || item === null || state.admitted?.has(item)) return undefined;
      const type = isPlainObject(item) ? declared : Reflect.getPrototypeOf(item)!.constructor;
      if (!type) return undefined;
      return andThen(this.admitter(type, this.admitters, this.stores)(item, state), (denial) => {
        if (!denial) (state.admitted ??= new Set()).add(item);
        return denial;
      });
    };
    if (!Array.isArray(value)) return admit(value);
    return andThen(
      settleAll(value.length, (index) => admit(value[index])),
      (outcomes) =>
        outcomes.map(unwrap).find((denial) => denial === 'missing' || denial === 'denied'),
    );
  }

  private admitter(
    type: Target,
    cache: WeakMap<Target, Admit>,
    stores: readonly Store[],
    applied: readonly Policy[] = [],
  ): Admit {
    let admit = cache.get(type);
    if (!admit) cache.set(type, (admit = this.createAdmitter(type, stores, applied)));
    return admit;
  }

  private createAdmitter(
    type: Target,
    stores: readonly Store[],
    applied: readonly Policy[],
  ): Admit {
    const home = homeOf(type, stores);
    const rules = this.all.filter(
      (rule) =>
        !applied.includes(rule) &&
        (type === rule.type || inherits(type, rule.type) || home?.model.is(rule.type)),
    );
    if (rules.length === 0) return () => undefined;
    if (!home && rules.some(({ where }) => where)) {
      const name = typeof type === 'function' ? type.name : 'an object';
      throw new ConfigurationError(
        `Cannot check ${name} against its policy's "where": it is not an entity of any store. Use "authorize".`,
      );
    }
    const whereRules =
      home && new WhereRules(home.store, home.model, rules, this.batcher, this.batcher.isOn);
    return async (entity, state) =>
      whereRules && !(await whereRules.holds(entity, state))
        ? 'missing'
        : authorize(rules, entity, state);
  }
}

/** The first store that knows the type or, failing that, the nearest class that it extends. */
function homeOf(
  type: Target,
  stores: readonly Store[],
): { store: Store; model: Model } | undefined {
  for (const store of stores) {
    const model = store.model(type);
    if (model) return { store, model };
  }
  const base: unknown = Object.getPrototypeOf(type);
  return typeof base === 'function' ? homeOf(base, stores) : undefined;
}
