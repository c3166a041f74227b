import { IncomingMessage } from 'node:http';
import { Socket } from 'node:net';
import * as r from 'resolvent';
import { z } from 'zod';
import {
  absent,
  anonymous,
  forbidden,
  hosts,
  internal,
  invalid,
  malformed,
} from '../support/hosts.js';

const registry = r.createRegistry();
const uuid = '3f2b8c1e-9d4a-4e6f-8b7c-1a2b3c4d5e6f';
const ulid = '01HQZX3Y4K5M6N7P8Q9R0S1T2V';

enum Level {
  Low,
  High,
}
enum Status {
  Draft = 'draft',
  Live = 'live',
}

describe.each(hosts)('in %s', (_, host) => {
  const one = async (binding, x, ctx?, on = registry) => {
    const answer = await host.ask(on, { x: binding }, { x }, ctx);
    return 'x' in answer ? answer.x : answer;
  };

  describe('uid', () => {
    it.each([
      uuid.toUpperCase(),
      `{${uuid}}`,
      `urn:uuid:${uuid}`,
      uuid.replaceAll('-', ''),
      ` ${uuid}\n`,
    ])('makes %j canonical', async (text) => {
      expect(await one(r.uid({ kind: 'uuid', version: 4 }), text)).toBe(uuid);
      expect(await one(r.uid(), text)).toBe(uuid);
    });

    it('gives a ULID in upper case', async () => {
      expect(await one(r.uid({ kind: 'ulid' }), ulid.toLowerCase())).toBe(ulid);
      expect(await one(r.uid(), ulid)).toBe(ulid);
    });

    it.each([
      [{ kind: 'uuid', version: 4 }, 'c232ab00-9414-11ec-b3c8-9f6bdeced846'],
      [{ version: 4 }, ulid],
      [{ kind: 'uuid' }, ulid],
      [{ kind: 'ulid' }, uuid],
      [{}, `8${ulid.slice(1)}`],
      [{}, `${ulid.slice(0, -1)}U`],
      [{}, `${ulid.slice(0, -1)}ſ`],
      [{}, 'sixteen-letters!'],
      [{}, `{${uuid}`],
      [{}, uuid.replace('-', '')],
      [{}, [uuid]],
    ])('with %j refuses %j', async (options, text) => {
      expect(await one(r.uid(options as never), text)).toEqual(malformed('x'));
    });
  });

  describe('enumValue', () => {
    it('gives a member of a numeric enum, a string enum or an array', async () => {
      for (const given of ['1', 1, ' 1 '])
        expect(await one(r.enumValue(Level), given)).toBe(Level.High);
      expect(await one(r.enumValue(Level), '0')).toBe(Level.Low);
      expect(await one(r.enumValue(Status), 'live')).toBe(Status.Live);
      expect(await one(r.enumValue(['asc', 10]), '10')).toBe(10);
    });

    it.each(['constructor', '__proto__', 2, 'High', '', true])(
      'refuses %j, and lists the members',
      async (given) => {
        const answer = await one(r.enumValue(Level), given);
        expect(answer).toEqual(malformed('x'));
        expect(answer.message).toContain('0 (Low), 1 (High)');
      },
    );
  });

  describe('value', () => {
    it("gives the input as it is, or the schema's output", async () => {
      expect(await one(r.value(), false)).toBe(false);
      expect(await one(r.value(z.coerce.number()), '12')).toBe(12);
      expect(await one(r.value(z.string().refine(async (text) => text === 'ok')), 'ok')).toBe('ok');
    });

    it('takes any Standard Schema', async () => {
      const validate = (value) =>
        value === 'a'
          ? { value: 'A' }
          : { issues: [{ message: 'Not a', path: [{ key: 'first' }] }] };
      const schema = { '~standard': { version: 1, vendor: 'own', validate } } as const;
      expect(await one(r.value(schema), 'a')).toBe('A');
      expect(await one(r.value(schema), 'b')).toMatchObject({
        inputs: ['x.first'],
        issues: [{ path: ['first'], message: 'Not a' }],
      });
    });

    it('is required, unless the schema takes an absent value', async () => {
      expect(await one(r.value(), undefined)).toEqual(absent('x'));
      expect(await one(r.value(z.number()), null)).toEqual(absent('x'));
      expect(await one(r.value(z.number().default(5)), undefined)).toBe(5);
    });

    it("refuses with the schema's words", async () => {
      const answer = await one(r.value(z.number().min(3)), 1);
      expect(answer).toEqual(invalid('x'));
      expect(answer.message).toContain('>=3');
    });
  });

  describe('payload', () => {
    const order = z.object({
      name: z.string().trim(),
      lines: z.array(z.object({ count: z.number() })),
    });

    it('validates the whole input', async () => {
      const bindings = { order: r.payload(order) };
      expect(await host.ask(registry, bindings, { name: ' Ada ', lines: [] })).toEqual({
        order: { name: 'Ada', lines: [] },
      });
      const answer = await host.ask(registry, bindings, { lines: [{ count: 1 }, { count: 'x' }] });
      expect(answer).toEqual(invalid('name', 'lines.1.count'));
      expect(answer.issues.map(({ path }) => path)).toEqual([['name'], ['lines', 1, 'count']]);
    });

    it('parses a text first, with or without a byte-order mark', async () => {
      const binding = r.payload(order, { from: 'x', parse: JSON.parse });
      for (const mark of ['', '\uFEFF'])
        expect(await one(binding, `${mark}{"name":"Bo","lines":[]}`)).toEqual({
          name: 'Bo',
          lines: [],
        });
      expect(await one(binding, '{"name":1,"lines":[]}')).toEqual(invalid('x.name'));
      expect(await one(binding, '{"name')).toMatchObject({
        reason: 'invalid',
        message: expect.stringMatching(/^The input "x" could not be parsed: .* at position 6/),
      });
      expect(await one(binding, { name: 'Bo' })).toEqual(invalid('x'));
      const parse = () =>
        Promise.reject(new r.ResolveError({ reason: 'invalid', message: 'Not XML.' }));
      expect(await one(r.payload(order, { from: 'x', parse }), '')).toMatchObject({
        message: 'Not XML.',
        inputs: ['x'],
      });
    });
  });

  describe('parts of the context', () => {
    class User {}
    class Robot {}
    const user = new User();
    const req = { headers: {} };
    const all = {
      me: r.currentUser(User),
      token: r.authToken(),
      session: r.session(),
      request: r.request(),
    };

    it('come from ctx.user, .token, .session and .req or .request', async () => {
      const values = { me: user, token: 't', session: { a: 1 }, request: req };
      expect(
        await host.ask(registry, all, {}, { user, token: 't', session: { a: 1 }, req }),
      ).toEqual(values);
      expect(await one(r.request(), undefined, { request: req })).toBe(req);
    });

    it("come from the registry's accessors instead", async () => {
      const accessors = {
        user: async ({ ctx }) => ctx.auth.who,
        token: () => 't2',
        session: () => 's2',
        request: ({ ctx }) => ctx.http,
      };
      const answer = await host.ask(
        r.createRegistry({ accessors }),
        all,
        {},
        { user: new User(), auth: { who: user }, http: req },
      );
      expect(answer).toEqual({ me: user, token: 't2', session: 's2', request: req });
      expect(answer.me).toBe(user);
    });

    it('are UNAUTHORIZED when nobody is signed in, unless optional', async () => {
      for (const binding of [r.currentUser(), r.authToken(), r.session()]) {
        expect(await one(binding, undefined, {})).toEqual(anonymous());
        expect(await one(r.optional(binding), undefined, {})).toBeUndefined();
      }
      expect(await one(r.optional(r.currentUser()), undefined, { user: null })).toBeNull();
      expect(await one(r.optional(r.currentUser()), undefined, { user })).toBe(user);
      expect(await one(r.withDefault(r.currentUser(), 'guest'), undefined, { user: null })).toBe(
        'guest',
      );
    });

    it('are never taken from the input', async () => {
      expect(await host.ask(registry, { user: r.currentUser() }, { user: { id: 1 } }, {})).toEqual(
        anonymous(),
      );
    });

    it('refuse a user of another class', async () => {
      expect(await one(r.currentUser(User), undefined, { user: new Robot() })).toEqual(forbidden());
      expect(await one(r.currentUser(User), undefined, { user: { sub: 1 } })).toEqual({ sub: 1 });
    });
  });

  describe('service and custom', () => {
    class Mailer {}

    it('gives an instance from any container that has `get`', async () => {
      const mailer = new Mailer();
      const withServices = r.createRegistry({ services: new Map([[Mailer, mailer]]) });
      expect(await one(r.service(Mailer), undefined, {}, withServices)).toBe(mailer);
      expect(await one(r.service('secret'), undefined, {}, withServices)).toEqual(
        internal(/container has no secret/),
      );
    });

    it('gives what the function gives, null included', async () => {
      expect(
        await one(
          r.custom(async ({ input, ctx }) => input.x + ctx.more),
          1,
          { more: 2 },
        ),
      ).toBe(3);
      expect(
        await one(
          r.custom(() => null),
          1,
        ),
      ).toBeNull();
    });

    it('passes a bug in a callback through as an internal error', async () => {
      expect(
        await one(
          r.custom(({ ctx }) => ctx.nothing.here),
          1,
        ),
      ).toMatchObject({ code: 'INTERNAL', error: expect.any(TypeError) });
    });
  });

  const url = '/api?y=2024&tag=a&tag=b%20c&ids=1,2';
  const headers = { 'x-tenant': 'acme', cookie: 'theme=dark; sid=a%20b; bad=%zz' };
  describe.each([
    ["Node's request", { req: Object.assign(new IncomingMessage(new Socket()), { url, headers }) }],
    ['a Fetch Request', { request: new Request(`http://localhost${url}`, { headers }) }],
  ])('sources on %s', (_, ctx) => {
    const read = (from) => one(r.value(undefined, { from }), 'from the input', ctx);

    it('reads a header, a cookie and a query parameter', async () => {
      expect(await read(r.header('X-Tenant'))).toBe('acme');
      expect(await read(r.cookie('sid'))).toBe('a b');
      expect(await read(r.cookie('bad'))).toBe('%zz');
      expect(await read(r.queryParam('y'))).toBe('2024');
      expect(await one(r.datetime({ from: r.queryParam('y'), format: 'yyyy' }), 1, ctx)).toEqual(
        new Date('2024-01-01'),
      );
    });

    it('finds nothing on a prototype', async () => {
      for (const source of [r.header, r.cookie, r.queryParam])
        expect(await read(source('constructor'))).toEqual(absent('constructor'));
    });

    it('reads a list, and never picks one of several values', async () => {
      expect(await one(r.list(r.value(), { from: r.queryParam('tag') }), 1, ctx)).toEqual([
        'a',
        'b c',
      ]);
      expect(await one(r.list(r.value(), { from: r.queryParam('ids') }), 1, ctx)).toEqual([
        '1',
        '2',
      ]);
      expect(await one(r.enumValue(['a'], { from: r.queryParam('tag') }), 1, ctx)).toEqual(
        malformed('tag'),
      );
    });

    it('keeps the value of a cookie out of its message', async () => {
      expect((await one(r.uid({ from: r.cookie('theme') }), 1, ctx)).message).toBe(
        'Uid not found for the cookie theme: expected a UUID or a ULID.',
      );
    });
  });

  it('reads a dotted path', async () => {
    const binding = r.uid({ from: 'x.inner.id' });
    expect(await one(binding, { inner: { id: uuid } })).toBe(uuid);
    for (const given of [{ inner: null }, { inner: 'text' }, {}])
      expect(await one(binding, given)).toEqual(absent('x.inner.id'));
  });
});
