import {
  SelectQueryBuilder,
  type EntityMetadata,
  type FindOperator,
  type ObjectLiteral,
  type QueryRunner,
} from 'typeorm';
import { DriverUtils } from 'typeorm/driver/DriverUtils.js';
import type { QueryShape } from '../../core/index.js';
import type { ColumnMetadata } from '../mapping/columns.js';
import type { RawRow, Session } from '../session.js';

/** TypeORM's query builder, opened at the few protected steps that a compiled lookup runs apart. */
export class LookupBuilder extends SelectQueryBuilder<ObjectLiteral> {
  private rows: RawRow[] | undefined;
  private statement: [string, unknown[]] | undefined;

  /** Selects what `findOne` would for the shape, from every row. */
  static selecting(
    metadata: EntityMetadata,
    { relations, select, withDeleted, rows }: QueryShape,
    { dataSource, runner }: Pick<Session, 'dataSource'> & Partial<Session>,
  ): LookupBuilder {
    const builder = new LookupBuilder(dataSource, runner);
    builder.select(metadata.name).from(metadata.target, metadata.name);
    if (rows === 'presence') {
      builder.select(
        metadata.primaryColumns.map(({ propertyPath }) => `${metadata.name}.${propertyPath}`),
      );
      builder.setOption('disable-global-order');
    } else {
      builder.setFindOptions({ relations, select, withDeleted } as ObjectLiteral); // the core checked the trees
    }
    // This adds the primary columns that `select` leaves out, as `getOne` does.
    builder.expressionMap.queryEntity = true;
    return builder;
  }

  /** The key of a column in a raw row. */
  rawName(alias: string, column: ColumnMetadata): string {
    return DriverUtils.buildAlias(this.connection.driver, undefined, alias, column.databaseName);
  }

  columnSql(alias: string, column: ColumnMetadata): string {
    if (column.isVirtualProperty && column.query) return `(${column.query(this.escape(alias))})`;
    return `${this.escape(alias)}.${this.escape(column.databaseName)}`;
  }

  tableSql(metadata: EntityMetadata): string {
    return this.getTableName(metadata.tablePath);
  }

  operatorSql(column: string, operator: FindOperator<unknown>): string {
    return this.createWhereConditionExpression(this.getWherePredicateCondition(column, operator));
  }

  /** Does all that `getMany` does after its statement, on rows that are already here. */
  hydrate(rows: RawRow[]): Promise<ObjectLiteral[]> {
    this.rows = rows;
    return this.getMany();
  }

  /** Runs a statement through TypeORM's result cache. */
  cached(statement: [string, unknown[]], runner: QueryRunner): Promise<RawRow[]> {
    this.statement = statement;
    return super.loadRawResults(runner);
  }

  override getQueryAndParameters(): [string, unknown[]] {
    return this.statement ?? super.getQueryAndParameters();
  }

  protected override async loadRawResults(runner: QueryRunner): Promise<unknown> {
    return this.rows ?? super.loadRawResults(runner);
  }
}
