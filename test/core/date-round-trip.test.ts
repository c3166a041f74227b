import fc from 'fast-check';
import { DateTime } from 'luxon';
import { createRegistry, datetime, isResolveError } from 'resolvent';
import { runs } from '../support/properties.js';

const zones = [
  ...[
    'UTC',
    'Europe/Paris',
    'Europe/London',
    'Europe/Dublin',
    'Europe/Moscow',
    'Africa/Casablanca',
  ],
  ...['America/New_York', 'America/Chicago', 'America/Los_Angeles', 'America/Havana'],
  ...['America/St_Johns', 'America/Sao_Paulo', 'Asia/Kolkata', 'Asia/Kathmandu', 'Asia/Shanghai'],
  ...['Asia/Jerusalem', 'Asia/Manila', 'Australia/Lord_Howe', 'Pacific/Apia', 'Pacific/Kiritimati'],
];

type Print = (at: DateTime) => string;
const pattern =
  (format: string): Print =>
  (at) =>
    at.toFormat(format);
const intl =
  (locale: string, options: Intl.DateTimeFormatOptions): Print =>
  (at) =>
    at.toLocaleString(options, { locale });

/** The abbreviations of the tz database, where `Intl` has none or others: in winter and in summer. */
const abbreviations = {
  'Europe/Paris': { 60: 'CET', 120: 'CEST' },
  'Europe/London': { 0: 'GMT', 60: 'BST' },
  'Europe/Dublin': { 0: 'GMT', 60: 'IST' },
  'Europe/Moscow': { 180: 'MSK', 240: 'MSK' },
  'America/Havana': { '-300': 'CST', '-240': 'CDT' },
  'Asia/Kolkata': { 330: 'IST' },
  'Asia/Shanghai': { 480: 'CST', 540: 'CDT' },
  'Asia/Jerusalem': { 120: 'IST', 180: 'IDT' },
  'Asia/Manila': { 480: 'PST', 540: 'PDT' },
};
const short = (at: DateTime) => abbreviations[at.zoneName]?.[at.offset] ?? at.offsetNameShort;

/** Forms that have an offset, and so are never refused. */
const exact: Record<string, Print> = {
  'ISO 8601': (at) => at.toISO(),
  'basic ISO 8601': (at) => at.toISO({ format: 'basic' }),
  'an ISO week': (at) => `${at.toISOWeekDate()}T${at.toISOTime()}`,
  'an ordinal day': pattern("yyyy-ooo'T'HH:mm:ssZZ"),
  'RFC 9557': (at) => `${at.toISO()}[${at.zoneName}]`,
  'RFC 2822': (at) => at.toRFC2822(),
  toUTCString: (at) => at.toJSDate().toUTCString(),
  toString: (at) =>
    `${at.toFormat("EEE MMM dd yyyy HH:mm:ss 'GMT'ZZZ")} (${at.setLocale('ja').offsetNameLong})`,
  Python: pattern("yyyy-MM-dd HH:mm:ss'.000000'ZZ"),
  Ruby: pattern('yyyy-MM-dd HH:mm:ss ZZZ'),
  PostgreSQL: pattern('yyyy-MM-dd HH:mm:ssZZ'),
  git: pattern('EEE MMM d HH:mm:ss yyyy ZZZ'),
  "a server's log": pattern('dd/MMM/yyyy:HH:mm:ss ZZZ'),
  ".NET's JSON": (at) => `/Date(${at.toMillis()}${at.toFormat('ZZZ')})/`,
  'a URL with a bare plus': (at) => at.toISO().replace('+', ' '),
};

/** Forms that may have two readings. */
const loose: Record<string, Print> = {
  Go: (at) => `${at.toFormat('yyyy-MM-dd HH:mm:ss ZZZ')} ${short(at)}`,
  Rails: (at) =>
    `${at.toFormat('EEE, dd MMM yyyy HH:mm:ss.SSS')} ${short(at)} ${at.toFormat('ZZ')}`,
  date: (at) => `${at.toFormat('EEE MMM d HH:mm:ss')} ${short(at)} ${at.year}`,
  PHP: pattern('yyyy-MM-dd HH:mm:ss z'),
  '.NET': pattern('M/d/yyyy h:mm:ss a ZZ'),
  'Unix seconds': (at) => String(at.toSeconds()),
  ...Object.fromEntries(
    ['en-US', 'en-GB', 'en-CA', 'en-IN'].flatMap((locale) => [
      [`Intl in ${locale}, in full`, intl(locale, { dateStyle: 'full', timeStyle: 'full' })],
      [`Intl in ${locale}, long`, intl(locale, { dateStyle: 'long', timeStyle: 'long' })],
    ]),
  ),
};

/** Forms that have no zone, or a `format`. They are read in the zone that they were printed in. */
const local: [string, Print, string?][] = [
  ['ISO 8601', pattern("yyyy-MM-dd'T'HH:mm:ss")],
  ['asctime', pattern('EEE MMM d HH:mm:ss yyyy')],
  ['toLocaleString in en-US', intl('en-US', DateTime.DATETIME_SHORT_WITH_SECONDS)],
  ['toLocaleString in en-GB', intl('en-GB', DateTime.DATETIME_SHORT_WITH_SECONDS)],
  ...['dd.MM.yyyy HH:mm:ss', 'M/d/yyyy h:mm:ss a z', 'yyyyMMddHHmmssZZZ'].map(
    (format): [string, Print, string] => [`the format ${format}`, pattern(format), format],
  ),
];

const seconds = fc.oneof(
  fc.integer({ min: 0, max: 2 ** 31 - 1 }).chain((n) => fc.constant((n * 7919) % 2 ** 31)),
  // Hours around the changes of 2024 in Europe and in America.
  fc
    .tuple(
      fc.constantFrom(1710054000, 1711846800, 1729990800, 1730613600),
      fc.integer({ min: -7200, max: 7200 }),
    )
    .map(([change, more]) => change + more),
);
const moments = fc
  .tuple(seconds, fc.constantFrom(...zones))
  .map(([count, zone]) => DateTime.fromSeconds(count, { zone, locale: 'en-US' }));

const registry = createRegistry();

/** The share of the texts that were read. A wrong reading fails the test. */
async function shareRead(print: Print, isLocal = false, format?: string): Promise<number> {
  const plan = registry.plan({ at: datetime({ format, zone: ({ ctx }) => ctx.zone }) });
  let [read, all] = [0, 0];
  await fc.assert(
    fc.asyncProperty(moments, async (at) => {
      const text = print(at);
      all++;
      const call = { input: { at: text }, ctx: { zone: isLocal ? at.zoneName : 'UTC' } };
      const answer = await plan.run(call).catch((error) => error);
      if (isResolveError(answer)) return;
      read++;
      expect([text, answer.at]).toEqual([text, at.toJSDate()]);
    }),
    runs(150),
  );
  return read / all;
}

describe('any instant in any zone', () => {
  it.each(Object.entries(exact))('reads back from %s', async (_, print) => {
    expect(await shareRead(print)).toBe(1);
  });

  it.each(Object.entries(loose))('reads back from %s, or is refused', async (_, print) => {
    expect(await shareRead(print)).toBeGreaterThan(0.4);
  });

  it.each(local)('reads back in its zone from %s, or is refused', async (...row) => {
    expect(await shareRead(row[1], true, row[2])).toBeGreaterThan(0.4);
  });
});
