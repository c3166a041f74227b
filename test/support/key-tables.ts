// One table for each type that a key can have. Its rows are numbered in the column `n`.
import { EntitySchema } from 'typeorm';
import { useDatabase, type DatabaseKind } from './databases.js';

/** The second has no RFC version bits. */
export const uuids = [
  '0190a1b2-c3d4-7e5f-8a9b-0c1d2e3f4a5b',
  '12345678-0000-0000-0000-abcdefabcdef',
];

class Wrapped {
  constructor(readonly value: number) {}
}

const bytes = (hex) => Buffer.from(hex, 'hex');
const dashed = (buffer) =>
  Buffer.from(buffer)
    .toString('hex')
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');

/** Each column is given for all databases, or for each that has the type. */
function definitions(kind: DatabaseKind) {
  const on = (columns) => columns[kind];
  const binary = on({
    sqlite: { type: 'blob' },
    postgres: { type: 'bytea' },
    mysql: { type: 'varbinary', length: 16 },
  });
  const enumType = kind === 'sqlite' ? 'simple-enum' : 'enum';
  const texts = [
    'hello',
    '0',
    "o'brien",
    '100%',
    'a?b',
    ':slug',
    '$1',
    'київ',
    '😀',
    'a\\b"{,}',
    'NULL',
    ':rv_key0 RESOLVENT_KEYS',
  ];
  const wide = { type: 'decimal', precision: 30, scale: 6 };
  const instants = [new Date('2024-03-05T10:20:30Z'), new Date('2024-03-05T10:20:30.500Z')];
  return {
    int: [{ type: 'int' }, [7, 0, -1, 1, 100, 2147483647]],
    smallint: [{ type: 'smallint' }, [32767, -32768]],
    tinyint: [on({ sqlite: { type: 'tinyint' }, mysql: { type: 'tinyint' } }), [127, -128]],
    mediumint: [on({ sqlite: { type: 'mediumint' }, mysql: { type: 'mediumint' } }), [8388607]],
    unsignedInt: [on({ mysql: { type: 'int', unsigned: true } }), [4294967295]],
    unsignedBigint: [
      on({ mysql: { type: 'bigint', unsigned: true } }),
      ['18446744073709551615', '18446744073709551614'],
    ],
    year: [on({ mysql: { type: 'year' } }), [2024]],
    bigint: [
      { type: 'bigint' },
      ['9007199254740992', '9007199254740993', '5', '9223372036854775807', '-9223372036854775808'],
    ],
    decimal: [{ type: 'decimal', precision: 10, scale: 2 }, ['12.50', '-0.25', '0']],
    wideDecimal: [
      on({ postgres: wide, mysql: wide }),
      ['123456789012345678.000001', '123456789012345678.000002'],
    ],
    uuid: [{ type: 'uuid' }, uuids],
    text: [{ type: 'varchar', ...on({ mysql: { collation: 'utf8mb4_bin' } }) }, texts],
    char: [{ type: kind === 'sqlite' ? 'character' : 'char', length: 3 }, ['abc']],
    caseless: [
      on({
        sqlite: { type: 'varchar', collation: 'NOCASE' },
        postgres: { type: 'citext' },
        mysql: { type: 'varchar', collation: 'utf8mb4_unicode_ci' },
      }),
      ['hello'],
    ],
    latin1: [on({ mysql: { type: 'varchar', charset: 'latin1' } }), ['café', 'plain', '?', '????']],
    enum: [{ type: enumType, enum: ['draft', 'live', 'gone'] }, ['draft', 'live']],
    numericEnum: [{ type: enumType, enum: [0, 1] }, [0, 1]],
    boolean: [{ type: Boolean }, [true, false]],
    date: [{ type: 'date' }, ['2024-03-05', '2024-03-06']],
    time: [{ type: 'time' }, ['10:20:30', '09:05:00']],
    instant: [{ type: kind === 'postgres' ? 'timestamp' : 'datetime', precision: 3 }, instants],
    zonedInstant: [
      on({ postgres: { type: 'timestamptz' }, mysql: { type: 'timestamp' } }),
      instants.slice(0, 1),
    ],
    binary: [binary, [bytes('00ff27')]],
    fixedBinary: [on({ mysql: { type: 'binary', length: 4 } }), [bytes('01020000')]],
    packedUuid: [
      { ...binary, transformer: { to: (id) => bytes(id.replaceAll('-', '')), from: dashed } },
      [uuids[0]],
    ],
    shifted: [
      { type: 'int', transformer: { to: (id) => id + 1000, from: (id) => id - 1000 } },
      [7],
    ],
    prefixed: [
      {
        type: 'int',
        transformer: { to: (id) => id.match(/^post_(.+)$/)[1], from: (id) => `post_${id}` },
      },
      ['post_7'],
    ],
    valueObject: [
      { type: 'int', transformer: { to: (id) => id.value, from: (id) => new Wrapped(id) } },
      [new Wrapped(7)],
    ],
    digits: [{ type: 'int', transformer: { to: (id) => parseInt(id), from: String } }, ['7']],
  };
}

const made = new Map();

export function keyTables(
  kind: DatabaseKind,
): Record<string, { schema: EntitySchema; keys: unknown[] }> {
  if (made.has(kind)) return made.get(kind);
  const tables = Object.entries(definitions(kind))
    .filter(([, [column]]) => column)
    .map(([name, [column, keys]]) => {
      const others = {
        n: { type: 'int' },
        ratio: { type: 'float', nullable: true },
        extra: { type: 'simple-json', nullable: true },
      };
      const columns = { id: { ...column, primary: true }, ...others };
      return [
        name,
        { schema: new EntitySchema({ name, tableName: `key_${name}`, columns } as never), keys },
      ];
    });
  return made.set(kind, Object.fromEntries(tables)).get(kind);
}

export function useKeyTables(kind: DatabaseKind) {
  const tables = Object.values(keyTables(kind));
  return useDatabase(
    kind,
    { entities: tables.map(({ schema }) => schema) },
    async ({ manager }) => {
      for (const { schema, keys } of tables) {
        const rows = keys.map((id, n) => ({ id, n }));
        await manager
          .createQueryBuilder()
          .insert()
          .into(schema)
          .values(rows)
          .updateEntity(false)
          .execute();
      }
    },
  );
}
