import { andThen, settleAll, unwrap, type Eventually } from '../base/eventually.js';
import type { AccessOptions } from '../contracts/policy.js';
import type { Model, Path, Query, QueryShape, Row, Store } from '../contracts/store.js';
import type { CallState } from '../running/call-state.js';
import type { Frame } from '../running/frame.js';
import type { Key } from '../values/key.js';
import { authorize, WhereRules, type Denial } from './access-rules.js';
import type { KeyLookup } from './batch.js';
import type { Batcher, ScopedConnection } from './batcher.js';
import { createLockQueue } from './lock-queue.js';
import type { Policies } from './policies.js';

/** How a loader loads. */
export interface LoadOptions
  extends
    AccessOptions,
    Pick<QueryShape, 'relations' | 'select' | 'withDeleted' | 'cache' | 'lock'> {
  readonly store?: string;
  readonly batch?: boolean;
}

/** The entity, or why the call gets none. */
export type Loaded = object | Denial | 'ambiguous';

/** Lookups by one set of columns. */
export interface Lookup {
  readonly query: Query;
  /** Gives what `finish` makes of the result. `key` has what each column's `read` gave. */
  load<T>(frame: Frame, key: readonly Key[], finish: (loaded: Loaded) => T): Eventually<T>;
}

/** Loads one entity class for one binding, under its rules and the registry's policies. */
export interface Loader {
  readonly model: Model;
  /** Lookups by the columns `keys`, among the rows whose `nulls` are NULL. */
  by(keys: readonly Path[], nulls?: readonly Path[]): Lookup;
  /** Runs a query of the user's own on the call's connection. Pass its result through `admit`. */
  withRepository<T>(frame: Frame, use: (repository: unknown) => Eventually<T>): Eventually<T>;
  /** Applies the rules to an entity that came from elsewhere, and asks for `key` in `paths` too. */
  admit(
    frame: Frame,
    entity: object,
    paths?: readonly Path[],
    key?: readonly Key[],
  ): Promise<Loaded>;
}

export function createLoader(
  store: Store,
  model: Model,
  options: LoadOptions,
  policies: Policies,
  batcher: Batcher,
): Loader {
  const { relations, select, withDeleted, cache, lock, onDenied } = options;
  const rules = [...policies.of(model), options];
  const shared = options.batch ?? batcher.isOn;
  const whereRules = new WhereRules(store, model, rules, batcher, shared);
  const admitSubclass = policies.below(store, model);
  const tests = admitSubclass !== undefined || rules.some((rule) => rule.authorize);
  // Two bindings share an object only if they asked for the same thing of the row.
  const form = JSON.stringify([model.name, relations, select, withDeleted, cache, lock]);

  const judge = async (entity: object, state: CallState): Promise<Denial | undefined> =>
    (await admitSubclass?.(entity, state)) ?? authorize(rules, entity, state, onDenied);
  // The entity may be the parent of a row that the call is going to lock.
  const test = (entity: object, state: CallState): Eventually<Denial | undefined> =>
    state.track(judge(entity, state));

  function fetch<T>(lookup: KeyLookup<T>, access: ScopedConnection, query: Query): Promise<T> {
    if (!lock) return batcher.load(lookup, access, query, shared);
    return lookup.state.once(createLockQueue).load(lookup, access, query, options.store);
  }

  function admitted(entity: object, state: CallState): object {
    if (!policies.none) (state.admitted ??= new Set()).add(entity);
    return entity;
  }

  function single(
    rows: readonly Row[],
    state: CallState,
    { connection }: ScopedConnection,
  ): Loaded {
    if (rows.length !== 1) return rows.length === 0 ? 'missing' : 'ambiguous';
    const { id, entity } = rows[0]!;
    if (id === undefined) return admitted(entity, state);
    return admitted(state.rows.share({ connection, model, form, id, entity }), state);
  }

  /** A denied row counts as missing, so it cannot make a key ambiguous either. */
  async function allowed(rows: readonly Row[], state: CallState): Promise<readonly Row[] | Denial> {
    const denials = (await settleAll(rows.length, (index) => test(rows[index]!.entity, state))).map(
      unwrap,
    );
    const kept = rows.filter((_, index) => denials[index] === undefined);
    return kept.length === 0 && denials.includes('denied') ? 'denied' : kept;
  }

  function by(keys: readonly Path[], nulls?: readonly Path[]): Lookup {
    const shape: QueryShape = {
      keys,
      nulls,
      relations,
      withDeleted,
      cache,
      lock,
      rows: tests ? 'all' : undefined,
    };
    const query = model.prepare({ ...shape, select });
    // A test that saw only the selected columns could say yes for the wrong reason.
    const whole = tests && select ? model.prepare(shape) : undefined;

    async function loadAndTest(
      state: CallState,
      access: ScopedConnection,
      key: readonly Key[],
    ): Promise<Loaded> {
      const lookup: KeyLookup<readonly Row[]> = { state, key, finish: (rows) => rows };
      const [rows, wholeRows] = await Promise.all([
        fetch(lookup, access, query),
        whole && fetch(lookup, access, whole),
      ]);
      const kept = await allowed(wholeRows ?? rows, state);
      if (typeof kept === 'string') return kept;
      if (!wholeRows) return single(kept, state, access);
      const ids = new Set(kept.map(({ id }) => id));
      return single(
        rows.filter(({ id }) => ids.has(id)),
        state,
        access,
      );
    }

    return {
      query,
      load: ({ state }, key, finish) =>
        andThen(whereRules.open(state), (access) =>
          tests
            ? loadAndTest(state, access, key).then(finish)
            : fetch(
                { state, key, finish: (rows) => finish(single(rows, state, access)) },
                access,
                query,
              ),
        ),
    };
  }

  return {
    model,
    by,
    withRepository: ({ state }, use) =>
      state.track(
        andThen(whereRules.open(state), ({ connection }) => connection.withRepository(model, use)),
      ),
    async admit({ state }, entity, paths, key) {
      if (!(await whereRules.holds(entity, state, paths, key))) return 'missing';
      return (await test(entity, state)) ?? admitted(entity, state);
    },
  };
}
