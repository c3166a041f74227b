import type { DrizzleScope } from '../criteria/scope.js';
import type { MappedColumn } from '../mapping/table.js';
import type { Source } from './source.js';

/**
 * Names the tables of one statement. The looked-up table keeps its own name, which is what criteria
 * call it. So does a table that the key crosses, if the binding's own `where` names it: the two then
 * meet the same row of it.
 */
export class Joins {
  readonly sources: readonly Source[];
  private readonly named = new Set<Source>();
  private readonly used = new Map<Source, MappedColumn[]>();

  constructor(
    root: Source,
    private readonly scope: DrizzleScope | undefined,
  ) {
    this.sources = root.joined();
    const own = scope?.conditions.slice(scope.firstOwn).flatMap(({ columns }) => columns) ?? [];
    const taken = new Set([root.table.qualifier]);
    this.named.add(root);
    for (const source of this.sources) {
      const { target, qualifier } = source.table;
      const isNamed = own.some((column) => Reflect.get(column, 'table') === target);
      if (!source.leadsToKey || !isNamed || taken.has(qualifier)) continue;
      taken.add(qualifier);
      this.named.add(source);
    }
  }

  /** Whether the binding's own `where` may name a joined table. */
  get isShared(): boolean {
    return this.named.size > 1;
  }

  column(source: Source, column: MappedColumn): string {
    if (this.named.has(source)) return `${source.table.qualifier}.${column.sql}`;
    if (!this.scope) return `${this.alias(source)}.${column.sql}`;
    const used = this.used.get(source) ?? [];
    this.used.set(source, used);
    if (!used.includes(column)) used.push(column);
    return `${this.alias(source)}.rv_c${used.indexOf(column)}`;
  }

  /** Each joined table and its condition. Call it last, when all the columns have been asked for. */
  clauses(): { source: Source; table: string; on: string }[] {
    const conditions = this.sources.map((source) => {
      const { parent, join } = source.via!;
      const equal = (to: MappedColumn, index: number): string =>
        `${this.column(source, to)} = ${this.column(parent, join.from[index]!)}`;
      return join.to.map(equal).join(' AND ');
    });
    return this.sources.map((source, index) => ({
      source,
      table: this.table(source),
      on: conditions[index]!,
    }));
  }

  private table(source: Source): string {
    const { sql } = source.table;
    if (this.named.has(source)) return sql;
    // Under their own names, its columns would make those in a criterion's raw SQL ambiguous.
    const renamed = this.used.get(source)?.map((column, index) => `${column.sql} AS rv_c${index}`);
    return `${renamed ? `(SELECT ${renamed.join(', ')} FROM ${sql})` : sql} ${this.alias(source)}`;
  }

  private alias(source: Source): string {
    return `rv_t${this.sources.indexOf(source)}`;
  }
}
