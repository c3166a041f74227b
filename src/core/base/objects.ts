/** Any class, be it abstract or with a private constructor. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- a constructor type would refuse those two
export type Class<T = unknown> = Function & { readonly prototype: T };

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whether an object is of no class. It may be from another realm, such as a test runner's. */
export function isPlainObject(value: object): boolean {
  const prototype = Reflect.getPrototypeOf(value);
  return prototype === null || Reflect.getPrototypeOf(prototype) === null;
}
