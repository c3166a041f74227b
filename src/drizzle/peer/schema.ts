import * as drizzle from 'drizzle-orm';
import { ConfigurationError } from '../../core/index.js';
import { isVersion1, type Database } from './database.js';
import { kindsOf } from './kinds.js';

/** One join: the columns `from` of the table before it equal the columns `to` of `table`. */
export interface DeclaredJoin {
  readonly table: object;
  readonly from: readonly { readonly name: string }[];
  readonly to: readonly { readonly name: string }[];
}

export interface DeclaredRelation {
  readonly isMany: boolean;
  readonly target: object;
  /** Two for a relation through a junction table. It throws when Drizzle cannot tell them either. */
  joins(): DeclaredJoin[];
}

/** A table or a view in the schema that `drizzle()` was given. */
export interface SchemaEntry {
  /** Its key in the schema. */
  readonly name: string;
  readonly relations: ReadonlyMap<string, DeclaredRelation>;
}

// An import by name would fail in the version that lacks it.
const exported: Record<string, unknown> = { ...drizzle };

const mapValues = <From, To>(
  from: object,
  convert: (value: From, name: string) => To,
): Map<string, To> =>
  new Map(Object.entries(from).map(([name, value]) => [name, convert(value, name)]));

export function schemaOf(db: Database): Map<unknown, SchemaEntry> {
  const { fullSchema = {}, schema, relations = {} } = db._;
  if (isVersion1(db)) {
    return new Map(
      Object.entries(relations).map(([name, entry]) => [
        entry.table,
        { name, relations: mapValues(entry.relations, relationOfVersion1) },
      ]),
    );
  }
  // Like Drizzle, see through a module whose one export is the default.
  const isModule = Object.keys(fullSchema).join() === 'default' && !schema?.default;
  const read = (relation: drizzle.Relation): DeclaredRelation => relationOf(relation, db);
  return new Map(
    Object.entries(isModule ? Object(fullSchema.default) : fullSchema)
      .filter(([, value]) => kindsOf(value).has('Table') || kindsOf(value).has('View'))
      .map(([name, table]) => [
        table,
        { name, relations: mapValues(schema?.[name]?.relations ?? {}, read) },
      ]),
  );
}

function relationOf(relation: drizzle.Relation, { _: config }: Database): DeclaredRelation {
  const normalize = exported.normalizeRelation as (
    ...of: unknown[]
  ) => ReturnType<typeof drizzle.normalizeRelation>;
  const target = relation.referencedTable;
  return {
    isMany: kindsOf(relation).has('Many'),
    target,
    joins() {
      try {
        const { fields, references } = normalize(config.schema, config.tableNamesMap, relation);
        return [{ table: target, from: fields, to: references }];
      } catch (error) {
        throw new ConfigurationError(
          `Cannot follow the relation "${relation.fieldName}": ${Object(error).message}. Correct its relations().`,
        );
      }
    },
  };
}

type ColumnsOfVersion1 = readonly { readonly _: { readonly column: { readonly name: string } } }[];

interface RelationOfVersion1 {
  readonly relationType: 'one' | 'many';
  readonly targetTable: object;
  readonly sourceColumns: ColumnsOfVersion1;
  readonly targetColumns: ColumnsOfVersion1;
  readonly throughTable?: object;
  readonly through?: { readonly source: ColumnsOfVersion1; readonly target: ColumnsOfVersion1 };
  readonly where: unknown;
}

function relationOfVersion1(relation: RelationOfVersion1, name: string): DeclaredRelation {
  const { targetTable, sourceColumns, targetColumns, throughTable, through, where } = relation;
  const join = (table: object, from: ColumnsOfVersion1, to: ColumnsOfVersion1): DeclaredJoin => ({
    table,
    from: from.map(({ _ }) => _.column),
    to: to.map(({ _ }) => _.column),
  });
  return {
    isMany: relation.relationType === 'many',
    target: targetTable,
    joins() {
      if (where !== undefined && where !== exported.EmptyFilter) {
        throw new ConfigurationError(
          `Cannot follow the relation "${name}": it has a "where" of its own. Use a relation without one, or many() with a "where".`,
        );
      }
      return through && throughTable
        ? [
            join(throughTable, sourceColumns, through.source),
            join(targetTable, through.target, targetColumns),
          ]
        : [join(targetTable, sourceColumns, targetColumns)];
    },
  };
}
