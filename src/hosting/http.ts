import type { Call, ResolveErrorCode } from '../core/index.js';

const statuses: Record<ResolveErrorCode, readonly [status: number, title: string]> = {
  BAD_REQUEST: [400, 'Bad Request'],
  UNAUTHORIZED: [401, 'Unauthorized'],
  FORBIDDEN: [403, 'Forbidden'],
  NOT_FOUND: [404, 'Not Found'],
  CONFLICT: [409, 'Conflict'],
};

/** The HTTP status of a refusal. */
export const statusOf = (code: ResolveErrorCode): number => statuses[code][0];

/** That status's phrase, such as "Not Found". */
export const titleOf = (code: ResolveErrorCode): string => statuses[code][1];

/** A method that may write is a mutation, and so reads from the primary database. */
export function operationOf(method: string | undefined): Call['operation'] {
  return /^(?:get|head|options)$/i.test(method ?? 'GET') ? 'query' : 'mutation';
}
