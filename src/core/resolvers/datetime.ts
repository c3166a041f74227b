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
import { hasYear } from '../values/date-text.js';
import { instantReader } from '../values/instant.js';
import { Malformed } from '../values/malformed.js';
import { day, readZone, startOfDay, utc, wallAt } from '../values/zone.js';

/** What `datetime` takes. */
export interface DatetimeOptions<From = Source, Ctx = Untyped, Input = Untyped> {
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
  prepare({ options: { format, zone = 'UTC', relative } }, planner) {
    planner.allowOptions('format', 'zone', 'relative');
    if (format !== undefined && format !== 'unix' && format !== 'unix-ms' && !hasYear(format)) {
      throw planner.fault(
        `the format "${format}" has no year, so the clock would supply one. Add "yyyy".`,
      );
    }
    const fixedZone = typeof zone === 'function' ? utc : readZone(zone);
    if (!fixedZone) {
      throw planner.fault(
        `"${String(zone)}" is not a time zone. Write one like "Europe/Kyiv" or "+02:00".`,
      );
    }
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
              throw refusal('malformed', 'Date', [input], frame, date.cause);
            return date;
          },
        );
      },
    };
  },
};

/** A call's zone often comes from its client, so a wrong one is the client's fault. */
function callZone(name: unknown): Zone {
  const zone = name == null ? utc : readZone(name);
  if (zone) return zone;
  throw new ResolveError({ reason: 'invalid', message: `There is no time zone ${echo(name)}.` });
}
