import { asBuffer, decimal, integer } from '../key-types.js';
import type { Dialect, KeySql } from './dialect.js';

// COALESCE gives the parameter the column's own array type, be that citext, an enum or a domain.
// The planner then drops the empty subquery.
const arrays = (keys: readonly KeySql[]): string =>
  keys.map(({ parameter, sample }) => `COALESCE(${parameter}, ARRAY(${sample}))`).join(', ');

/** Ranges are from the manual's "Numeric Types", and error classes from its "Error Codes". */
export const postgres: Dialect = {
  keyType(typeName, column) {
    switch (typeName) {
      case 'smallint':
        return integer(16);
      case 'integer':
        return integer(32);
      case 'bigint':
        return integer(64);
      case 'numeric':
        return decimal(column, { wholeDigits: 131_072, scale: 16_383 });
      case 'character varying':
      case 'character':
      case 'text':
      case 'citext':
        return { kind: 'text' };
      case 'boolean':
      case 'date':
        return { kind: typeName };
      case 'time without time zone':
        return { kind: 'time' };
      case 'timestamp without time zone':
      case 'timestamp with time zone':
        return { kind: 'instant' };
      case 'bytea':
        return { kind: 'binary' };
      default:
        return undefined;
    }
  },
  encode: asBuffer,
  cast: (placeholder) => placeholder,
  equals: (column, value) => `${column} = ${value}`,
  anyOf: (keys) =>
    keys.length === 1
      ? `${keys[0]!.column} = ANY(${keys[0]!.parameter})`
      : `(${keys.map(({ column }) => column).join(', ')}) IN (SELECT * FROM unnest(${arrays(keys)}))`,
  keyTable(keys) {
    const names = keys.map((_, index) => `k${index}`).join(', ');
    return `SELECT CAST(n AS int) - 1 AS n, ${names} FROM unnest(${arrays(keys)}) WITH ORDINALITY AS k(${names}, n)`;
  },
  lock: (mode, alias) => ` FOR ${mode === 'read' ? 'SHARE' : 'UPDATE'} OF ${alias}`,
  blame({ code, where }) {
    // Class 22 is "data exception". One that is raised while binding names its parameter.
    if (!String(code).startsWith('22')) return undefined;
    return /\$\d+/.test(String(where)) && /portal/i.test(String(where)) ? 'parameter' : 'row';
  },
};
