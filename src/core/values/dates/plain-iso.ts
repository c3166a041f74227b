import { minute, type Written } from './written.js';

const plainIso =
  /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-\d\d(?:[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3,9})?(?:Z|[+-][01]\d:[0-5]\d)?)?$/;

const daysInMonth = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

const twoDigits = (text: string, at: number): number =>
  (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;

/** The fast path for most of what arrives. It leaves all else, and 29 February, to the full reader. */
export function readPlainIso(text: string): Written | undefined {
  if (!plainIso.test(text)) return undefined;
  const month = twoDigits(text, 5) - 1;
  const date = twoDigits(text, 8);
  if (date < 1 || date > daysInMonth[month]!) return undefined;
  const midnight = Date.UTC(twoDigits(text, 0) * 100 + twoDigits(text, 2), month, date);
  if (text.length === 10) return { wall: midnight, hasTime: false, offset: undefined, finer: '' };

  let end = text.length;
  let offset: number | undefined;
  const sign = end >= 25 ? text[end - 6] : undefined;
  if (text[end - 1] === 'Z') {
    offset = 0;
    end -= 1;
  } else if (sign === '+' || sign === '-') {
    offset = (twoDigits(text, end - 5) * 60 + twoDigits(text, end - 2)) * (sign === '-' ? -1 : 1);
    end -= 6;
  }
  const minutes = twoDigits(text, 11) * 60 + twoDigits(text, 14);
  const milliseconds = end > 19 ? twoDigits(text, 20) * 10 + text.charCodeAt(22) - 48 : 0;
  const wall = midnight + minutes * minute + twoDigits(text, 17) * 1000 + milliseconds;
  return { wall, hasTime: true, offset, finer: end > 23 ? text.slice(23, end) : '' };
}
