import {
  createRegistry,
  currentUser,
  custom,
  datetime,
  enumValue,
  optional,
  uid,
  value,
} from 'resolvent';
import { compare, printTable } from './measure.js';

const input = {
  at: '2024-03-05T10:20:30Z',
  day: '2024-03-05',
  browser: 'Tue Mar 05 2024 11:20:30 GMT+0100 (Central European Standard Time)',
  id: '3f2b8c1e-9d4a-4e6f-8b7c-1a2b3c4d5e6f',
  order: 'desc',
  word: 'w',
};
const ctx = { user: { id: 1 } };
const single = {
  value: { word: value() },
  enumValue: { order: enumValue(['asc', 'desc']) },
  uid: { id: uid() },
  datetime: { at: datetime() },
  currentUser: { me: currentUser() },
  custom: { own: custom(({ ctx }) => ctx.user.id) },
  'optional, absent': { page: optional(value()) },
};

export async function overhead(): Promise<void> {
  const registry = createRegistry();
  const plans = {
    ...single,
    'all seven in one plan': Object.assign({}, ...Object.values(single)),
    'datetime, a day': { day: datetime() },
    "datetime, a browser's text": { browser: datetime() },
  };
  const arms = Object.entries(plans).map(([name, bindings]) => {
    const plan = registry.plan(bindings);
    return [name, () => plan.run({ input, ctx })];
  });
  const times = await compare({ empty: async () => {}, ...Object.fromEntries(arms) }, 21);
  printTable(
    'A plan with no database, beyond an empty async function',
    ['Plan', 'µs a binding'],
    Object.entries(plans).map(([name, bindings]) => [
      name,
      ((times[name] - times.empty) / Object.keys(bindings).length).toFixed(2),
    ]),
  );
}
