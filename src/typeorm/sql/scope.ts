import { Equal, InstanceChecker, type EntityMetadata, type FindOperator } from 'typeorm';
import { ConfigurationError, type Key, type Path, type Scope } from '../../core/index.js';
import { describe } from '../../sql/describe.js';
import { pathOf, type ColumnMetadata, type RelationMetadata } from '../mapping/columns.js';
import type { KeyColumn } from '../mapping/key-column.js';
import { describeOperator, toStoredOperator } from './operators.js';

/** Criteria with their values taken out, so that one statement serves every tenant. */
export type Condition =
  | { readonly kind: 'all' | 'any'; readonly of: readonly Condition[] }
  | { readonly kind: 'never' }
  | { readonly kind: 'null'; readonly path: Path }
  | { readonly kind: 'equals'; readonly path: Path; readonly slot: number }
  | { readonly kind: 'operator'; readonly path: Path; readonly operator: FindOperator<unknown> };

export interface TypeormScope extends Scope {
  /** One for each `where` callback. */
  readonly conditions: readonly Condition[];
  readonly values: readonly Key[];
  /** The same for criteria that differ only in `values`. Absent when an operator holds values too. */
  readonly form: string | undefined;
}

const never: Condition = { kind: 'never' };
const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/**
 * Reads TypeORM's `where` objects. TypeORM itself passes over an empty object and, by its version
 * and options, over `undefined` and `null`. Each of those would widen a policy, so here they throw.
 */
export function createScope(
  root: EntityMetadata,
  keyColumnOf: (column: ColumnMetadata) => KeyColumn | undefined,
  criteria: readonly unknown[],
): TypeormScope {
  const values: Key[] = [];
  let form = '';
  let hasOperator = false;

  function fault(path: Path, text: string): ConfigurationError {
    const place = path.length > 0 ? ` for "${path.join('.')}"` : '';
    return new ConfigurationError(
      `Cannot look up ${root.name}: a "where" gave ${text.replace('%', place)}`,
    );
  }

  function group(kind: 'all' | 'any', of: () => Condition[]): Condition {
    form += `${kind}(`;
    const condition = { kind, of: of() };
    form += ')';
    return condition;
  }

  function readTree(
    tree: unknown,
    metadata: EntityMetadata,
    prefix: string,
    path: Path,
  ): Condition {
    if (Array.isArray(tree))
      return group('any', () => tree.map((one) => readTree(one, metadata, prefix, path)));
    if (!isObject(tree) || (path.length > 0 && Object.keys(tree).length === 0)) {
      throw fault(
        path,
        `${isObject(tree) ? 'an empty object' : typeof tree}%, and not criteria. Give an object of them.`,
      );
    }
    return group('all', () =>
      Object.entries(tree).map(([name, value]) =>
        readProperty(value, metadata, prefix + name, [...path, name]),
      ),
    );
  }

  function readProperty(
    value: unknown,
    metadata: EntityMetadata,
    property: string,
    path: Path,
  ): Condition {
    if (value == null) {
      throw fault(
        path,
        `${String(value)}%, which would match every row. Give a value, or IsNull().`,
      );
    }
    const relation = metadata.findRelationWithPropertyPath(property);
    if (relation) return readRelation(value, relation, path);
    const column = metadata.findColumnWithPropertyPathStrict(property);
    if (column) return readColumn(value, column, path);
    if (metadata.findEmbeddedWithPropertyPath(property))
      return readTree(value, metadata, `${property}.`, path);
    throw fault(path, `a criterion%, and ${metadata.name} has no such property. Correct its name.`);
  }

  function readRelation(value: unknown, relation: RelationMetadata, path: Path): Condition {
    const { inverseEntityMetadata: other, joinColumns, isWithJoinColumn } = relation;
    const keyAt = (column: ColumnMetadata, given: unknown): Condition => {
      const keyPath = [...path, ...pathOf(column)];
      if (given == null)
        throw fault(keyPath, `${String(given)}%. Give an entity that has its key.`);
      return readColumn(given, column, keyPath);
    };
    if (typeof other.target === 'function' && value instanceof other.target) {
      return group('all', () =>
        other.primaryColumns.map((column) => keyAt(column, column.getEntityValue(value))),
      );
    }
    if (!InstanceChecker.isFindOperator(value)) return readTree(value, other, '', path);
    if (!isWithJoinColumn || joinColumns.length > 1 || /^(?:less|more)Than/.test(value.type)) {
      throw fault(
        path,
        'an operator%, which is a relation. Put the operator on one of its columns.',
      );
    }
    // As in TypeORM, this tests the foreign key itself, be its row soft-deleted or not.
    return readColumn(value, joinColumns[0]!, path);
  }

  function readColumn(value: unknown, column: ColumnMetadata, path: Path): Condition {
    const operator = InstanceChecker.isFindOperator(value) ? value : Equal(value);
    form += path.join('.');
    if (operator.type === 'isNull') {
      form += ' null,';
      return { kind: 'null', path };
    }
    const keyColumn = keyColumnOf(column);
    if (operator.type !== 'equal' || operator.child || operator.value == null || !keyColumn) {
      const stored = toStoredOperator(operator, column, keyColumn, () =>
        fault(path, 'an operator on undefined or null%. Give it a value.'),
      );
      hasOperator = true;
      form += ` ${describeOperator(stored)},`;
      return { kind: 'operator', path, operator: stored };
    }
    // The value may be a client's, so it is read as a key is: '1abc' is not tenant 1.
    const reading = keyColumn.fromProperty(operator.value);
    form += reading.kind === 'key' ? '=,' : ' never,';
    return reading.kind === 'key'
      ? { kind: 'equals', path, slot: values.push(reading.key) - 1 }
      : never;
  }

  const conditions = criteria.map((one) => readTree(one, root, '', []));
  return { id: form + describe(values), conditions, values, form: hasOperator ? undefined : form };
}
