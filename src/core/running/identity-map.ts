import type { Connection, Model } from '../contracts/store.js';

/** A row as one binding loaded it. */
export interface LoadedRow {
  readonly connection: Connection;
  readonly model: Model;
  /** What was asked of the row: its relations, its columns, its lock. */
  readonly form: string;
  readonly id: string | number;
  readonly entity: object;
}

/** The one object for each row that a call has loaded. */
export class IdentityMap {
  /** Most calls load one row, and so never pay for the maps. */
  private first: LoadedRow | undefined;
  private others: Map<string, Map<unknown, LoadedRow>> | undefined;

  constructor(private readonly earlier?: IdentityMap) {}

  /** The object that the call already has for this row, or else the row's own. */
  share(row: LoadedRow): object {
    const known = this.find(row);
    if (known) return known;
    if (!this.first) {
      this.first = row;
    } else {
      const ofForm = (this.others ??= new Map()).get(row.form) ?? new Map<unknown, LoadedRow>();
      this.others.set(row.form, ofForm.set(row.id, row));
    }
    return row.entity;
  }

  private find(row: LoadedRow): object | undefined {
    const { first, others, earlier } = this;
    if (first && isSame(first, row)) return first.entity;
    const other = others?.get(row.form)?.get(row.id);
    return other && isSame(other, row) ? other.entity : earlier?.find(row);
  }
}

const isSame = (a: LoadedRow, b: LoadedRow): boolean =>
  a.id === b.id && a.form === b.form && a.model === b.model && a.connection === b.connection;
