import { isRecord } from '../base/objects.js';

/** A part of the HTTP request. Make one with `header`, `cookie` or `queryParam`. */
export interface RequestSource {
  readonly in: 'header' | 'cookie' | 'queryParam';
  readonly name: string;
}

/** Where a value comes from: an input's name, a dotted path, or a part of the request. */
export type Source = string | RequestSource;

const brand = Symbol.for('resolvent.source');

const branded = <T extends object>(source: T): T => Object.freeze({ ...source, [brand]: true });

/** The empty path: the whole input or, inside a `list`, the item. */
export const here = '';

/**
 * A request header, wherever an input's name can stand.
 *
 * @example
 * entity(Tenant, { by: 'slug', from: header('x-tenant') })
 */
export function header(name: string): RequestSource {
  return branded({ in: 'header', name: name.toLowerCase() });
}

/** A cookie of the request, wherever an input's name can stand. */
export function cookie(name: string): RequestSource {
  return branded({ in: 'cookie', name });
}

/** A parameter of the request's URL, wherever an input's name can stand. */
export function queryParam(name: string): RequestSource {
  return branded({ in: 'queryParam', name });
}

/** A tree of `by` may have properties named "in" and "name" too, so a source is known by its brand. */
export function isSource(value: unknown): value is Source {
  return typeof value === 'string' || (isRecord(value) && brand in value);
}

/** The source of a field inside the object at `outer`. A part of the request is inside nothing. */
export function within(outer: Source | undefined, field: Source): Source {
  return outer && typeof outer === 'string' && typeof field === 'string'
    ? `${outer}.${field}`
    : field;
}
