// English names of time zones, such as "Central European Summer Time", as `Intl` prints them.
import { day, minute } from './written.js';

/** For each name and each of its offsets, the formats of the zones that print it. */
type Printers = Map<string, Map<number, Set<Intl.DateTimeFormat>>>;
let printers: Printers | undefined;

/** A zone's name and its offset at an instant. */
function shownAt(format: Intl.DateTimeFormat, instant: number): [name: string, offset: number] {
  const [, date, hours, minutes, name = ''] =
    /^(\d+)\D+(\d+):(\d+)\s(.*)$/.exec(format.format(instant)) ?? [];
  const days = [0, -1, 1].find((n) => new Date(instant + n * day).getUTCDate() === Number(date));
  const atUtc = new Date(instant);
  const ahead = (days! * 24 + Number(hours) - atUtc.getUTCHours()) * 60;
  return [name.toLowerCase(), ahead + Number(minutes) - atUtc.getUTCMinutes()];
}

const samples = [2021, 2026].flatMap((year) => [Date.UTC(year, 0, 15), Date.UTC(year, 6, 15)]);

function findPrinters(): Printers {
  const found: Printers = new Map();
  const options = { day: 'numeric', hour: '2-digit', minute: '2-digit', hourCycle: 'h23' } as const;
  for (const timeZone of ['UTC', ...Intl.supportedValuesOf('timeZone')]) {
    const format = new Intl.DateTimeFormat('en-US', { ...options, timeZone, timeZoneName: 'long' });
    for (const [name, offset] of samples.map((sample) => shownAt(format, sample))) {
      const byOffset = found.get(name) ?? new Map<number, Set<Intl.DateTimeFormat>>();
      found.set(
        name,
        byOffset.set(offset, (byOffset.get(offset) ?? new Set<Intl.DateTimeFormat>()).add(format)),
      );
    }
  }
  return found;
}

/**
 * The offsets in minutes that a name may stand for. One counts only if some zone had that name and
 * that offset at the time, since names keep while offsets change.
 */
export function offsetsOfLongName(text: string, wall: number): number[] | undefined {
  if (!/ time$/i.test(text)) return undefined;
  const name = text.toLowerCase();
  const offsets = [...((printers ??= findPrinters()).get(name) ?? [])]
    .filter(([offset, formats]) =>
      [...formats].some((format) => {
        const shown = shownAt(format, wall - offset * minute);
        return shown[0] === name && shown[1] === offset;
      }),
    )
    .map(([offset]) => offset);
  return offsets.length > 0 ? offsets : undefined;
}
