/** Hours east of UTC. Where there are several, the first is the one of RFC 2822, if it has the name. */
// prettier-ignore
const hours: Readonly<Record<string, number | readonly number[]>> = {
  Z: 0, UT: 0, UTC: 0, GMT: 0,
  EST: -5, EDT: -4, CST: [-6, 8, -5], CDT: [-5, -4], MST: -7, MDT: -6, PST: [-8, 8], PDT: -7,
  AKST: -9, AKDT: -8, HST: -10, HDT: -9, HAST: -10, HADT: -9,
  AST: [-4, 3], ADT: -3, NST: -3.5, NDT: -2.5,
  BRT: -3, BRST: -2, ART: -3, COT: -5, PET: -5,
  WET: 0, WEST: 1, CET: 1, CEST: 2, MET: 1, MEST: 2, EET: 2, EEST: 3, MSK: 3, TRT: 3,
  BST: [1, 6], IST: [5.5, 1, 2], IDT: 3, GST: [4, -2], SST: [-11, 8],
  WAT: 1, CAT: 2, SAST: 2, EAT: 3,
  PKT: 5, NPT: 5.75, ICT: 7, WIB: 7, WITA: 8, WIT: 9, HKT: 8, SGT: 8, MYT: 8, PHT: 8, JST: 9, KST: 9,
  AWST: 8, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11, CHST: 10, NZST: 12, NZDT: 13,
};

/** The year since which a name has meant only that. For the rest, but for RFC 2822's, it is 1984. */
const since: Readonly<Record<string, number>> = {
  MSK: 2015,
  KST: 2019,
  NPT: 1986,
  ADT: 2008,
  PDT: 1991,
};

const universal = /^(?:Z|UTC?|GMT)$/;
const american = /^[ECMP][SD]T$/;

/** The offsets in minutes that an abbreviation may stand for at that time. */
export function offsetsOfAbbreviation(
  text: string,
  wall: number,
  isAmerican: boolean,
): number[] | undefined {
  const name = text.toUpperCase();
  if (!Object.hasOwn(hours, name)) return undefined;
  const all = [hours[name]!].flat().map((hour) => hour * 60);
  if (universal.test(name) || (isAmerican && american.test(name))) return all.slice(0, 1);
  const firstYear = since[name] ?? (american.test(name) ? 1 : 1984);
  return new Date(wall).getUTCFullYear() >= firstYear ? all : undefined;
}
