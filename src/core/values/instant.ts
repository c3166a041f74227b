import type { Zone } from 'luxon';
import {
  dayText,
  formatReader,
  midnightOf,
  notADate,
  readDateText,
  type Written,
} from './date-text.js';
import { Malformed } from './malformed.js';
import { instantsAt, startOfDay } from './zone.js';

/** Reads a client's value as an instant. A date with no offset of its own is placed in `zone`. */
export type InstantReader = (value: unknown, zone: Zone) => Date | Malformed;

// The years 1 to 9999, which every database and ISO 8601 can write.
const earliest = -62_135_596_800_000;
const latest = 253_402_300_799_999;

function toDate(time: number): Date | Malformed {
  return time >= earliest && time <= latest ? new Date(time) : notADate;
}

/** The time of a `Date` from any realm, and nothing for an object that only looks like one. */
export function timeOf(value: unknown): number | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  try {
    return Date.prototype.getTime.call(value);
  } catch {
    return undefined;
  }
}

export function instantReader(format?: string): InstantReader {
  const readText = textReader(format);
  return (value, zone) => {
    const time = timeOf(value);
    if (time !== undefined) return toDate(time);
    if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'bigint')
      return notADate;
    const read = readText(String(value).trim());
    if (read instanceof Malformed) return read;
    return typeof read === 'number' ? toDate(read) : place(read, zone);
  };
}

/** The digits of a value that `instantReader` took, below the millisecond, and the time above them. */
export function splitInstant(value: unknown, instant: Date): [time: number, finer: string] {
  if (typeof value === 'object') {
    const own = Object.getOwnPropertyDescriptor(value, 'microseconds')?.value;
    return [+instant, own ? String(own).padStart(3, '0') : ''];
  }
  const text = String(value).trim();
  if (!number.test(text)) {
    const written = readDateText(text);
    return [+instant, written instanceof Malformed ? '' : (written.finer ?? '')];
  }
  const [whole, fraction = ''] = text.split('.');
  const digits = Math.max(fraction.length, 3);
  const exact = BigInt(`${whole}${fraction.padEnd(digits, '0')}`);
  const unit = 10n ** BigInt(digits - 3);
  const rest = ((exact % unit) + unit) % unit;
  return [Number((exact - rest) / unit), String(rest).padStart(digits - 3, '0')];
}

const number = /^-?\d+(?:\.\d+)?$/;

function textReader(format: string | undefined): (text: string) => number | Written | Malformed {
  if (format === undefined)
    return (text) => (number.test(text) ? readSeconds(text) : readDateText(text));
  if (format !== 'unix' && format !== 'unix-ms') return formatReader(format);
  const mismatch = new Malformed(`expected a number in the format ${format}`);
  const scale = format === 'unix' ? 1000 : 1;
  return (text) => (number.test(text) ? Math.round(Number(text) * scale) : mismatch);
}

/** A bare number is Unix seconds, unless it could as well be something else. */
function readSeconds(text: string): number | Malformed {
  const seconds = Number(text);
  const asSeconds = toDate(Math.round(seconds * 1000));
  const reading = `Unix seconds (${asSeconds instanceof Malformed ? 'past the year 9999' : dayText(+asSeconds)})`;
  if (Math.abs(seconds) >= 1e11) {
    const asMilliseconds = toDate(seconds);
    if (asMilliseconds instanceof Malformed) return notADate;
    return new Malformed(`it could mean ${reading} or milliseconds (${dayText(seconds)})`);
  }
  const [, year, month = '1', day = '1'] = /^([12]\d{3})(?:\.?(\d\d)(\d\d)?)?$/.exec(text) ?? [];
  const midnight = year ? midnightOf(Number(year), Number(month), Number(day)) : undefined;
  if (midnight === undefined) return Math.round(seconds * 1000);
  return new Malformed(`it could mean the date ${dayText(midnight)} or ${reading}`);
}

function place({ wall, hasTime, offset }: Written, zone: Zone): Date | Malformed {
  if (offset !== undefined) return toDate(wall - offset * 60_000);
  if (!hasTime) return toDate(startOfDay(wall, zone));
  const instants = instantsAt(wall, zone);
  if (instants.length === 1) return toDate(instants[0]!);
  if (instants.length === 0)
    return new Malformed('the clocks skip that time when summer time starts');
  const readings = instants.map((instant) => new Date(instant).toISOString()).join(' or ');
  return new Malformed(`the clocks show that time twice, so it could mean ${readings}`);
}
