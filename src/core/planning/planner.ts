import { toBinding, type Bindable, type Binding, type Target } from '../binding.js';
import { ConfigurationError, faultsOf } from '../errors.js';
import type { Batcher } from '../loading/batcher.js';
import { createLoader } from '../loading/loader.js';
import type { Policies } from '../loading/policies.js';
import { joinWords } from '../messages.js';
import type { PlanOptions } from '../plan.js';
import { createInputReader } from '../reading/input.js';
import { isSource } from '../reading/source.js';
import type { Declaration, PlannedStep, Planner } from '../resolver.js';
import type { Settings } from '../settings.js';
import type { Store } from '../store.js';
import { suggest, unknownOption } from '../suggest.js';
import type { Chain } from './chain.js';
import { Group } from './group.js';
import { findParent } from './parent.js';
import { planStep } from './step.js';

/** The parts of a registry that plans are built from. */
export interface Environment {
  readonly settings: Settings;
  readonly chain: Chain;
  readonly policies: Policies;
  readonly batcher: Batcher;
}

/** Where a binding stands. */
export interface Place {
  readonly environment: Environment;
  readonly options: PlanOptions;
  readonly group: Group;
  /** The member of the group that the binding is, or is wrapped in. */
  readonly name: string;
  /** That name, after the names of the shapes around it. */
  readonly path: string;
}

/** Plans every binding, and reports all their faults at once. */
export function planGroup(
  bindables: Readonly<Record<string, Bindable>>,
  options: PlanOptions,
  environment: Environment,
  outer?: Place,
): Group {
  const bindings = new Map(Object.entries(bindables).map(([name, b]) => [name, toBinding(b)]));
  const group = new Group(
    bindings,
    outer?.group,
    outer ? undefined : environment.settings.onResolve,
  );
  const faults = outer ? [] : [...(options.faults ?? [])];

  for (const [name, binding] of bindings) {
    const place = {
      environment,
      options,
      group,
      name,
      path: outer ? `${outer.path}.${name}` : name,
    };
    try {
      const step = planBinding(binding, false, place);
      if (!outer) requireKnownInput(step, place);
      group.add(step);
    } catch (error) {
      faults.push(...faultsOf(error));
    }
  }
  if (faults.length > 0) throw new ConfigurationError(faults);
  return group;
}

function faultAt({ path, options }: Place, text: string): ConfigurationError {
  const where = options.label ? ` in ${options.label}` : '';
  return new ConfigurationError(`Cannot resolve "${path}"${where}: ${text}`);
}

function planBinding(binding: Binding, optional: boolean, place: Place): PlannedStep {
  const { type, from, options } = binding;
  const declaration = { name: place.name, type, from, options, optional };
  return planStep(
    binding.resolver,
    declaration,
    createPlanner(declaration, place),
    place.environment,
  );
}

function requireKnownInput(step: PlannedStep, place: Place): void {
  const known = place.options.inputs;
  const heads = step.inputs.map(({ path }) => path?.[0]);
  const names = [...new Set([...heads, ...(step.fallbacks ?? [])])];
  if (!known || names.length === 0 || names.includes(undefined)) return;
  if (known.some((name) => names.includes(name))) return;
  const wanted = joinWords(
    names.map((name) => `"${name}"`),
    'or',
  );
  throw faultAt(
    place,
    `it reads ${wanted}, and no such input is declared. Name or declare its input.`,
  );
}

function createPlanner(declaration: Declaration, place: Place): Planner {
  const { environment, options } = place;
  const { settings } = environment;
  const fault = (text: string): ConfigurationError => faultAt(place, text);

  function storeNamed(name: string | undefined): Store | undefined {
    if (name === undefined) return settings.store;
    const { stores = {} } = settings;
    if (Object.hasOwn(stores, name)) return stores[name];
    const remedy = suggest(name, Object.keys(stores)) || ` Add it to the registry's "stores".`;
    throw fault(`no store is named "${name}".${remedy}`);
  }

  function whyNoModel(type: Target, name: string | undefined): string {
    const label = typeof type === 'function' ? type.name : 'its type';
    const other = Object.entries(settings.stores ?? {}).find(([, store]) => store.model(type));
    if (other) return `${label} is in the store "${other[0]}". Add { store: '${other[0]}' }.`;
    if (!storeNamed(name)) return 'the registry has no store. Pass { store } to createRegistry.';
    return `${label} is not an entity of the store. Add it to the data source's entities.`;
  }

  return {
    settings,
    fault,
    allowOptions(...names) {
      const text = unknownOption(declaration.options, [...names, 'from']);
      if (text) throw fault(text);
    },
    input(source = declaration.from ?? declaration.name) {
      if (isSource(source)) return createInputReader(source, settings, fault);
      throw fault(
        'an input is named by a text, header(), cookie() or queryParam(). Check "from" and "by".',
      );
    },
    borrow: (frame, inputs, insteadOf) =>
      Group.borrow(frame, { inputs, by: place.name, insteadOf }),
    plan: (binding, { optional = declaration.optional } = {}) =>
      planBinding(toBinding(binding), optional, place),
    members: (bindings) => planGroup(bindings, options, environment, place),
    model: (type, store) => storeNamed(store)?.model(type),
    loader(type, loadOptions) {
      const store = storeNamed(loadOptions.store);
      const model = store?.model(type);
      if (!store || !model) throw fault(whyNoModel(type, loadOptions.store));
      return createLoader(store, model, loadOptions, environment);
    },
    parent: (model, relation) => findParent(model, relation, place, fault),
  };
}
