import { createRegistry, entity, list } from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import { databases } from '../support/databases.js';
import { absent, hosts, malformed, missing } from '../support/hosts.js';
import { keyTables, useKeyTables, uuids } from '../support/key-tables.js';

const NONE = 'missing';
const BAD = 'malformed';
const bytes = (hex) => Buffer.from(hex, 'hex');

/** For each table: an input, and the number of the row that it names, or why it names none. */
const cases: Record<string, [unknown, number | string][]> = {
  int: [
    [7, 0],
    ['7', 0],
    [' 7 ', 0],
    ['007', 0],
    ['+7', 0],
    [7n, 0],
    [0, 1],
    ['0', 1],
    [-0, 1],
    ['-0', 1],
    [-1, 2],
    ['-1', 2],
    [2147483647, 5],
    [8, NONE],
    [2147483648, NONE],
    [-2147483649, NONE],
    ['99999999999999999999', NONE],
    ['1abc', BAD],
    ['1e2', BAD],
    ['0x1', BAD],
    ['1 1', BAD],
    ['1.0', BAD],
    ['٧', BAD],
    [true, BAD],
    ['abc', BAD],
    ['', BAD],
    [1.5, BAD],
    [NaN, BAD],
    [Infinity, BAD],
    [[1], BAD],
    [{ id: 1 }, BAD],
    [new Date(1), BAD],
  ],
  smallint: [
    [32767, 0],
    ['-32768', 1],
    [32768, NONE],
    [-32769, NONE],
  ],
  tinyint: [
    [127, 0],
    [-128, 1],
    [128, NONE],
  ],
  mediumint: [
    [8388607, 0],
    [8388608, NONE],
  ],
  unsignedInt: [
    [4294967295, 0],
    [-1, NONE],
    [4294967296, NONE],
  ],
  unsignedBigint: [
    ['18446744073709551615', 0],
    ['18446744073709551614', 1],
    ['18446744073709551616', NONE],
    [-1, NONE],
  ],
  year: [
    [2024, 0],
    ['24', NONE],
  ],
  bigint: [
    ['9007199254740993', 1],
    [9007199254740993n, 1],
    ['9007199254740992', 0],
    ['9007199254740994', NONE],
    [5, 2],
    ['9223372036854775807', 3],
    ['9223372036854775806', NONE],
    ['-9223372036854775808', 4],
    ['9223372036854775808', NONE],
    [2 ** 53, BAD],
    [2 ** 53 + 2, BAD],
  ],
  decimal: [
    ['12.5', 0],
    [12.5, 0],
    ['012.500', 0],
    [' +12.50 ', 0],
    ['-.25', 1],
    ['0', 2],
    ['-0.0', 2],
    ['12.504', NONE],
    [1e-7, NONE],
    ['12.50000000000000000001', NONE],
    ['123456789012', NONE],
    ['12,5', BAD],
    ['1e1', BAD],
    ['.', BAD],
    ['NaN', BAD],
  ],
  wideDecimal: [
    ['123456789012345678.000001', 0],
    ['123456789012345678.000002', 1],
    ['123456789012345678.000003', NONE],
  ],
  uuid: [
    [uuids[0], 0],
    [uuids[0].toUpperCase(), 0],
    [` ${uuids[0]} `, 0],
    [`{${uuids[0]}}`, 0],
    [uuids[0].replaceAll('-', ''), 0],
    [uuids[1], 1],
    ['ffffffff-ffff-ffff-0fff-ffffffffffff', NONE],
    ['ffffffff-ffff-ffff-ffff-ffffffffffff', NONE],
    ['not-a-uuid', BAD],
    [`${uuids[0]}0`, BAD],
    [7, BAD],
  ],
  text: [
    ['hello', 0],
    [0, 1],
    ['0', 1],
    ["o'brien", 2],
    ['100%', 3],
    ['a?b', 4],
    [':slug', 5],
    ['$1', 6],
    ['київ', 7],
    ['😀', 8],
    ['a\\b"{,}', 9],
    ['NULL', 10],
    [':rv_key0 RESOLVENT_KEYS', 11],
    ['%', NONE],
    [1, NONE],
    ['a\u0000b', NONE],
    ['\ud83d', NONE],
    ["' OR '1'='1", NONE],
    ['x'.repeat(2048), NONE],
    [{ _type: 'like', _value: '%' }, BAD],
    [['hello'], BAD],
    [true, BAD],
  ],
  char: [
    ['abc', 0],
    ['abcd', NONE],
    ['ab', NONE],
  ],
  caseless: [
    ['hello', 0],
    ['HELLO', 0],
    ['Hello', 0],
    ['other', NONE],
  ],
  latin1: [
    ['café', 0],
    ['😀', NONE],
    ['київ', NONE],
    ['plain', 1],
  ],
  enum: [
    ['draft', 0],
    [' live ', 1],
    ['gone', NONE],
    ['other', BAD],
    [1, BAD],
    ['constructor', BAD],
  ],
  numericEnum: [
    [0, 0],
    ['1', 1],
    [2, BAD],
  ],
  boolean: [
    [true, 0],
    ['true', 0],
    ['TRUE', 0],
    [1, 0],
    ['0', 1],
    [false, 1],
    [2, BAD],
    ['yes', BAD],
  ],
  date: [
    ['2024-03-05', 0],
    ['5 March 2024', 0],
    [new Date('2024-03-05T00:00Z'), 0],
    ['2024-03-06', 1],
    ['2024-03-07', NONE],
    ['0001-01-01', NONE],
    ['2023-02-30', BAD],
    ['0000-00-00', BAD],
    ['2024-03-05T22:00Z', BAD],
    ['03/05/2024', BAD],
    [20240305, BAD],
  ],
  time: [
    ['10:20:30', 0],
    ['9:05', 1],
    ['10:20:30.000', 0],
    ['10:20:30.5', NONE],
    ['25:00', BAD],
  ],
  instant: [
    ['2024-03-05T10:20:30Z', 0],
    ['2024-03-05T12:20:30+02:00', 0],
    [new Date('2024-03-05T10:20:30Z'), 0],
    [1709634030, 0],
    ['2024-03-05T10:20:30.500Z', 1],
    ['2024-03-05T10:20:30.501Z', NONE],
    ['0001-01-01', NONE],
    ['9999-12-31T23:59:59Z', NONE],
    ['soon', BAD],
    [new Date(NaN), BAD],
    [new Date(8e15), BAD],
  ],
  zonedInstant: [
    ['2024-03-05T12:20:30+02:00', 0],
    ['2024-03-05T10:20:31Z', NONE],
  ],
  binary: [
    [bytes('00ff27'), 0],
    [new Uint8Array([0, 255, 39]), 0],
    ['00FF27', 0],
    ['0x00ff27', 0],
    ['00ff', NONE],
    ['00ff2700', NONE],
    ['0ff', BAD],
    ['zz', BAD],
    [7, BAD],
  ],
  fixedBinary: [
    ['01020000', 0],
    ['0102', NONE],
  ],
  packedUuid: [
    [uuids[0], 0],
    [uuids[0].toUpperCase(), 0],
    [uuids[1], NONE],
    [`${uuids[0]}zz`, BAD],
    ['zz', BAD],
  ],
  shifted: [
    [7, 0],
    ['7', 0],
    [1007, NONE],
    ['7abc', BAD],
  ],
  prefixed: [
    ['post_7', 0],
    ['post_8', NONE],
    ['7', BAD],
    ['post_x', BAD],
  ],
  valueObject: [
    ['7', 0],
    ['8', NONE],
    ['x', BAD],
    [{ value: 7 }, BAD],
  ],
  digits: [
    ['7', 0],
    [7, 0],
    ['7abc', BAD],
  ],
};

describe.each(databases)('keys on %s', (kind) => {
  const db = useKeyTables(kind);
  const tables = keyTables(kind);
  const registry = () => createRegistry({ store: typeormStore(db.dataSource) });
  const verdict = (answer) => answer.reason ?? answer.found?.n ?? answer;

  describe.each(Object.keys(tables))('a key of the kind %s', (name) => {
    const found = entity(tables[name].schema, { from: 'key' });

    describe.each(hosts)('in %s', (_, host) => {
      it.each(cases[name])('%p gives %p', async (key, expected) => {
        const answer = await host.ask(registry(), { found }, { key });
        expect(verdict(answer)).toBe(expected);
        if (expected === BAD) expect([answer, db.statements]).toEqual([malformed('key'), []]);
        if (expected === NONE) expect(answer).toEqual(missing('key'));
      });
    });

    it('gives the same answers in one batch', async () => {
      const plan = registry().plan({ found });
      const ctx = {};
      const answers = await Promise.all(
        cases[name].map(([key]) => plan.run({ input: { key }, ctx }).catch((error) => error)),
      );
      expect(answers.map(verdict)).toEqual(cases[name].map(([, expected]) => expected));
      // A key that the column's character set cannot write is sought out by halving the batch.
      if (name !== 'latin1') expect(db.statements).toHaveLength(1);
    });
  });

  it.each(hosts)('refuses an absent key in %s', async (_, host) => {
    for (const key of [undefined, null]) {
      expect(
        await host.ask(registry(), { found: entity(tables.int.schema, { from: 'key' }) }, { key }),
      ).toEqual(absent('key'));
    }
  });

  it("gives a bigint row its own id, and never its neighbour's", async () => {
    const keys = ['9007199254740993', '9007199254740992', '9007199254740993'];
    const { rows } = await registry()
      .plan({ rows: list(tables.bigint.schema) })
      .run({ input: { rows: keys } });
    expect(rows.map(({ id, n }) => [id, n])).toEqual([
      [keys[0], 1],
      [keys[1], 0],
      [keys[0], 1],
    ]);
  });

  it('refuses a column of a type that can be no key', async () => {
    const checked = registry();
    checked.plan({
      a: entity(tables.int.schema, { by: 'ratio' }),
      b: entity(tables.int.schema, { by: 'extra' }),
    });
    const { faults } = await checked.check().catch((error) => error);
    expect(faults).toEqual([
      expect.stringMatching(/"a": int\.ratio has the type .*, which cannot be a key/),
      expect.stringMatching(/"b": int\.extra has the type/),
    ]);
  });
});

describe.each(databases.filter((kind) => kind === 'sqlite'))(
  'rows that %s holds in another spelling',
  (kind) => {
    const db = useKeyTables(kind);
    const { uuid, instant } = keyTables(kind);

    it('finds an upper-case uuid, and a datetime without milliseconds', async () => {
      const id = 'abcdef00-0000-4000-8000-000000000000';
      await db.dataSource.query(`INSERT INTO key_uuid (id, n) VALUES ('${id.toUpperCase()}', 9)`);
      await db.dataSource.query(
        `INSERT INTO key_instant (id, n) VALUES ('2020-01-02 03:04:05', 9)`,
      );
      const plan = createRegistry({ store: typeormStore(db.dataSource) }).plan({
        a: uuid.schema,
        b: list(instant.schema),
      });
      const values = await plan.run({
        input: { aId: id, b: ['2020-01-02T03:04:05Z', '2024-03-05T10:20:30Z'] },
      });
      expect(values).toMatchObject({ a: { n: 9 }, b: [{ n: 9 }, { n: 0 }] });
    });
  },
);
