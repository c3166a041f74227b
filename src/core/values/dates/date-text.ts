import { Malformed } from '../malformed.js';
import { readBare } from './date-forms.js';
import { readPlainIso } from './plain-iso.js';
import { isInRange, notADate, outOfRange, type Written } from './written.js';
import { inZone, unknownZone } from './zone-text.js';
import { readZone } from './zone.js';

/** Reads the ways that people and programs write a date, and refuses those with two readings. */
export function readDateText(given: string): Written | Malformed {
  const plain = readPlainIso(given);
  if (plain) return plain;
  const text = given.replace(/\s+/g, ' ').replaceAll('\u2212', '-');
  const written =
    readCount(text) ?? (text.endsWith(']') ? readSuffixed(text) : readCommented(text));
  return written instanceof Malformed || isInRange(written.wall) ? written : outOfRange;
}

/** .NET's `/Date(…)/`, and git's and GNU's Unix seconds. An offset there does not move the instant. */
function readCount(text: string): Written | undefined {
  const [, milliseconds, at, beforeOffset] =
    /^(?:\/Date\((-?\d+)(?:[+-]\d{4})?\)\/|@(-?\d+)(?: [+-]\d{4})?|(\d{9,10}) [+-]\d{4})$/.exec(
      text,
    ) ?? [];
  const wall = milliseconds ? Number(milliseconds) : Number(at ?? beforeOffset) * 1000;
  return Number.isNaN(wall) ? undefined : { wall, hasTime: true, offset: 0 };
}

/** RFC 9557. The date before a calendar's tag is still ISO 8601's. */
function readSuffixed(text: string): Written | Malformed {
  const [, start, name] =
    /^([^[]+)(?:\[!?([^\]=]+)\])?(?:\[!?u-ca=[a-z\d-]+\])?$/i.exec(text) ?? [];
  const written = start === undefined ? notADate : readBare(start.trimEnd());
  if (written instanceof Malformed || name === undefined) return written;
  const zone = readZone(name);
  if (!zone) return unknownZone(name);
  if (written.zone ?? written.choices) return notADate;
  // "Z" gives the instant, and says nothing of the zone's offset.
  if (/(?:z|-00:00)$/i.test(start!) || !isInRange(written.wall)) return written;
  const placed = inZone(zone, written.offset, written.wall);
  return placed instanceof Malformed ? placed : { ...written, ...placed };
}

// RFC 2822 lets comments nest. Go adds the reading of a clock that only its process knows.
const comments = /\((?:[^()\\]|\\.|\([^()]*\))*\)| m=[+-]\d+\.\d+$/g;

/** A comment is passed over only beside an offset. Elsewhere it has to be the zone. */
function readCommented(text: string): Written | Malformed {
  if (!/[(=]/.test(text)) return readBare(text);
  const written = readBare(
    text.replace(comments, ' ').replace(/ +/g, ' ').replace(' ,', ',').trim(),
  );
  if (written instanceof Malformed || written.offset !== undefined) return written;
  const [, start, name] = /^([^(]+)\((\p{L}[^()]*|[+-][\d:]+)\)$/u.exec(text) ?? [];
  if (start === undefined || /^[ap]\.?m\.?$/i.test(name!)) return notADate;
  return readBare(`${start.trimEnd()} ${name}`);
}
