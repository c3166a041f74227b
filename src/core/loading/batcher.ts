import type { Connection, Query, Scope } from '../contracts/store.js';
import { afterReadyWork, dispatch, join, type KeyLookup, type OpenBatch } from './batch.js';

/** Where one binding's lookups run in one call, and under which criteria. */
export interface ScopedConnection {
  readonly connection: Connection;
  readonly scope: Scope | undefined;
}

interface RequestBatch extends OpenBatch {
  readonly request: unknown;
}

/** Gathers the lookups of each request into batches. It holds nothing once they are sent. */
export class Batcher {
  /** Mostly just one batch is open at a time, and it then needs no maps. */
  private first: RequestBatch | undefined;
  /** By request, then by the scope's id. */
  private readonly others = new Map<unknown, Map<string | undefined, RequestBatch[]>>();

  /** `isOn` holds for the bindings that have no `batch` of their own. */
  constructor(readonly isOn: boolean) {}

  load<T>(
    lookup: KeyLookup<T>,
    access: ScopedConnection,
    query: Query,
    shared: boolean,
  ): Promise<T> {
    const request = shared ? lookup.state.request : lookup;
    lookup.state.busy++;
    return join(this.find(request, access, query) ?? this.open(request, access, query), lookup);
  }

  private find(
    request: unknown,
    { connection, scope }: ScopedConnection,
    query: Query,
  ): OpenBatch | undefined {
    const { first, others } = this;
    const fits = (batch: OpenBatch): boolean =>
      batch.query === query && batch.connection === connection;
    if (first && first.request === request && first.scope?.id === scope?.id && fits(first))
      return first;
    return others.size === 0 ? undefined : others.get(request)?.get(scope?.id)?.find(fits);
  }

  private open(request: unknown, { connection, scope }: ScopedConnection, query: Query): OpenBatch {
    const batch: RequestBatch = { request, connection, query, scope, lookups: [] };
    if (this.first) {
      const scopes = this.others.get(request) ?? new Map<string | undefined, RequestBatch[]>();
      this.others.set(request, scopes.set(scope?.id, [...(scopes.get(scope?.id) ?? []), batch]));
    } else {
      this.first = batch;
    }
    afterReadyWork(() => {
      this.close(batch);
      const { lookups } = batch;
      void dispatch(batch).then(() => lookups.forEach(({ state }) => state.finishWork()));
    });
    return batch;
  }

  private close(batch: RequestBatch): void {
    if (batch === this.first) {
      this.first = undefined;
      return;
    }
    const scopes = this.others.get(batch.request)!;
    const batches = scopes.get(batch.scope?.id)!;
    batches.splice(batches.indexOf(batch), 1);
    if (batches.length === 0) scopes.delete(batch.scope?.id);
    if (scopes.size === 0) this.others.delete(batch.request);
  }
}
