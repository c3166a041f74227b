import { DateTime, Info, Settings } from 'luxon';
import { Malformed } from './malformed.js';

/** A date as it was written, before any zone is applied. */
export interface Written {
  /** Its fields, counted in milliseconds as if they were UTC. */
  readonly wall: number;
  readonly hasTime: boolean;
  /** Minutes east of UTC, when the text says. */
  readonly offset: number | undefined;
  /** The digits below the millisecond. */
  readonly finer?: string;
}

const english = { locale: 'en-US', numberingSystem: 'latn', outputCalendar: 'gregory' } as const;
let names: { months: string[]; weekdays: string[] } | undefined;
const indexOfName = (kind: 'months' | 'weekdays', name: string): number => {
  names ??= { months: Info.months('long', english), weekdays: Info.weekdays('long', english) };
  return names[kind].findIndex((full) => full.toLowerCase().startsWith(name.toLowerCase()));
};

const clock =
  /(?:t|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?([ap]m))?(?: ?(z|utc?|gmt|(?:utc|gmt)?[+-]\d\d(?::?\d\d)?))?(?: \([a-z ]+\))?$/i;
const isoInstant = /^[1-9]\d{3}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{3})?Z$/;
const compact = /^(\d{4})(\d\d)(\d\d)t(\d\d)(\d\d)(\d\d)/i;
const weekday = /^((?:mon|tue|wed|thu|fri|sat|sun)[a-z]*),? /i;
const yearFirst = /^(\d{4})([-/.])(\d{1,2})\2(\d{1,2})$/;
const yearLast = /^(\d{1,2})([-/.])(\d{1,2})\2(\d{4})$/;
const dayFirst = /^(?<d>\d{1,2})(?:st|nd|rd|th)?[ -](?<m>[a-z]{3,9})\.?,?[ -](?<y>\d{4})$/i;
const monthFirst = /^(?<m>[a-z]{3,9})\.? (?<d>\d{1,2})(?:st|nd|rd|th)?,? (?<y>\d{4})$/i;

export const notADate = new Malformed('expected a date such as 2024-03-05 or 2024-03-05T10:20:30Z');

/** Midnight of a day that exists. */
export function midnightOf(year: number, month: number, day: number): number | undefined {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  const exists = year > 0 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.getTime() : undefined;
}

export const dayText = (wall: number): string => new Date(wall).toISOString().slice(0, 10);

/** Reads the ways that people and programs write a date, and refuses those with two readings. */
export function readDateText(given: string): Written | Malformed {
  // What `toISOString` writes is most of what arrives. The check refuses a day that overflowed.
  const instant = isoInstant.test(given) ? new Date(given) : undefined;
  if (instant?.getUTCDate() === Number(given.slice(8, 10))) {
    return { wall: instant.getTime(), hasTime: true, offset: 0 };
  }

  const text = given.replace(/\s+/g, ' ').replace(compact, '$1-$2-$3T$4:$5:$6');
  const time = clock.exec(text);
  const midnight = readDay(time ? text.slice(0, time.index) : text);
  if (midnight instanceof Malformed) return midnight;
  if (!time) return { wall: midnight, hasTime: false, offset: undefined };

  const [, hours, minutes, seconds = '0', fraction = '', half, zone] = time;
  let hour = Number(hours);
  if (half && (hour < 1 || hour > 12)) return notADate;
  if (half) hour = (hour % 12) + (half.toLowerCase() === 'pm' ? 12 : 0);
  const offset = zone === undefined ? undefined : readOffset(zone);
  if (hour > 23 || Number(minutes) > 59 || Number(seconds) > 59 || Number.isNaN(offset))
    return notADate;

  const milliseconds = Number(fraction.padEnd(3, '0').slice(0, 3));
  const wall =
    midnight + ((hour * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 + milliseconds;
  return { wall, hasTime: true, offset, finer: fraction.slice(3) };
}

function readOffset(text: string): number {
  const [, sign, hours = '0', minutes = '0'] = /([+-])(\d\d):?(\d\d)?/.exec(text) ?? [];
  if (Number(hours) > 23 || Number(minutes) > 59) return NaN;
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

function readDay(text: string): number | Malformed {
  const iso = yearFirst.exec(text);
  if (iso) return midnightOf(Number(iso[1]), Number(iso[3]), Number(iso[4])) ?? notADate;

  const named = weekday.exec(text);
  if (named) {
    const midnight = readDay(text.slice(named[0].length));
    if (midnight instanceof Malformed) return midnight;
    const agrees =
      (indexOfName('weekdays', named[1]!) + 1 || NaN) % 7 === new Date(midnight).getUTCDay();
    return agrees ? midnight : new Malformed(`${dayText(midnight)} falls on another weekday`);
  }

  const { d, m, y } = (dayFirst.exec(text) ?? monthFirst.exec(text))?.groups ?? {};
  if (m) return midnightOf(Number(y), indexOfName('months', m) + 1, Number(d)) ?? notADate;

  const [, first, , second, year] = (yearLast.exec(text) ?? []).map(Number);
  if (year === undefined) return notADate;
  const european = midnightOf(year, second!, first!);
  const american = midnightOf(year, first!, second!);
  if (european === undefined || american === undefined || european === american) {
    return european ?? american ?? notADate;
  }
  return new Malformed(
    `it could mean ${dayText(european)} (day first) or ${dayText(american)} (month first)`,
  );
}

const tokensOf = (format: string): string => format.replace(/'[^']*'/g, '');

/** Luxon takes what a format leaves out above its largest unit from the clock. */
export const hasYear = (format: string): boolean => /[ykDfF]/.test(tokensOf(format));

/** Luxon takes a parser's month names from the application's default calendar, and has no option for it. */
function inGregorian<T>(work: () => T): T {
  const { defaultOutputCalendar } = Settings;
  Settings.defaultOutputCalendar = english.outputCalendar;
  try {
    return work();
  } finally {
    Settings.defaultOutputCalendar = defaultOutputCalendar;
  }
}

/** A reader of one Luxon pattern, in English whatever the process's locale. */
export function formatReader(format: string): (text: string) => Written | Malformed {
  const tokens = tokensOf(format);
  const parser = inGregorian(() => DateTime.buildFormatParser(format, english));
  const mismatch = new Malformed(`expected a date in the format ${format}`);
  const options = { ...english, zone: 'utc', setZone: true };

  return (text) => {
    let parsed;
    try {
      parsed = inGregorian(() => DateTime.fromFormatParser(text, parser, options));
    } catch {
      // An application may have set Luxon's `throwOnInvalid`.
      return mismatch;
    }
    if (!parsed.isValid) return mismatch;
    return {
      wall: parsed.toMillis() + parsed.offset * 60_000,
      hasTime: /[HhtTfF]/.test(tokens),
      offset: /[Zz]/.test(tokens) ? parsed.offset : undefined,
    };
  };
}
