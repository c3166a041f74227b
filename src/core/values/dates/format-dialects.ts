// Rewrites the patterns of other libraries as Luxon's, for the message that refuses them.
import { tokensOf } from './date-format.js';

type Table = Readonly<Record<string, string>>;

// prettier-ignore
const strftime: Table = {
  Y: 'yyyy', y: 'yy', m: 'MM', d: 'dd', e: 'd', H: 'HH', I: 'hh', M: 'mm', S: 'ss', f: 'u', p: 'a',
  b: 'MMM', B: 'MMMM', a: 'EEE', A: 'EEEE', j: 'ooo', z: 'ZZZ', F: 'yyyy-MM-dd', T: 'HH:mm:ss',
};
// prettier-ignore
const php: Table = {
  Y: 'yyyy', y: 'yy', m: 'MM', n: 'M', d: 'dd', j: 'd', H: 'HH', G: 'H', h: 'hh', g: 'h', i: 'mm',
  s: 'ss', v: 'SSS', A: 'a', M: 'MMM', F: 'MMMM', D: 'EEE', l: 'EEEE', P: 'ZZ', O: 'ZZZ', e: 'z',
};
// prettier-ignore
const go: Table = {
  2006: 'yyyy', '01': 'MM', '02': 'dd', 15: 'HH', '03': 'hh', '04': 'mm', '05': 'ss', PM: 'a',
  January: 'MMMM', Jan: 'MMM', Monday: 'EEEE', Mon: 'EEE', 'Z07:00': 'ZZ', '-07:00': 'ZZ',
  '-0700': 'ZZZ', T: "'T'", 2: 'd',
};
const goToken = /2006|0[1-5]|15|PM|January|Jan|Monday|Mon|[Z-]07:00|-0700|T|2/g;

/** Tokens of Moment, Day.js, date-fns, Java and .NET that mean nothing to Luxon. */
// prettier-ignore
const anywhere: Table = {
  YYYY: 'yyyy', YY: 'yy', Y: 'yyyy', yyy: 'yyyy', uuuu: 'yyyy', GGGG: 'kkkk',
  ddd: 'EEE', dddd: 'EEEE', EE: 'EEE', VV: 'z',
};
/** Beside a year's or a month's token, these are not meant as Luxon's macros. */
const besideDate: Table = { D: 'd', DD: 'dd', DDD: 'o', DDDD: 'ooo' };
// prettier-ignore
const besideHour: Table = {
  A: 'a', aa: 'a', aaa: 'a', tt: 'a', T: "'T'", K: 'ZZ', zzz: 'ZZ', X: 'ZZ', XX: 'ZZZ', XXX: 'ZZ',
  xx: 'ZZZ', xxx: 'ZZ',
};

const isHour = (token = ''): boolean => /^(?:HH?|hh?)$/.test(token);

export function toLuxon(format: string): string {
  if (/%[a-z]/i.test(format)) {
    return format.replace(/%-?([a-z])|[a-z]+/gi, (all, letter?: string) =>
      letter ? (strftime[letter] ?? all) : `'${all}'`,
    );
  }
  if (/^[^y]*2006[^y]*$/.test(format)) return format.replace(goToken, (token) => go[token]!);
  const unquoted = format.replace(/'[^']*'/g, '');
  if (
    /Y|H:i/.test(unquoted) &&
    !/([a-z])\1/i.test(unquoted) &&
    !/M[^a-z]*D|D[^a-z]?M[^a-z]?Y/.test(unquoted)
  ) {
    return format.replace(/\\(.)|[a-z]/gi, (all, escaped?: string) =>
      escaped ? `'${escaped}'` : (php[all] ?? all),
    );
  }
  const quoted = /YY|GGGG/.test(unquoted) ? format.replace(/\[([^\]]*)\]/g, "'$1'") : format;
  const named = quoted.replace(/'[^']*'|UTC|GMT/g, (part) =>
    part[0] === "'" ? part : `'${part}'`,
  );
  return mendUnits(translate(tokensOf(named))).join('');
}

function translate(tokens: readonly string[]): string[] {
  const hasDate = tokens.some((token) => /^[yYML]/.test(token));
  const hasHour = tokens.some(isHour);
  return tokens.map((token) => {
    if (hasHour && /^(?:SS|S{4,}|f+|F+)$/.test(token)) return 'u';
    const tables = [anywhere, hasDate ? besideDate : {}, hasHour ? besideHour : {}];
    return tables.find((table) => Object.hasOwn(table, token))?.[token] ?? token;
  });
}

/** Tokens that Luxon knows, in the place of others: minutes for the month, and so on. */
function mendUnits(tokens: readonly string[]): string[] {
  const has = (token: RegExp): boolean => tokens.some((one) => token.test(one));
  const fields = tokens.flatMap((token, index) => (/^[a-z]/i.test(token) ? [index] : []));
  const before = (index: number): string => tokens[fields[fields.indexOf(index) - 1] ?? -1] ?? '';
  const hasMonth = fields.some((index) => /^[ML]/.test(tokens[index]!) && !isHour(before(index)));
  const hasOwnMinutes = fields.some((index) => /^m/.test(tokens[index]!) && isHour(before(index)));

  return tokens.map((token, index) => {
    const followsHour = isHour(before(index));
    if (/^m+$/.test(token) && !followsHour && (!hasMonth || token.length > 2))
      return token.toUpperCase();
    if (
      /^MM?$/.test(token) &&
      followsHour &&
      !hasOwnMinutes &&
      (hasMonth || tokens[index - 1] === ':')
    )
      return token.toLowerCase();
    if (token === 'u' && tokens[index - 1] === ':' && !has(/^s/)) return 'ss';
    if (/^HH?$/.test(token) && has(/^a$/)) return token.toLowerCase();
    return token === 'yyyy' && has(/^WW?$/) ? 'kkkk' : token;
  });
}
