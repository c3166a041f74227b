import type { DatabaseKind } from '../../support/databases.js';

/** Two values as Prisma takes them, and as a client sends them if that differs. */
type Values = [values: unknown[], inputs?: unknown[]];

const dates = (...texts: string[]) => texts.map((text) => new Date(text));
const small: Values = [
  [7, 100],
  ['7', 100],
];
const big: Values = [
  [2n ** 53n, 2n ** 53n + 1n],
  ['9007199254740992', '9007199254740993'],
];
const texts: Values = [['ab', "c'%"]];
const decimals: Values = [
  ['12.5', '12.51'],
  ['12.50', 12.51],
];
const wide: Values = [['1.000000000000000000001', '1.000000000000000000002']];
const seconds: Values = [
  dates('2024-03-05T10:20:30Z', '2024-03-05T10:20:31Z'),
  ['2024-03-05T12:20:30+02:00', '2024-03-05 10:20:31'],
];
const instants: Values = [dates('2024-03-05T10:20:30Z', '2024-03-05T10:20:30.001Z')];
const days: Values = [dates('2024-03-05', '2024-03-06'), ['2024-03-05', '6 March 2024']];
const times: Values = [
  dates('1970-01-01T10:20Z', '1970-01-01T10:20:30.5Z'),
  ['10:20', '10:20:30.500'],
];
const bytes: Values = [
  [Uint8Array.of(0, 255), Uint8Array.of(1, 0)],
  ['00ff', '0x0100'],
];
const booleans: Values = [
  [true, false],
  ['true', 0],
];
const uuid = '0190a5c2-7b1e-7c3d-8e4f-0123456789a';
const roles: Values = [['ADMIN', 'MEMBER']];

/** Each of Prisma's types that can be a key, and its SQL type. An enum's is left to the caller. */
const fields: Record<DatabaseKind, [type: string, sql: string | undefined, Values][]> = {
  sqlite: [
    ['Int', 'integer', [[7, 2 ** 40]]],
    ['BigInt', 'bigint', big],
    ['Decimal', 'decimal', decimals],
    ['String', 'text', texts],
    ['Boolean', 'boolean', booleans],
    ['DateTime', 'datetime', instants],
    ['Bytes', 'blob', bytes],
    ['Role', undefined, roles],
  ],
  postgres: [
    ['Int', 'integer', small],
    ['Int @db.Integer', 'integer', small],
    ['Int @db.SmallInt', 'smallint', small],
    ['Int @db.Oid', 'oid', [[7, 2 ** 32 - 1]]],
    ['BigInt', 'bigint', big],
    ['Decimal', 'decimal(65,30)', wide],
    ['Decimal @db.Decimal(10, 2)', 'decimal(10,2)', decimals],
    ['String', 'text', texts],
    ['String @db.Text', 'text', texts],
    ['String @db.VarChar(9)', 'varchar(9)', texts],
    ['String @db.Char(5)', 'char(5)', texts],
    [
      'String @db.Citext',
      'citext',
      [
        ['ab', 'Cd'],
        ['AB', 'cd'],
      ],
    ],
    [
      'String @db.Uuid',
      'uuid',
      [
        [`${uuid}a`, `${uuid}b`],
        [`${uuid}a`.toUpperCase(), `{${uuid}b}`],
      ],
    ],
    ['Boolean', 'boolean', booleans],
    ['DateTime', 'timestamp(3)', instants],
    ['DateTime @db.Timestamp(0)', 'timestamp(0)', seconds],
    ['DateTime @db.Timestamptz', 'timestamptz', instants],
    ['DateTime @db.Date', 'date', days],
    ['DateTime @db.Time(3)', 'time(3)', times],
    ['Bytes', 'bytea', bytes],
    ['Bytes @db.ByteA', 'bytea', bytes],
    ['Role', undefined, roles],
  ],
  mysql: [
    ['Int', 'int', small],
    ...['TinyInt', 'SmallInt', 'MediumInt', 'Int'].flatMap((name): [string, string, Values][] => [
      [`Int @db.${name}`, name, small],
      [`Int @db.Unsigned${name}`, `${name} unsigned`, [[7, name === 'Int' ? 2 ** 32 - 1 : 255]]],
    ]),
    ['Int @db.Year', 'year', [[2024, 1999]]],
    ['BigInt', 'bigint', big],
    ['BigInt @db.UnsignedBigInt', 'bigint unsigned', big],
    ['Decimal', 'decimal(65,30)', wide],
    ['Decimal @db.Decimal(10, 2)', 'decimal(10,2)', decimals],
    ['String', 'varchar(191)', texts],
    ...['VarChar(9)', 'Char(5)', 'TinyText', 'Text', 'MediumText', 'LongText'].map(
      (name): [string, string, Values] => [`String @db.${name}`, name, texts],
    ),
    ['Boolean', 'boolean', booleans],
    ['DateTime', 'datetime(3)', instants],
    ['DateTime @db.DateTime(0)', 'datetime', seconds],
    ['DateTime @db.Timestamp(3)', 'timestamp(3) NULL', instants],
    ['DateTime @db.Date', 'date', days],
    ['DateTime @db.Time(3)', 'time(3)', times],
    ['Bytes', 'longblob', bytes],
    ...['Binary(2)', 'VarBinary(9)', 'TinyBlob', 'Blob', 'MediumBlob'].map(
      (name): [string, string, Values] => [`Bytes @db.${name}`, name, bytes],
    ),
    ['Role', undefined, roles],
  ],
};

export const keyFields = (kind: DatabaseKind) =>
  fields[kind].map(([type, sql, [values, inputs = values]], index) => ({
    name: `f${index}`,
    type,
    sql,
    values,
    inputs,
  }));
