import { Malformed } from '../malformed.js';
import { noSuchTime } from './written.js';

export interface TimeOfDay {
  readonly milliseconds: number;
  /** The digits below the millisecond. */
  readonly finer: string;
}

/** A decimal fraction of `unit` milliseconds, with no rounding. */
export function fractionOf(digits: string, unit: number): TimeOfDay {
  if (unit === 1000)
    return { milliseconds: Number(digits.slice(0, 3).padEnd(3, '0')), finer: digits.slice(3) };
  const exact = String(BigInt(digits || 0) * BigInt(unit)).padStart(digits.length + 1, '0');
  const point = exact.length - digits.length;
  return { milliseconds: Number(exact.slice(0, point)), finer: exact.slice(point) };
}

/** The fraction is of the last unit that is given. 24:00 is the end of the day. */
export function timeOfDay(
  hours: number,
  minutes: string | undefined,
  seconds: string | undefined,
  fraction = '',
): TimeOfDay | Malformed {
  const [minute, second] = [Number(minutes ?? 0), Number(seconds ?? 0)];
  if (second === 60) return new Malformed('it is a leap second, which a Date cannot hold');
  if (hours > 24 || minute > 59 || second > 59) return noSuchTime;
  if (hours === 24 && minute + second + Number(fraction) > 0) return noSuchTime;
  const { milliseconds, finer } = fractionOf(fraction, seconds ? 1e3 : minutes ? 6e4 : 36e5);
  return { milliseconds: ((hours * 60 + minute) * 60 + second) * 1000 + milliseconds, finer };
}
