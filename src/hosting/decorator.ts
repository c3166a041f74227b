import { ConfigurationError, isBinding, isPlainObject, type Bindable } from '../core/index.js';
import type { ArgumentOptions, Parameter, Wanted } from './parameter.js';

/**
 * Reads what was passed to a decorator: an input's name, what is wanted, and options, in that order.
 * Each may be left out.
 */
export function parameterDecorator(
  decorator: string,
  written: readonly unknown[],
  declare: (prototype: object, key: string, parameter: Parameter) => void,
): ParameterDecorator {
  const from = typeof written[0] === 'string' ? written[0] : undefined;
  const rest = from === undefined && written[0] !== undefined ? written : written.slice(1);
  const [first] = rest;
  // An arrow function has no prototype, and a class has one.
  const isThunk = typeof first === 'function' && !first.prototype;
  const isTarget = first != null && !isOptions(first);
  // The decorator's overloads say what stands in each place.
  const wanted = isThunk ? (first as () => Wanted) : undefined;
  const given = isTarget && !isThunk ? (first as Bindable) : undefined;
  const options = (rest[isTarget || rest.length > 1 ? 1 : 0] ?? {}) as ArgumentOptions;

  return (prototype, key, index) => {
    if (typeof key !== 'string') {
      throw new ConfigurationError(
        `@${decorator} stands on a constructor or a symbol. Put it on a named method.`,
      );
    }
    const reflected = reflect(prototype, key, index);
    declare(prototype, key, { decorator, index, from, wanted, given, reflected, options });
  };
}

/** Options are a plain object. So are a binding and a Prisma model, but no class and no table. */
function isOptions(value: NonNullable<unknown>): boolean {
  return (
    typeof value === 'object' && isPlainObject(value) && !isBinding(value) && !('findMany' in value)
  );
}

function reflect(prototype: object, key: string, index: number): Bindable | undefined {
  // reflect-metadata adds this function, and it is no dependency of this package.
  const type = Reflect.get(Reflect, 'getMetadata')?.('design:paramtypes', prototype, key)?.[index];
  return [Object, Array, Promise, Function].includes(type) ? undefined : type;
}
