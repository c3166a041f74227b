import { FixedOffsetZone, IANAZone, type Zone } from 'luxon';
import { day, minute } from './written.js';

export const utc: Zone = FixedOffsetZone.utcInstance;

// Only real zones are kept, each under one spelling, so clients cannot make this grow.
const zones = new Map<string, Zone>();

/** ICU also takes Java's abbreviations for names of zones, and its BST is in Bangladesh. */
export const isAbbreviation = (name: string): boolean =>
  /^[a-z]{3}$/i.test(name) && !/^(?:utc|uct|gmt|[ehm]st|[cemw]et|prc|ro[ck])$/i.test(name);

/** An IANA zone or a fixed offset. Luxon's "local" and "system" are no zones here. */
export function readZone(name: unknown): Zone | undefined {
  if (typeof name !== 'string') return undefined;
  const spelling = name.trim().toLowerCase();
  const [, hours, minutes = '00'] =
    /^(?:utc|gmt)?([+-](?:0?\d|1[0-4]))(?::?([0-5]\d))?$/.exec(spelling) ?? [];
  if (hours) return FixedOffsetZone.parseSpecifier(`utc${hours}:${minutes}`);
  if (spelling === 'utc' || spelling === 'z') return utc;
  if (isAbbreviation(spelling)) return undefined;
  if (!zones.has(spelling) && IANAZone.isValidZone(spelling)) {
    zones.set(spelling, IANAZone.create(spelling));
  }
  return zones.get(spelling);
}

/**
 * The instants at which the zone's clocks show `wall`, earliest first: none in the hour that summer
 * time skips, and two in the hour that it repeats. Luxon would choose by the process's clock.
 */
export function instantsAt(wall: number, zone: Zone): number[] {
  if (zone.isUniversal) return [wall - zone.offset(wall) * minute];
  const offsets = new Set([zone.offset(wall - day), zone.offset(wall + day)]);
  return [...offsets]
    .filter((offset) => zone.offset(Math.round(wall - offset * minute)) === offset)
    .map((offset) => Math.round(wall - offset * minute))
    .sort((a, b) => a - b);
}

/** The first instant of a day, also where the clocks skip its midnight. */
export function startOfDay(midnight: number, zone: Zone): number {
  return instantsAt(midnight, zone)[0] ?? midnight - zone.offset(midnight - day) * minute;
}

/** What the zone's clocks show at an instant, counted as if it were UTC. */
export function wallAt(instant: number, zone: Zone): number {
  return instant + zone.offset(instant) * minute;
}
