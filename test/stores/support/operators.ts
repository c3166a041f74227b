import type { Operator } from './set-up.js';

export const oneOf = (...value: unknown[]): Operator => ({ operator: 'in', value });
export const noneOf = (...value: unknown[]): Operator => ({ operator: 'notIn', value });
export const not = (value: unknown): Operator => ({ operator: 'not', value });
export const greaterThan = (value: unknown): Operator => ({ operator: 'greaterThan', value });
export const startsWith = (value: string): Operator => ({ operator: 'startsWith', value });
export const isNull: Operator = { operator: 'isNull' };
