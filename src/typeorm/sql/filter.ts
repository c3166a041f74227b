import type { EntityMetadata } from 'typeorm';
import type { KeyType, Path } from '../../core/index.js';
import type { Dialect, KeySql } from '../../sql/dialects/dialect.js';
import { Slot } from '../../sql/statement.js';
import { locate, shorten, type ColumnMetadata } from '../mapping/columns.js';
import { keyTypeOf } from '../mapping/key-column.js';
import type { LookupBuilder } from './builder.js';
import { rawParameterNames } from './operators.js';
import type { Condition } from './scope.js';

/**
 * Writes a lookup's conditions. It shares the join that loads a relation to one row. A collection
 * gets a join of its own, so that a criterion never trims the collection that the entity gets.
 */
export class Filter {
  /** Whether a join can repeat the entity's row. */
  fansOut = false;
  private readonly aliases = new Map<string, string>();
  private renamed = 0;

  constructor(
    private readonly builder: LookupBuilder,
    private readonly metadata: EntityMetadata,
    private readonly dialect: Dialect,
  ) {
    for (const { isMany, entityOrProperty, alias } of builder.expressionMap.joinAttributes) {
      if (!isMany) this.aliases.set(String(entityOrProperty), alias.name);
    }
  }

  key(path: Path, index: number): KeySql {
    const { builder } = this;
    const { sql, column } = this.reach(path, 'key');
    return {
      type: this.typeOf(column),
      column: sql,
      sample: `SELECT ${builder.escape(column.databaseName)} FROM ${builder.tableSql(column.entityMetadata)} WHERE 1 = 0`,
      parameter: this.slot(new Slot('key', index)),
    };
  }

  /** `source` numbers the callback. Two callbacks may be met by two items of one collection. */
  condition(condition: Condition, source: number): string {
    const { builder, dialect } = this;
    switch (condition.kind) {
      case 'never':
        return '1 = 0';
      case 'all':
      case 'any': {
        const parts = condition.of.map((one) => this.condition(one, source));
        if (parts.length === 0) return condition.kind === 'all' ? '1 = 1' : '1 = 0';
        return `(${parts.join(condition.kind === 'all' ? ' AND ' : ' OR ')})`;
      }
      case 'null':
        return `${this.reach(condition.path, source).sql} IS NULL`;
      case 'equals': {
        const { sql, column } = this.reach(condition.path, source);
        const type = this.typeOf(column);
        return dialect.equals(
          sql,
          dialect.cast(this.slot(new Slot('scope', condition.slot)), type),
          type,
        );
      }
      case 'operator': {
        let sql = builder.operatorSql(this.reach(condition.path, source).sql, condition.operator);
        // Two callbacks may each call a parameter of `Raw` ":id".
        for (const name of new Set(rawParameterNames(condition.operator))) {
          const unique = `rv_raw${this.renamed++}`;
          builder.setParameter(unique, builder.expressionMap.parameters[name]);
          sql = sql.replace(/:(\.\.\.)?([\w.]+)/g, (all, spread = '', found) =>
            found === name ? `:${spread}${unique}` : all,
          );
        }
        return `(${sql})`;
      }
    }
  }

  private slot(slot: Slot): string {
    const name = `rv_${slot.of}${slot.index}`;
    this.builder.setParameter(name, slot);
    return `:${name}`;
  }

  private typeOf(column: ColumnMetadata): KeyType {
    // Only columns that have a key type get as far as a key or an `equals`.
    return keyTypeOf(column, this.builder.connection.driver, this.dialect)!;
  }

  private reach(path: Path, source: number | 'key'): { sql: string; column: ColumnMetadata } {
    const { builder } = this;
    const { expressionMap } = builder;
    const { withDeleted } = expressionMap;
    // A soft-deleted membership must not satisfy a policy just because the binding asks `withDeleted`.
    const hidesDeleted = withDeleted && source !== 'key';
    expressionMap.withDeleted = withDeleted && !hidesDeleted;

    const { relations, column } = shorten(locate(this.metadata, path), expressionMap.withDeleted);
    let alias = builder.alias;
    for (const relation of relations) {
      const isMany = relation.isOneToMany || relation.isManyToMany;
      const property = `${alias}.${relation.propertyPath}`;
      const id = isMany || hidesDeleted ? `${property} ${source}` : property;
      const isJoined = this.aliases.has(id);
      alias = this.aliases.get(id) ?? `rv_join${this.aliases.size}`;
      if (isJoined) continue;
      this.aliases.set(id, alias);
      this.fansOut ||= isMany;
      if (source === 'key') builder.innerJoin(property, alias);
      else builder.leftJoin(property, alias);
    }
    expressionMap.withDeleted = withDeleted;
    return { sql: builder.columnSql(alias, column), column };
  }
}
