import { ConfigurationError } from '../base/errors.js';
import { andThen, type Eventually } from '../base/eventually.js';
import type { AccessOptions } from '../contracts/policy.js';
import type { Model, Path, Row, Store } from '../contracts/store.js';
import type { CallState } from '../running/call-state.js';
import type { Key } from '../values/key.js';
import type { Batcher, ScopedConnection } from './batcher.js';

/** Why a call may not have a row. A client cannot tell `missing` from a row that does not exist. */
export type Denial = 'missing' | 'denied';

/** Runs the `authorize` tests in order, up to the first that says no. */
export async function authorize(
  rules: readonly AccessOptions[],
  entity: object,
  state: CallState,
  onDenied?: AccessOptions['onDenied'],
): Promise<Denial | undefined> {
  for (const rule of rules) {
    if (!rule.authorize || (await rule.authorize({ entity, ...state.call })) === true) continue;
    return (onDenied ?? rule.onDenied) === 'FORBIDDEN' ? 'denied' : 'missing';
  }
  return undefined;
}

/** The `where` rules of one entity in one store, as they apply to a call. */
export class WhereRules {
  private readonly wheres;

  constructor(
    private readonly store: Store,
    private readonly model: Model,
    rules: readonly AccessOptions[],
    private readonly batcher: Batcher,
    private readonly shared: boolean,
  ) {
    this.wheres = rules.flatMap(({ where }) => where ?? []);
  }

  open(state: CallState): Eventually<ScopedConnection> {
    return state.once(this.access);
  }

  /**
   * Whether an entity that came from elsewhere meets the criteria, and has the given values in the
   * given columns. Only the database can say, so it is asked.
   */
  async holds(
    entity: object,
    state: CallState,
    paths: readonly Path[] = [],
    values: readonly Key[] = [],
  ): Promise<boolean> {
    if (this.wheres.length === 0 && paths.length === 0) return true;
    const { model } = this;
    const key = [...requireKey(model, entity), ...values];
    const query = model.prepare({ keys: [...model.primaryKey, ...paths], rows: 'presence' });
    const finish = (rows: readonly Row[]): boolean => rows.length > 0;
    return this.batcher.load({ state, key, finish }, await this.open(state), query, this.shared);
  }

  private readonly access = (state: CallState): Eventually<ScopedConnection> =>
    state.track(
      andThen(this.store.connect(state.call), (connection): Eventually<ScopedConnection> =>
        this.wheres.length === 0
          ? { connection, scope: undefined }
          : andThen(this.criteriaFrom(0, [], state), (criteria) => ({
              connection,
              scope: this.model.scope(criteria),
            })),
      ),
    );

  private criteriaFrom(
    index: number,
    criteria: unknown[],
    state: CallState,
  ): Eventually<unknown[]> {
    const where = this.wheres[index];
    if (!where) return criteria;
    return andThen(where(state.call), (one) =>
      this.criteriaFrom(index + 1, [...criteria, one], state),
    );
  }
}

export function requireKey(model: Model, entity: object): readonly Key[] {
  const key = model.keyOf(entity);
  if (key) return key;
  throw new ConfigurationError(
    `Cannot check a ${model.name} that has no primary key against its policy, "where" or "parent". ` +
      'Give a saved entity that has its key.',
  );
}
