import type { EntityMetadata } from 'typeorm';
import type { Key, Path, Scope, SplitScope } from '../../core/index.js';
import { locate, pathOf, shorten } from '../mapping/columns.js';
import { conjunctsOf, formOf, type Condition } from './conditions.js';
import type { ScopeValues } from './scope-values.js';

/** The criteria of one call, apart from their values. */
export class TypeormScope implements Scope {
  readonly id: string;
  /** The same for criteria that differ only in their values. */
  readonly form: string;

  constructor(
    private readonly metadata: EntityMetadata,
    /** One for each `where` callback. */
    readonly conditions: readonly Condition[],
    /** Whether the last condition is the binding's own. */
    readonly endsWithBinding: boolean,
    readonly values: ScopeValues,
    /** The indexes of values that no condition uses any more. */
    unused: readonly number[] = [],
  ) {
    this.form = `${conditions.map(formOf).join()} ${endsWithBinding} ${unused.join()}`;
    const { ids } = values;
    const used = unused.length > 0 ? ids.filter((_, index) => !unused.includes(index)) : ids;
    this.id = `${this.form} ${used.join()}`;
  }

  split(): SplitScope | undefined {
    const paths: Path[] = [];
    const values: Key[] = [];
    const taken: number[] = [];
    const isKept = (condition: Condition): boolean => {
      if (condition.kind !== 'column' || !condition.test.equals) return true;
      const { relations, column } = shorten(locate(this.metadata, condition.path), false);
      if (relations.length > 0) return true;
      // As a key, a path through a relation would leave out a soft-deleted row that the criterion takes.
      const path = column.isVirtual ? condition.path : pathOf(column);
      if (shorten(locate(this.metadata, path), false).column !== column) return true;
      paths.push(path);
      values.push(condition.test.equals.key);
      taken.push(condition.test.equals.index);
      return false;
    };
    const kept = this.conditions.map((one) => conjunctsOf(one).filter(isKept));
    if (paths.length === 0) return undefined;

    const conditions = kept.map((of): Condition => ({ kind: 'all', of }));
    const rest = kept.some((of) => of.length > 0)
      ? new TypeormScope(this.metadata, conditions, this.endsWithBinding, this.values, taken)
      : undefined;
    return { paths, values, rest };
  }
}
