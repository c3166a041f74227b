import type { ConfigurationError } from '../base/errors.js';
import { andThen, type Eventually } from '../base/eventually.js';
import { suggest } from '../base/suggest.js';
import { camelCase } from '../base/text.js';
import { givesOne, toBinding, unwrapped, type Bindable } from '../contracts/binding.js';
import type { ServerSource } from '../contracts/source.js';
import type { InputReader } from '../input/reader.js';
import { createServerReader, nobody } from '../input/server-reader.js';
import type { Frame } from '../running/frame.js';
import type { GroupMembers } from '../running/group-run.js';
import { credentialOf } from '../running/credentials.js';
import { isCredential, isNobody, trusted } from '../running/trust.js';
import type { BindingSite } from './site.js';

/** Something that has to be there before a binding's step may run. */
export type Prerequisite = (frame: Frame) => Eventually<unknown>;

const builders = { context: 'fromContext', root: 'fromRoot', binding: 'fromBinding' };

/** The reader of `fromContext`, `fromRoot` or `fromBinding`. It adds what it waits for to `prerequisites`. */
export function planServerSource(
  source: ServerSource,
  site: BindingSite,
  prerequisites: Prerequisite[],
  fault: (text: string) => ConfigurationError,
): InputReader {
  const label = `${builders[source.in]}(${source.name})`;
  const path = source.name ? source.name.split('.') : [];
  const [head = '', ...rest] = path;

  /** Readers are synchronous, so a value that may be a promise is waited for before the step runs. */
  function awaited(find: (frame: Frame) => Eventually<unknown>): (frame: Frame) => unknown {
    const values = (): Map<Frame, unknown> => new Map();
    prerequisites.push((frame) => {
      const known = frame.state.once(values);
      const home = site.group.frameAround(frame);
      return known.has(home) || andThen(find(home), (value) => known.set(home, value));
    });
    return (frame) => frame.state.once(values).get(site.group.frameAround(frame));
  }

  if (source.in === 'context') {
    if (!isCredential(head))
      return createServerReader(label, ({ call }) => trusted(call).ctx, path, fault);
    const { accessors } = site.environment.settings;
    const signedIn = awaited(({ state }) =>
      andThen(credentialOf(state, head, accessors), (value) => (isNobody(value) ? nobody : value)),
    );
    return createServerReader(label, signedIn, rest, fault);
  }

  // The client chose the root and the other bindings' rows, so this value is the client's choice too.
  site.group.fromInput.add(site.name);
  if (source.in === 'root') {
    if (site.options.inputs && !site.options.rootType) {
      throw fault(
        `it reads ${label}, and only a field resolver has a root. Read an input instead.`,
      );
    }
    return createServerReader(label, ({ call }) => call.root, path, fault);
  }
  return createServerReader(label, awaited(findBinding(head, rest, site, fault)), rest, fault);
}

/**
 * An optional binding whose input was left out gives `undefined`, and that is no fault of the server's.
 * This makes it `null`, also where `path` leads to it through the members of shapes.
 */
function leftOutAsNull(bindable: Bindable, value: unknown, path: readonly string[]): unknown {
  if (value == null) return null;
  const { resolver, options } = unwrapped(toBinding(bindable));
  const { members = {} }: { members?: Readonly<Record<string, Bindable>> } = options;
  const [name, ...rest] = path;
  if (resolver !== 'shape' || name === undefined || !Object.hasOwn(members, name)) return value;
  return { [name]: leftOutAsNull(members[name]!, Reflect.get(Object(value), name), rest) };
}

/** A binding beside this one, around its `shape`, or of an earlier plan in the call. */
function findBinding(
  wanted: string,
  path: readonly string[],
  site: BindingSite,
  fault: (text: string) => ConfigurationError,
): (frame: Frame) => unknown {
  const { entities } = site.environment;
  const known: string[] = [];

  // A GraphQL parameter goes by its argument's name, so it is also found by its entity's.
  const byEntity = ({ bindings }: GroupMembers, self?: string): string | undefined => {
    const names = [...bindings]
      .filter(
        ([name, binding]) =>
          name !== self &&
          givesOne(binding) &&
          camelCase(entities.nameOf(binding.type!) ?? '') === wanted,
      )
      .map(([name]) => name);
    return names.length === 1 ? names[0] : undefined;
  };
  const byName = ({ bindings }: GroupMembers, self?: string): string | undefined => {
    known.push(...bindings.keys());
    return wanted !== self && bindings.has(wanted) ? wanted : undefined;
  };
  // Where a binding has a name of its own, that is the only way to it.
  const ways = site.options.inputs ? [byName, byEntity] : [byName];

  for (const nameIn of ways) {
    for (let at: BindingSite | undefined = site; at; at = at.outer) {
      const name = nameIn(at.group, at.name);
      if (name === undefined) continue;
      const binding = at.group.bindings.get(name)!;
      const read = at.group.dependency(at.name, name, 'fromBinding');
      return (frame) => andThen(read(frame), (value) => leftOutAsNull(binding, value, path));
    }
  }
  if (known.includes(wanted))
    throw fault(`it reads fromBinding(${wanted}), which is itself. Name another binding.`);
  const unknown = (others: readonly string[]): ConfigurationError =>
    fault(
      `no binding is named "${wanted}".${suggest(wanted, [...known, ...others]) || ' Bind it beside this one, or before it.'}`,
    );
  if (site.options.inputs) throw unknown([]);

  return ({ state }) => {
    const runs = state.earlierRuns();
    for (const { group, results } of runs) {
      const index = [...group.bindings.keys()].indexOf(wanted);
      if (index >= 0) return leftOutAsNull(group.bindings.get(wanted)!, results[index], path);
    }
    throw unknown(runs.flatMap(({ group }) => [...group.bindings.keys()]));
  };
}
