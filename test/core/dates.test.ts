import { Settings } from 'luxon';
import { createRegistry, datetime } from 'resolvent';
import { hosts, invalid, malformed } from '../support/hosts.js';

const kyiv = { zone: 'Europe/Kyiv' };
const midnight = '2024-03-05T00:00:00.000Z';
const morning = '2024-03-05T10:20:30.000Z';
const each = (inputs, options, result) => inputs.map((input) => [input, options, result]);

const good = [
  ...each(
    [
      '2024-03-05',
      ' 2024-03-05 ',
      '2024/03/05',
      '2024.3.5',
      '5 March 2024',
      'Mar 5, 2024',
      'march 5th 2024',
    ],
    {},
    midnight,
  ),
  ...each(
    ['05-Mar-2024', 'Tuesday, March 5, 2024', '5\u00a0March\u00a02024', 'Mar 5, 2024, 12:00 AM'],
    {},
    midnight,
  ),
  ...each(
    [
      '2024-03-05T10:20:30',
      '2024-03-05 10:20:30',
      '2024-03-05T12:20:30+02:00',
      '2024-03-05t10:20:30z',
    ],
    {},
    morning,
  ),
  ...each(
    [
      'Tue, 05 Mar 2024 10:20:30 GMT',
      'Tue, 5 Mar 2024 05:20:30 -0500',
      '20240305T102030Z',
      '2024-03-05 12:20:30+02',
    ],
    {},
    morning,
  ),
  ...each(
    [
      'Tue Mar 05 2024 12:20:30 GMT+0200 (Eastern European Standard Time)',
      '2024-03-05 10:20:30 UTC',
    ],
    {},
    morning,
  ),
  ...each([1709634030, '1709634030', new Date(morning)], {}, morning),
  ...each([0, '0'], {}, '1970-01-01T00:00:00.000Z'),
  ['-86400', {}, '1969-12-31T00:00:00.000Z'],
  ['2024-03-05T10:20:30.123456Z', {}, '2024-03-05T10:20:30.123Z'],
  ['0099-01-01', {}, '0099-01-01T00:00:00.000Z'],
  ...each(['13/04/2024', '04/13/2024', '13.04.2024'], {}, '2024-04-13T00:00:00.000Z'),
  ['2024-03-05', kyiv, '2024-03-04T22:00:00.000Z'],
  ['2024-07-05', kyiv, '2024-07-04T21:00:00.000Z'],
  ['2024-03-05', { zone: '-03:30' }, '2024-03-05T03:30:00.000Z'],
  [morning, kyiv, morning],
  ['2024-03-31T04:00', kyiv, '2024-03-31T01:00:00.000Z'],
  // The clocks skipped that midnight, so the day began at one.
  ['2018-11-04', { zone: 'America/Sao_Paulo' }, '2018-11-04T03:00:00.000Z'],
  ['05.03.2024', { format: 'dd.MM.yyyy' }, midnight],
  ['5 March 2024', { format: 'd LLLL yyyy' }, midnight],
  ['2024-03', { format: 'yyyy-MM' }, '2024-03-01T00:00:00.000Z'],
  ...each(['20240305', 20240305], { format: 'yyyyMMdd' }, midnight),
  ['05.03.2024 12:20', { format: 'dd.MM.yyyy HH:mm', ...kyiv }, '2024-03-05T10:20:00.000Z'],
  [
    '05.03.2024 12:20 +05:00',
    { format: 'dd.MM.yyyy HH:mm ZZ', ...kyiv },
    '2024-03-05T07:20:00.000Z',
  ],
  ['20240305', { format: 'unix' }, '1970-08-23T06:18:25.000Z'],
  [1709634030000, { format: 'unix-ms' }, morning],
  ['now', { relative: true }, '2024-03-30T23:30:00.000Z'],
  [' Today ', { relative: true }, '2024-03-30T00:00:00.000Z'],
  ['yesterday', { relative: true }, '2024-03-29T00:00:00.000Z'],
  ['today', { relative: true, ...kyiv }, '2024-03-30T22:00:00.000Z'],
  ['tomorrow', { relative: true, ...kyiv }, '2024-03-31T21:00:00.000Z'],
];

const bad = [
  ...each(
    [
      '2017-21-22',
      '2023-02-30',
      '2023-02-30T10:20:30Z',
      '2024-03-05T24:00:00Z',
      '',
      'soon',
      '10:20',
      '2024-03',
      'March 5',
      '5 Marching 2024',
      '2024-03-05T24:01',
    ],
    {},
    /expected a date/,
  ),
  ...each(
    [new Date(NaN), true, [morning], { getTime: 1 }, NaN, '1e9', '2024-03-05T10:20+25:00'],
    {},
    /expected a date/,
  ),
  ...each(['now', 'today', 'yesterday', 'tomorrow'], {}, /expected a date/),
  ['03/04/2024', {}, /2024-04-03 \(day first\) or 2024-03-04 \(month first\)/],
  ...each(['20240305', 20240305], {}, /the date 2024-03-05 or Unix seconds \(1970-08-23\)/),
  ['2024', {}, /the date 2024-01-01 or Unix seconds/],
  [1709634030000, {}, /Unix seconds .* or milliseconds \(2024-03-05\)/],
  ['Mon, 05 Mar 2024 10:20:30 GMT', {}, /another weekday/],
  ['2024-03-05T10:20', { format: 'yyyy-MM-dd' }, /format yyyy-MM-dd/],
  [morning, { format: 'unix' }, /format unix/],
  ['2024-03-31T03:30', kyiv, /skip that time/],
  ['31.03.2024 03:30', { format: 'dd.MM.yyyy HH:mm', ...kyiv }, /skip that time/],
  ['2023-10-29T03:30', kyiv, /2023-10-29T00:30:00.000Z or 2023-10-29T01:30:00.000Z/],
];

const registry = createRegistry({ clock: () => new Date('2024-03-30T23:30:00Z') });

describe.each(hosts)('dates in %s', (_, host) => {
  it.each(good)('%p with %j is %s', async (at, options, result) => {
    expect(await host.ask(registry, { at: datetime(options) }, { at })).toEqual({
      at: new Date(result),
    });
  });

  it.each(bad)('%p with %j is malformed: %s', async (at, options, words) => {
    const answer = await host.ask(registry, { at: datetime(options) }, { at });
    expect(answer).toEqual(malformed('at'));
    expect(answer.message).toMatch(words);
  });

  it('resolves a bare Date, and reads `from`', async () => {
    const bindings = { since: Date, until: datetime({ from: 'end' }) };
    expect(await host.ask(registry, bindings, { since: '2024-03-05', end: morning })).toEqual({
      since: new Date(midnight),
      until: new Date(morning),
    });
  });

  it("takes the zone from the call, and a wrong one for the client's fault", async () => {
    const ask = (zone) =>
      host.ask(
        registry,
        { at: datetime({ zone: async ({ ctx }) => ctx.zone }) },
        { at: '2024-03-05' },
        { zone },
      );
    expect(await ask('asia/tokyo')).toEqual({ at: new Date('2024-03-04T15:00Z') });
    expect(await ask(undefined)).toEqual({ at: new Date(midnight) });
    for (const zone of ['Mars/Olympus', 'local', 7]) expect(await ask(zone)).toEqual(invalid());
  });
});

it("does not depend on an application's settings of Luxon", async () => {
  const own = {
    defaultZone: 'Asia/Tokyo',
    defaultLocale: 'ar-EG',
    defaultNumberingSystem: 'arab',
    defaultOutputCalendar: 'islamic',
    throwOnInvalid: true,
  };
  const before = Object.fromEntries(Object.keys(own).map((name) => [name, Settings[name]]));
  const run = (at, options) => registry.plan({ at: datetime(options) }).run({ input: { at } });
  Object.assign(Settings, own);
  try {
    for (const [at, options, result] of good)
      expect((await run(at, options)).at.toISOString()).toBe(result);
    for (const [at, options] of bad)
      await expect(run(at, options)).rejects.toEqual(malformed('at'));
  } finally {
    Object.assign(Settings, before);
  }
});
