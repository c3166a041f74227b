import { Param } from '@nestjs/common';
import { declaredInputs, type Bindable } from '../core/index.js';
import { parameterDecorator } from '../hosting/decorator.js';
import { bindingOf, type Parameter, type Wanted } from '../hosting/parameter.js';
import { declareOnly, decorate, handlerOf } from './parameters.js';
import { RouteHandler } from './route-handler.js';

/** What `@ResolvedParam` and `@Resolved` take last. */
export interface ResolvedOptions {
  /** The binding's name, for `fromBinding` and `parent`. The default is the path parameter's or the class's. */
  readonly as?: string;
}

/**
 * Gives a controller's parameter the value of its own class, read from the path parameter `name`.
 *
 * @example
 * show(@ResolvedParam('id') post: Post) {}
 */
export function ResolvedParam(name: string, options?: ResolvedOptions): ParameterDecorator;
/**
 * Gives a controller's parameter the value of a binding or a class, read from the path parameter `name`.
 *
 * @example
 * show(@ResolvedParam('slug', entity(Post, { by: 'slug' })) post: Post) {}
 */
export function ResolvedParam(
  name: string,
  wanted: Bindable | (() => Wanted),
  options?: ResolvedOptions,
): ParameterDecorator;
export function ResolvedParam(...written: unknown[]): ParameterDecorator {
  return parameterDecorator('ResolvedParam', written, declare);
}

/**
 * Gives a controller's parameter the value of a binding, which says itself what it reads. With no
 * binding, it is the value of the parameter's own class.
 *
 * @example
 * some(@Resolved(list(Post, { from: queryParam('ids') })) posts: Post[]) {}
 */
export function Resolved(
  wanted?: Bindable | (() => Wanted),
  options?: ResolvedOptions,
): ParameterDecorator;
/** Gives a controller's parameter the value of its own class, under the name that `as` gives. */
export function Resolved(options: ResolvedOptions): ParameterDecorator;
export function Resolved(...written: unknown[]): ParameterDecorator {
  return parameterDecorator('Resolved', written, declare);
}

function declare(prototype: object, key: string, parameter: Parameter): void {
  const handler = handlerOf(prototype, key, RouteHandler);
  decorate(handler, parameter);
  // Swagger learns a route's path parameters from `@Param`.
  for (const name of pathParametersOf(parameter)) {
    if (handler.declared.has(name)) continue;
    handler.declared.add(name);
    declareOnly(handler, String, (pipe) => Param(name, pipe));
  }
}

/** Those that are known before a thunk may be called, and that the route must have. */
function pathParametersOf(parameter: Parameter): string[] {
  const binding = parameter.wanted ? undefined : bindingOf(parameter);
  const names = binding
    ? declaredInputs(binding).map(({ name, presence }) => (presence ? undefined : name))
    : [];
  return [parameter.from, ...names].filter((name) => name !== undefined);
}
