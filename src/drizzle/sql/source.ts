import type { Join, MappedTable } from '../mapping/table.js';

/** A table in a statement: the looked-up one, or one that is joined to its `parent`. */
export class Source {
  /** Whether a key is compared with its columns or with those below it, so that it must have a row. */
  leadsToKey = false;
  private readonly children = new Map<Join, Source>();

  constructor(
    readonly table: MappedTable,
    readonly via?: { readonly parent: Source; readonly join: Join },
  ) {}

  /** The same source for the same join each time. */
  follow(join: Join): Source {
    let child = this.children.get(join);
    if (!child) this.children.set(join, (child = new Source(join.table, { parent: this, join })));
    return child;
  }

  /** All that is joined to it, each after its parent. */
  joined(): Source[] {
    return [...this.children.values()].flatMap((child) => [child, ...child.joined()]);
  }
}
