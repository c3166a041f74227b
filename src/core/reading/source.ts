/** A part of the HTTP request. Make one with `header`, `cookie` or `queryParam`. */
export interface RequestSource {
  readonly in: 'header' | 'cookie' | 'queryParam';
  readonly name: string;
}

/** Where a value comes from: an input's name, a dotted path, or a part of the request. */
export type Source = string | RequestSource;

/** The empty path: the whole input or, inside a `list`, the item. */
export const here = '';

/**
 * A request header, wherever an input's name can stand.
 *
 * @example
 * entity(Tenant, { by: 'slug', from: header('x-tenant') })
 */
export function header(name: string): RequestSource {
  return Object.freeze({ in: 'header', name: name.toLowerCase() });
}

/** A cookie of the request, wherever an input's name can stand. */
export function cookie(name: string): RequestSource {
  return Object.freeze({ in: 'cookie', name });
}

/** A parameter of the request's URL, wherever an input's name can stand. */
export function queryParam(name: string): RequestSource {
  return Object.freeze({ in: 'queryParam', name });
}

export function isSource(value: unknown): value is Source {
  if (typeof value !== 'object' || value === null) return typeof value === 'string';
  // A tree of `by` may have properties named "in" and "name" too, but a user's tree is not frozen.
  if (!Object.isFrozen(value) || !('in' in value) || !('name' in value)) return false;
  return value.in === 'header' || value.in === 'cookie' || value.in === 'queryParam';
}

/** The source of a field inside the object at `outer`. A part of the request is inside nothing. */
export function within(outer: Source | undefined, field: Source): Source {
  return outer && typeof outer === 'string' && typeof field === 'string'
    ? `${outer}.${field}`
    : field;
}
