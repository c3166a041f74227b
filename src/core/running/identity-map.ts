import type { Connection, Model, Row } from '../contracts/store.js';

/** How a binding loads. Two bindings share an object only if all three are the same. */
interface RowKind {
  readonly connection: Connection;
  readonly model: Model;
  /** What was asked of the row: its relations, its columns, its lock. */
  readonly form: string;
}

interface OfKind extends RowKind {
  readonly entities: Map<Row['id'], object>;
}

/** The one object for each row that a call has loaded. */
export class IdentityMap {
  /** Most calls make one lookup, and so never pay for a map. Its rows are indexed at the second. */
  private first: (RowKind & { readonly rows: readonly Row[] }) | undefined;
  private kinds: OfKind[] | undefined;

  constructor(private readonly earlier?: IdentityMap) {}

  /** For each row of one lookup, the object that the call already has, or else the row's own. */
  share(connection: Connection, model: Model, form: string, rows: readonly Row[]): object[] {
    if (this.first || this.kinds || this.earlier)
      return this.merge({ connection, model, form }, rows);
    this.first = { connection, model, form, rows };
    return rows.map(entityOf);
  }

  private merge(kind: RowKind, rows: readonly Row[]): object[] {
    const own = this.entitiesOf(kind);
    return rows.map(({ id, entity }) => {
      if (id === undefined) return entity;
      const known = own.get(id) ?? this.earlier?.find(kind, id);
      if (!known) own.set(id, entity);
      return known ?? entity;
    });
  }

  private find(kind: RowKind, id: Row['id']): object | undefined {
    return this.entitiesOf(kind).get(id) ?? this.earlier?.find(kind, id);
  }

  private entitiesOf({ connection, model, form }: RowKind): OfKind['entities'] {
    const { first } = this;
    this.first = undefined;
    this.kinds ??= [];
    if (first) this.merge(first, first.rows);
    for (const one of this.kinds)
      if (one.form === form && one.model === model && one.connection === connection)
        return one.entities;
    const entities = new Map<Row['id'], object>();
    this.kinds.push({ connection, model, form, entities });
    return entities;
  }
}

const entityOf = ({ entity }: Row): object => entity;
