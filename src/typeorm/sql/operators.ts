import { FindOperator, InstanceChecker } from 'typeorm';
import { describe } from '../../sql/describe.js';
import { asBuffer } from '../../sql/key-types.js';
import type { ColumnMetadata } from '../mapping/columns.js';
import { transformTo, type KeyColumn } from '../mapping/key-column.js';

/**
 * A copy of an operator whose values have been through the column's transformer. TypeORM does that
 * in place, which spoils an operator that is kept in a constant.
 */
export function toStoredOperator(
  operator: FindOperator<unknown>,
  column: ColumnMetadata,
  keyColumn: KeyColumn | undefined,
  fault: () => Error,
): FindOperator<unknown> {
  const { type, useParameter, multipleParameters, objectLiteralParameters: named } = operator;
  if (Object.values(named ?? {}).includes(undefined)) throw fault();
  if (type === 'raw' || !useParameter) return operator;

  function toStored(value: unknown): unknown {
    if (InstanceChecker.isFindOperator(value))
      return toStoredOperator(value, column, keyColumn, fault);
    if (value == null) throw fault();
    return transformTo(column, value);
  }
  /** A value that the column cannot hold equals no row's, and is not sent. */
  function toKeys(value: unknown): unknown[] {
    if (value === undefined) throw fault();
    const reading = value === null ? undefined : keyColumn?.fromProperty(value);
    return reading?.kind === 'key' ? [asBuffer(reading.key)] : [];
  }

  const given: unknown = operator.child ?? operator.value;
  const many = multipleParameters && Array.isArray(given) ? given : undefined;
  const value = !many
    ? toStored(given)
    : type === 'in' && keyColumn
      ? many.flatMap(toKeys)
      : many.map(toStored);
  return new FindOperator(type, value, useParameter, multipleParameters);
}

/** The names of the parameters that `Raw` operators bring. */
export function rawParameterNames(operator: unknown): string[] {
  if (Array.isArray(operator)) return operator.flatMap(rawParameterNames);
  if (!InstanceChecker.isFindOperator(operator)) return [];
  if (operator.child) return rawParameterNames(operator.child);
  return [
    ...Object.keys(operator.objectLiteralParameters ?? {}),
    ...rawParameterNames(operator.value),
  ];
}

/** A text that is equal only for equal operators. */
export function describeOperator(operator: object): string | undefined {
  if (!InstanceChecker.isFindOperator(operator)) return undefined;
  const { type, child, value, getSql, objectLiteralParameters } = operator;
  const parts = child ? [child] : [value, getSql?.('_'), objectLiteralParameters];
  return type + describe(parts, describeOperator);
}
