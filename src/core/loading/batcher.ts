import type { Connection, Query, Scope } from '../store.js';
import { afterReadyWork, dispatch, join, type OpenBatch, type Wish } from './dispatch.js';

/** Where one binding's lookups run in one call, and under which criteria. */
export interface Access {
  readonly connection: Connection;
  readonly scope: Scope | undefined;
}

/** Gathers the lookups of each request into batches. It holds nothing once they are sent. */
export class Batcher {
  /** By request, then by the scope's id. */
  private readonly open = new Map<unknown, Map<string, OpenBatch[]>>();

  load<T>(wish: Wish<T>, access: Access, query: Query, shared: boolean): Promise<T> {
    wish.state.busy++;
    return join(this.batchFor(shared ? wish.state.request : {}, access, query), wish);
  }

  private batchFor(request: unknown, { connection, scope }: Access, query: Query): OpenBatch {
    let scopes = this.open.get(request);
    if (!scopes) this.open.set(request, (scopes = new Map()));
    const id = scope?.id ?? '';
    let batches = scopes.get(id);
    if (!batches) scopes.set(id, (batches = []));
    for (const batch of batches) {
      if (batch.query === query && batch.connection === connection) return batch;
    }

    const batch: OpenBatch = { connection, query, scope, lookups: [] };
    batches.push(batch);
    afterReadyWork(() => {
      batches.splice(batches.indexOf(batch), 1);
      if (batches.length === 0) scopes.delete(id);
      if (scopes.size === 0) this.open.delete(request);
      const { lookups } = batch;
      void dispatch(batch).then(() => lookups.forEach(({ state }) => state.finishWork()));
    });
    return batch;
  }
}
