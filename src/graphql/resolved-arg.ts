import { ConfigurationError, isBinding, type Bindable } from '../core/index.js';
import { argumentsOf } from './arguments.js';
import { Method } from './method.js';
import type { Parameter, ResolvedArgOptions, Wanted } from './parameter.js';
import { peer } from './peer.js';
import { extension, valuesOf } from './run.js';
import { stopWhenOpening } from './subscription.js';

export type { ResolvedArgOptions };

/**
 * Gives a parameter the value of its own class, read from the argument `name`, which it declares.
 * With no name it declares no argument.
 *
 * @example
 * post(@ResolvedArg('id') post: Post) {}
 */
export function ResolvedArg(name?: string, options?: ResolvedArgOptions): ParameterDecorator;
/**
 * Gives a parameter the value of a binding or a class, read from the argument `name`.
 *
 * @example
 * posts(@ResolvedArg('ids', () => [Post]) posts: Post[]) {}
 */
export function ResolvedArg(
  name: string,
  wanted: Bindable | (() => Wanted),
  options?: ResolvedArgOptions,
): ParameterDecorator;
/**
 * Gives a parameter the value of a binding, and declares the arguments that the binding reads.
 *
 * @example
 * village(@ResolvedArg(entity(Village, { by: { slug: 'villageSlug' } })) village: Village) {}
 */
export function ResolvedArg(
  wanted: Bindable | (() => Wanted),
  options?: ResolvedArgOptions,
): ParameterDecorator;
export function ResolvedArg(...written: unknown[]): ParameterDecorator {
  const from = typeof written[0] === 'string' ? written[0] : undefined;
  const rest = from === undefined && written[0] !== undefined ? written : written.slice(1);
  const [first] = rest;
  // An arrow function has no prototype, and a class has one.
  const isThunk = typeof first === 'function' && !first.prototype;
  const isTarget = first != null && !isOptions(first);
  // The overloads above say what stands in each place.
  const wanted = isThunk ? (first as () => Wanted) : undefined;
  const given = isTarget && !isThunk ? (first as Bindable) : undefined;
  const options = (rest[isTarget || rest.length > 1 ? 1 : 0] ?? {}) as ResolvedArgOptions;

  return (prototype, key, index) => {
    if (typeof key !== 'string') {
      throw new ConfigurationError(
        '@ResolvedArg stands on a constructor or a symbol. Put it on a named method.',
      );
    }
    const reflected = reflect(prototype, key, index);
    declare(methodOf(prototype, key), { index, from, wanted, given, reflected, options });
  };
}

/** Options are a plain object. So are a binding and a Prisma model, but no class and no table. */
function isOptions(value: NonNullable<unknown>): boolean {
  if (typeof value !== 'object' || isBinding(value) || 'findMany' in value) return false;
  const prototype = Reflect.getPrototypeOf(value);
  return prototype === null || Reflect.getPrototypeOf(prototype) === null;
}

function reflect(prototype: object, key: string, index: number): Bindable | undefined {
  // reflect-metadata adds this function, and its types are no dependency of this package.
  const type = Reflect.get(Reflect, 'getMetadata')?.('design:paramtypes', prototype, key)?.[index];
  return [Object, Array, Promise, Function].includes(type) ? undefined : type;
}

/** Decorator metadata, like type-graphql's own: it says what was written, and holds no registry. */
const methods = new WeakMap<object, Map<string, Method>>();

function methodOf(prototype: object, key: string): Method {
  const ofClass = methods.get(prototype) ?? new Map<string, Method>();
  methods.set(prototype, ofClass);
  let method = ofClass.get(key);
  if (!method) {
    ofClass.set(key, (method = new Method(prototype, key)));
    const { Extensions, UseMiddleware } = peer();
    Extensions({ [extension]: method })(prototype, key, {});
    // Parameter decorators run before the method's own, and the first middleware added is innermost.
    UseMiddleware(stopWhenOpening(method))(prototype, key, {});
  }
  return method;
}

// type-graphql passes parameters in the order of their indexes, so these come after the real ones.
const spareIndex = 1000;

function declare(method: Method, parameter: Parameter): void {
  const { createParameterDecorator } = peer();
  const { prototype, key } = method;
  const { index } = parameter;
  const declared = argumentsOf(parameter, method.label);
  const [first, ...others] = declared.map(({ name, type, options }) => ({
    name,
    typeFunc: type,
    options,
  }));

  createParameterDecorator(
    (data) => valuesOf(method, data).then((values) => values[method.names[index]!]),
    { arg: first },
  )(prototype, key, index);
  // One decorator declares one argument. `Arg()` would do for the others, but it passes their values on.
  others.forEach((arg, position) => {
    createParameterDecorator(() => undefined, { arg })(
      prototype,
      key,
      spareIndex + method.arguments.length + position,
    );
  });
  method.parameters.push(parameter);
  method.arguments.push(...declared);
}
