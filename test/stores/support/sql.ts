// The suite's own SQL: it creates, fills and changes the tables without the ORM's help.
import type { DatabaseKind } from '../../support/databases.js';
import { enums, sqlTypes, transformers, type ColumnType } from './column-types.js';
import type { StoreSetUp } from './set-up.js';
import { tableNamed, type Table } from './tables.js';

type Values = Record<string, unknown>;

/** As in `2024-03-05 10:20:30.000`, with three more digits for a date that has `microseconds`. */
export const instantText = (date: Date, microseconds = date['microseconds']) =>
  date.toISOString().replace('T', ' ').slice(0, -1) +
  (microseconds ? String(microseconds).padStart(3, '0') : '');

export function sqlFor(setUp: StoreSetUp, kind: DatabaseKind) {
  const quote = (name: string) => (kind === 'mysql' ? `\`${name}\`` : `"${name}"`);
  const names = (columns: readonly string[]) => `(${columns.map(quote)})`;

  function literal(type: ColumnType, given: unknown): string {
    if (given === null) return 'NULL';
    const value = setUp.stored?.(kind, type, given) ?? transformers[type]?.to(given) ?? given;
    if (typeof value === 'number' || typeof value === 'boolean') return String(value);
    if (Buffer.isBuffer(value)) {
      const hex = value.toString('hex');
      return kind === 'postgres' ? `'\\x${hex}'` : `X'${hex}'`;
    }
    const text = value instanceof Date ? instantText(value) : String(value);
    return `'${text.replace(kind === 'mysql' ? /['\\]/g : /'/g, '$&$&')}'`;
  }

  const equalities = ({ columns }: Table, values: Values) =>
    columns
      .filter(({ name }) => name in values)
      .map(({ name, type }) => `${quote(name)} = ${literal(type, values[name])}`);

  /** The condition on the row's primary key. */
  const naming = (table: Table, row: Values) =>
    equalities(table, Object.fromEntries(table.primaryKey.map((name) => [name, row[name]]))).join(
      ' AND ',
    );

  function createTable({ sqlName, columns, primaryKey, uniqueKeys, relations }: Table) {
    const parts = [
      ...columns.map(
        ({ name, type, nullable }) =>
          `${quote(name)} ${setUp.sqlType?.(kind, type) ?? sqlTypes[type][kind]}${nullable ? '' : ' NOT NULL'}`,
      ),
      `PRIMARY KEY ${names(primaryKey)}`,
      ...uniqueKeys.map((key) => `UNIQUE ${names(key)}`),
      ...relations
        .filter(({ kind }) => kind === 'one')
        .map(
          ({ columns, target, references }) =>
            `FOREIGN KEY ${names(columns)} REFERENCES ${tableNamed(target).sqlName} ${names(references)}`,
        ),
    ];
    return `CREATE TABLE ${sqlName} (${parts.join(', ')})`;
  }

  function insert(name: string, rows: readonly Values[]) {
    const { sqlName, columns } = tableNamed(name);
    const values = rows.map(
      (row) => `(${columns.map(({ name, type }) => literal(type, row[name] ?? null))})`,
    );
    return `INSERT INTO ${sqlName} ${names(columns.map(({ name }) => name))} VALUES ${values}`;
  }

  const postgresTypes = [
    'CREATE EXTENSION IF NOT EXISTS citext',
    ...Object.entries(enums).map(
      ([name, members]) => `CREATE TYPE ${name}_type AS ENUM (${members.map((one) => `'${one}'`)})`,
    ),
  ];

  return {
    insert,
    /** The last row goes in first, so that the order on disk is not that of the keys. */
    install: (tables: readonly Table[]) => [
      ...(kind === 'postgres' ? postgresTypes : []),
      ...tables.flatMap((table) => [
        createTable(table),
        insert(table.name, [...table.rows].reverse()),
      ]),
    ],
    select: (name: string, row: Values) =>
      `SELECT * FROM ${tableNamed(name).sqlName} WHERE ${naming(tableNamed(name), row)}`,
    update(name: string, row: Values, changes: Values) {
      const table = tableNamed(name);
      return `UPDATE ${table.sqlName} SET ${equalities(table, changes)} WHERE ${naming(table, row)}`;
    },
    /** Deletes the rows whose first column is `first` or more. */
    deleteFrom(name: string, first: number) {
      const { sqlName, columns } = tableNamed(name);
      return `DELETE FROM ${sqlName} WHERE ${quote(columns[0].name)} >= ${first}`;
    },
  };
}
