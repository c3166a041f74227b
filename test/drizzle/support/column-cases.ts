// Every column of Drizzle's that can be a key, in each of its modes, and some that cannot.
import { customColumn, cores } from './connect.js';
import type { Untyped } from '../../stores/support/set-up.js';
import type { DatabaseKind } from '../../support/databases.js';

const { sqlite, postgres: pg, mysql } = cores;

/** A column, its values in two rows, and what a client sends for them if that is not the value. */
export type ColumnCase = [column: Untyped, values: [unknown, unknown], keys?: [unknown, unknown]];

class Money {
  constructor(readonly cents: number) {}
}

type Pair = [unknown, unknown];
const both = (first: string, second: string, make: (text: string) => unknown): Pair => [
  make(first),
  make(second),
];
const date = (text: string) => new Date(text);
const numbers: Pair = [7, -8];
const texts: Pair = ['o\'b"r\\i{e,n} ?', 'київ'];
const large: Pair = [9007199254740991n, -5n];
const days: Pair = ['2024-03-05', '1999-12-31'];
const seconds = both('2024-03-05T10:20:30Z', '2024-10-27T00:30:00Z', date);
const instants = both('2024-03-05T10:20:30.123Z', '2024-03-05T10:20:30.124Z', date);
const stamps: Pair = ['2024-03-05 10:20:30.123456', '2024-03-05 10:20:30.123457'];
const hex: Pair = ['00ff27', '5c22'];
const bytes = both('00ff27', '5c22', (text) => Buffer.from(text, 'hex'));
const uuids: Pair = [
  '0b9e8c1a-5f0e-4d0b-9a57-3c1d2e4f6a70',
  'ffffffff-5f0e-4d0b-9a57-3c1d2e4f6a70',
];
const json: Pair = [{ a: [1, { b: null }] }, ['x']];

export const mood = pg.pgEnum('mood', ['glad', 'sad']);
export const size = pg.pgEnum('size', { Small: 's', Large: 'l' });

const customs = (kind: DatabaseKind): Record<string, ColumnCase> => ({
  prefixedId: [
    customColumn(kind, 'integer', {
      to: (id) => Number(id.slice(4)),
      from: (id) => `usr_${id}`,
    }),
    ['usr_1', 'usr_2'],
  ],
  valueObject: [
    customColumn(kind, 'integer', { to: ({ cents }) => cents, from: (cents) => new Money(cents) }),
    [new Money(5), new Money(6)],
    ['5', '6'],
  ],
  unixSeconds: [
    customColumn(kind, 'integer', {
      to: (at) => Math.floor(at / 1000),
      from: (seconds) => new Date(seconds * 1000),
    }),
    seconds,
  ],
  packedBytes: [
    customColumn(kind, { sqlite: 'blob', postgres: 'bytea', mysql: 'varbinary(8)' }[kind]),
    bytes,
    hex,
  ],
});

export const keyColumns: Record<DatabaseKind, Record<string, ColumnCase>> = {
  sqlite: {
    ...customs('sqlite'),
    plainInteger: [sqlite.integer(), numbers],
    givenName: [sqlite.integer('Its "own" name'), numbers],
    flag: [sqlite.integer({ mode: 'boolean' }), [true, false]],
    inSeconds: [sqlite.integer({ mode: 'timestamp' }), seconds],
    inMilliseconds: [sqlite.integer({ mode: 'timestamp_ms' }), instants],
    plainText: [sqlite.text({ length: 40 }), texts],
    textEnum: [sqlite.text({ enum: ['a', 'b'] }), ['a', 'b']],
    numericText: [sqlite.numeric(), ['12.5', '-3']],
    numericNumber: [sqlite.numeric({ mode: 'number' }), [12.5, 0.1]],
    numericBigint: [sqlite.numeric({ mode: 'bigint' }), large],
    blobBuffer: [sqlite.blob({ mode: 'buffer' }), bytes, hex],
    blobBigint: [sqlite.blob({ mode: 'bigint' }), [2n ** 70n, -5n]],
    isoText: [
      customColumn('sqlite', 'datetime', { to: (at) => at.toISOString(), from: date }),
      instants,
    ],
  },
  postgres: {
    ...customs('postgres'),
    plainInteger: [pg.integer(), numbers],
    givenName: [pg.integer('Its "own" name'), numbers],
    small: [pg.smallint(), numbers],
    smallSerial: [pg.smallserial(), [1, 2]],
    plainSerial: [pg.serial(), [1, 2]],
    bigNumber: [pg.bigint({ mode: 'number' }), [2 ** 53 - 1, 1]],
    bigBigint: [pg.bigint({ mode: 'bigint' }), [2n ** 62n + 1n, 2n ** 62n]],
    bigSerialNumber: [pg.bigserial({ mode: 'number' }), [1, 2]],
    bigSerialBigint: [pg.bigserial({ mode: 'bigint' }), [1n, 2n]],
    numericText: [pg.numeric({ precision: 10, scale: 2 }), ['12.50', '-3.00']],
    numericNumber: [pg.numeric({ mode: 'number' }), [12.5, 0.1]],
    numericBigint: [pg.numeric({ mode: 'bigint' }), [2n ** 70n, 1n]],
    plainText: [pg.text(), texts],
    textEnum: [pg.text({ enum: ['a', 'b'] }), ['a', 'b']],
    varying: [pg.varchar({ length: 40 }), texts],
    padded: [pg.char({ length: 4 }), ['ab', 'abcd']],
    plainUuid: [pg.uuid(), uuids],
    flag: [pg.boolean(), [true, false]],
    listEnum: [mood(), ['glad', 'sad']],
    objectEnum: [size(), ['s', 'l']],
    dayText: [pg.date(), days],
    dayDate: [pg.date({ mode: 'date' }), both('2024-03-05', '1999-12-31', date), days],
    clock: [pg.time({ precision: 3 }), ['10:20:30', '10:20:30.5']],
    stampDate: [pg.timestamp(), instants],
    stampText: [pg.timestamp({ mode: 'string', precision: 6 }), stamps],
    zonedDate: [pg.timestamp({ withTimezone: true, precision: 3 }), instants],
    zonedText: [
      pg.timestamp({ withTimezone: true, mode: 'string' }),
      ['2024-03-05 12:20:30.123456+02', '2024-03-05 10:20:30+00'],
    ],
  },
  mysql: {
    ...customs('mysql'),
    plainInteger: [mysql.int(), numbers],
    givenName: [mysql.int('Its `own` name'), numbers],
    tiny: [mysql.tinyint(), numbers],
    small: [mysql.smallint({ unsigned: true }), [65535, 0]],
    medium: [mysql.mediumint(), numbers],
    plainSerial: [mysql.serial(), [1, 2]],
    bigNumber: [mysql.bigint({ mode: 'number' }), [2 ** 53 - 1, 1]],
    bigBigint: [mysql.bigint({ mode: 'bigint' }), large],
    decimalText: [mysql.decimal({ precision: 10, scale: 2 }), ['12.50', '-3.00']],
    decimalNumber: [mysql.decimal({ precision: 10, scale: 2, mode: 'number' }), [12.5, 0.1]],
    decimalBigint: [mysql.decimal({ precision: 30, mode: 'bigint' }), [2n ** 70n, 1n]],
    plainText: [mysql.text(), texts],
    shortText: [mysql.tinytext(), texts],
    middleText: [mysql.mediumtext(), texts],
    largeText: [mysql.longtext(), texts],
    varying: [mysql.varchar({ length: 40 }), texts],
    padded: [mysql.char({ length: 4 }), ['ab', 'abcd']],
    fixedBytes: [mysql.binary({ length: 3 }), ['abc', 'ABC']],
    varyingBytes: [mysql.varbinary({ length: 20 }), ['київ', 'ab']],
    flag: [mysql.boolean(), [true, false]],
    listEnum: [mysql.mysqlEnum(['glad', 'sad']), ['glad', 'sad']],
    objectEnum: [mysql.mysqlEnum({ Small: 's', Large: 'l' }), ['s', 'l']],
    dayText: [mysql.date({ mode: 'string' }), days],
    dayDate: [mysql.date(), days, both('2024-03-05', '1999-12-31', date)],
    clock: [mysql.time({ fsp: 3 }), ['10:20:30', '10:20:30.5']],
    plainYear: [mysql.year(), [2024, 1999]],
    wallDate: [mysql.datetime({ fsp: 3 }), instants],
    wallText: [mysql.datetime({ fsp: 6, mode: 'string' }), stamps],
    stampDate: [mysql.timestamp(), seconds],
    stampText: [mysql.timestamp({ fsp: 6, mode: 'string' }), stamps],
  },
};

export const otherColumns: Record<DatabaseKind, Record<string, ColumnCase>> = {
  sqlite: {
    ratio: [sqlite.real(), [0.5, 2]],
    textJson: [sqlite.text({ mode: 'json' }), json],
    blobJson: [sqlite.blob({ mode: 'json' }), json],
  },
  postgres: {
    ratio: [pg.doublePrecision(), [0.5, 2]],
    plainJson: [pg.json(), json],
    binaryJson: [pg.jsonb(), json],
    words: [pg.text().array(), [['a', 'b'], []]],
    moments: [pg.timestamp().array(), [instants, []]],
    span: [pg.interval(), ['1 day', '02:00:00']],
    address: [pg.inet(), ['10.0.0.1', '::1']],
    spot: [
      pg.point({ mode: 'xy' }),
      [
        { x: 1, y: 2 },
        { x: 0, y: 0 },
      ],
    ],
  },
  mysql: { ratio: [mysql.double(), [0.5, 2]], plainJson: [mysql.json(), json] },
};
