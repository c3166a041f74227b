import type { ConfigurationError } from '../errors.js';
import type { Eventually } from '../eventually.js';
import type { Model } from '../store.js';
import type { Frame } from './frame.js';
import { runsAt, type Group } from './group.js';
import type { Place } from './planner.js';

/**
 * Decides where a binding's parent comes from: a binding beside it, one around its `shape`, one of
 * an earlier plan in the call, or the GraphQL field's root.
 */
export function findParent(
  model: Model,
  relation: string,
  place: Place,
  fault: (text: string) => ConfigurationError,
): (frame: Frame) => Eventually<unknown> {
  const { options, environment } = place;
  const { store, stores = {} } = environment.settings;

  function indexIn(group: Group, except?: string): number | undefined {
    const names = [...group.bindings.keys()];
    const found = names.filter((name) => {
      const { type } = group.bindings.get(name)!;
      if (!type || name === except) return false;
      return [store, ...Object.values(stores)].some((one) => one?.model(type)?.is(model.type));
    });
    if (found.length === 0) return undefined;
    if (found.length === 1) return names.indexOf(found[0]!);
    if (found.includes(relation)) return names.indexOf(relation);
    throw fault(`its parent could be "${found.join('" or "')}". Name the right one "${relation}".`);
  }

  for (let group: Group | undefined = place.group; group; group = group.outer) {
    const index = indexIn(group, group === place.group ? place.name : undefined);
    if (index === undefined) continue;
    const home = group;
    return (frame) => {
      while (frame.members?.group !== home) frame = frame.outer!;
      return home.member(frame, index);
    };
  }

  const orphan = (): ConfigurationError =>
    fault(
      `its parent "${relation}" is a ${model.name}, and the call has none. ` +
        `Bind a ${model.name} beside it or before it, or use it on a field of ${model.name}.`,
    );
  if (options.inputs && !options.rootType) throw orphan();

  const indexes = new WeakMap<Group, number | undefined>();
  return ({ state }) => {
    for (const { group, results } of state.earlier ? runsAt(state.earlier) : []) {
      if (!indexes.has(group)) indexes.set(group, indexIn(group));
      const index = indexes.get(group);
      if (index !== undefined) return results[index];
    }
    const root: unknown = state.call.root;
    const isInstance = typeof model.type === 'function' && root instanceof model.type;
    if (isInstance || (root && options.rootType === model.name)) return root;
    throw orphan();
  };
}
