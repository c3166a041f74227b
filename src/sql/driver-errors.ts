import { StoreError } from '../core/index.js';

/** Hides a failed statement's text, which names tables and columns, from the client. */
export function failInStore(error: unknown): never {
  throw new StoreError(error);
}

/**
 * Whether an error is the socket's, pg's or mysql2's. An ORM wraps the error of a statement, but
 * not that of connecting, whose text names a host, a user or a database.
 */
export function isDriverError(error: unknown): boolean {
  const { syscall, severity, sqlState, fatal, code, errors } = Object(error);
  if (Array.isArray(errors) && errors.length > 0) return errors.every(isDriverError);
  return typeof code === 'string' && Boolean(syscall ?? severity ?? sqlState ?? fatal);
}

/** The driver's own error, below the wrappers of the store and of the ORM. */
export function driverErrorOf(error: unknown): Record<string, unknown> {
  const { cause, driverError } = Object(error);
  const inner: unknown = driverError ?? cause;
  return inner && inner !== error ? driverErrorOf(inner) : Object(error);
}
