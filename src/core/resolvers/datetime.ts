import type { Zone } from 'luxon';
import type { Call, Untyped } from '../base/call.js';
import { ResolveError } from '../base/errors.js';
import { andThen, type Eventually } from '../base/eventually.js';
import { echo } from '../base/text.js';
import { createBinding, declaresOne, type Binding } from '../contracts/binding.js';
import type { Source } from '../contracts/source.js';
import type { Resolver } from '../extension/resolver.js';
import { refusal } from '../input/refusals.js';
import type { DateInput, Fixed, ReadsValue } from '../types/reads.js';
import { formatFault } from '../values/dates/format-fault.js';
import { instantReader } from '../values/dates/instant.js';
import { day } from '../values/dates/written.js';
import { isAbbreviation, readZone, startOfDay, utc, wallAt } from '../values/dates/zone.js';
import { Malformed } from '../values/malformed.js';
import { ownMessage, type MessageOption } from './own-message.js';

/** What `datetime` takes. */
export interface DatetimeOptions<
  From = Source,
  Ctx = Untyped,
  Input = Untyped,
> extends MessageOption<Ctx, Input> {
  readonly from?: From;
  /** A Luxon pattern that has a year, or `'unix'`, or `'unix-ms'`. It is then the only form taken. */
  readonly format?: string;
  /** The IANA zone or the offset of a date that has none of its own. The default is UTC. */
  readonly zone?: string | ((call: Call<Ctx, Input>) => Eventually<string | null | undefined>);
  /** Also takes `now`, `today`, `yesterday` and `tomorrow`, by the registry's clock. */
  readonly relative?: boolean;
}

/**
 * A `Date`, from ISO 8601, Unix seconds or a date as people write it. A value with two readings is
 * refused, and no result depends on the process's time zone or locale.
 *
 * @example
 * resolve({ since: datetime({ format: 'dd.MM.yyyy', zone: 'Europe/Kyiv' }) })
 */
export function datetime<
  const From extends Source | undefined = undefined,
  Ctx = Untyped,
  Input = Untyped,
>(
  options?: DatetimeOptions<From, Ctx, Input>,
): Binding<Date, ReadsValue<Fixed<From>, DateInput>, Ctx, Input> {
  return createBinding('datetime', {
    from: options?.from,
    options,
    declares: declaresOne({ kind: 'text' }),
  });
}

const daysAhead = new Map([
  ['yesterday', -1],
  ['today', 0],
  ['tomorrow', 1],
]);

export const datetimeResolver: Resolver<Untyped, DatetimeOptions> = {
  name: 'datetime',
  priority: -10,
  supports: ({ type }) => type === Date,
  prepare({ options }, planner) {
    const { format, zone = 'UTC', relative } = options;
    planner.allowOptions('format', 'zone', 'relative', 'message');
    const mistake = formatFault(format);
    if (mistake) throw planner.fault(mistake);
    const fixedZone = typeof zone === 'function' ? utc : readZone(zone);
    if (!fixedZone) throw planner.fault(zoneFault(String(zone)));
    const reword = ownMessage(options, planner);
    const input = planner.input();
    const read = instantReader(format);

    function readRelative(value: unknown, at: Zone): Date | undefined {
      const word = typeof value === 'string' ? value.trim().toLowerCase() : '';
      if (word === 'now') return new Date(planner.settings.clock());
      const days = daysAhead.get(word);
      if (days === undefined) return undefined;
      const today = Math.floor(wallAt(+planner.settings.clock(), at) / day);
      return new Date(startOfDay((today + days) * day, at));
    }

    return {
      inputs: [input],
      run(frame) {
        const value = input.requireKey(frame);
        return andThen(
          typeof zone === 'function' ? andThen(zone(frame.call), callZone) : fixedZone,
          (at) => {
            const date = (relative ? readRelative(value, at) : undefined) ?? read(value, at);
            if (date instanceof Malformed)
              throw reword(refusal('malformed', 'Date', [input], frame, date.cause), frame);
            return date;
          },
        );
      },
    };
  },
};

function zoneFault(name: string): string {
  const isShort = isAbbreviation(name) || /^[A-Z]{3}T$/.test(name);
  const what = isShort ? "an abbreviation, and no zone's IANA name" : 'not a time zone';
  return `"${name}" is ${what}. Write one like "Europe/Kyiv" or "+02:00".`;
}

/** A call's zone often comes from its client, so a wrong one is the client's fault. */
function callZone(name: unknown): Zone {
  const zone = name == null ? utc : readZone(name);
  if (zone) return zone;
  throw new ResolveError({ reason: 'invalid', message: `There is no time zone ${echo(name)}.` });
}
