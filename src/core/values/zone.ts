import { FixedOffsetZone, IANAZone, type Zone } from 'luxon';

export const utc: Zone = FixedOffsetZone.utcInstance;

// Only real zones are kept, each under one spelling, so clients cannot make this grow.
const zones = new Map<string, Zone>();

/** An IANA zone or a fixed offset. Luxon's "local" and "system" are no zones here. */
export function readZone(name: unknown): Zone | undefined {
  if (typeof name !== 'string') return undefined;
  const spelling = name.trim().toLowerCase();
  const offset = /^(?:utc)?([+-](?:0?\d|1[0-4])(?::[0-5]\d)?)$/.exec(spelling)?.[1];
  if (offset) return FixedOffsetZone.parseSpecifier(`utc${offset}`);
  if (spelling === 'utc') return utc;
  if (!zones.has(spelling) && IANAZone.isValidZone(spelling)) {
    zones.set(spelling, IANAZone.create(spelling));
  }
  return zones.get(spelling);
}

const minute = 60_000;
export const day = 86_400_000;

/**
 * The instants at which the zone's clocks show `wall`, earliest first: none in the hour that summer
 * time skips, and two in the hour that it repeats. Luxon would choose by the process's clock.
 */
export function instantsAt(wall: number, zone: Zone): number[] {
  if (zone.isUniversal) return [wall - zone.offset(wall) * minute];
  const offsets = new Set([zone.offset(wall - day), zone.offset(wall + day)]);
  return [...offsets]
    .filter((offset) => zone.offset(wall - offset * minute) === offset)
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
