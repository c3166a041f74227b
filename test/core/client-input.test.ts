import { inspect } from 'node:util';
import { initTRPC } from '@trpc/server';
import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
import qs from 'qs';
import * as r from 'resolvent';
import { createResolve } from 'resolvent/trpc';
import { z } from 'zod';
import { z as z3 } from 'zod-3';
import { Post, row, Seat, useBlog, User } from '../support/blog.js';
import { absent, invalid, malformed, missing, overLimit } from '../support/hosts.js';

const db = useBlog('sqlite');

/** The value of the binding `x`, or the error. */
const run = (x, call, options?) =>
  db
    .registry(options)
    .plan({ x })
    .run(call)
    .then(
      (values) => values.x,
      (error) => error,
    );
const all = (bindings, input) =>
  db
    .registry()
    .plan(bindings)
    .run({ input })
    .catch((error) => error);
const withQuery = (x, query: string) =>
  run(x, { ctx: { req: { headers: {}, url: `/?${query}` } } });
const schemaOf = (validate) => ({ '~standard': { version: 1, vendor: 'own', validate } }) as const;

function formData(query: string): FormData {
  const form = new FormData();
  for (const [name, value] of new URLSearchParams(query)) form.append(name, value);
  return form;
}

describe.each([
  ['FormData', formData, FormData],
  ['URLSearchParams', (query: string) => new URLSearchParams(query), URLSearchParams],
])('an input that is %s', (_, toForm: (query: string) => FormData, Form) => {
  it('is read as an object', async () => {
    const bindings = { post: r.optional(Post) };
    expect(await all(bindings, toForm('postId=2'))).toEqual({ post: row(2) });
    expect(await all(bindings, toForm('postId='))).toEqual({ post: null });
    expect(await all(bindings, toForm('postId=1&postId=2'))).toEqual(malformed('postId'));
    expect(await all({ post: Post }, toForm('slug=third'))).toEqual({ post: row(3) });
    expect(await all({ seat: Seat }, toForm('line=1&letter=b'))).toMatchObject({
      seat: { guest: 'Bo' },
    });
  });

  it('has lists, of repeated fields or of one', async () => {
    const bindings = { posts: r.list(Post), tags: r.list(r.value()) };
    expect(await all(bindings, toForm('postIds=2&postIds=1&tags=Doe, J'))).toEqual({
      posts: [row(2), row(1)],
      tags: ['Doe, J'],
    });
  });

  it.each([
    'lines[0][postId]=2&lines[0][n]=3&lines[1][postId]=1&lines[1][n]=',
    'lines[][postId]=2&lines[][n]=3&lines[][postId]=1',
    'lines[1].postId=1&lines.0.postId=2&lines[0].n=3',
  ])('nests as %s', async (query) => {
    const lines = r.list(r.shape({ post: Post, n: r.withDefault(r.value(z.coerce.number()), 1) }));
    expect(await all({ lines }, toForm(query))).toEqual({
      lines: [
        { post: row(2), n: 3 },
        { post: row(1), n: 1 },
      ],
    });
  });

  it('reaches no prototype, and keeps numbers that are no indices', async () => {
    const deep = `d${'[a]'.repeat(10_000)}`;
    const input = toForm(`__proto__[a]=1&constructor[prototype][a]=1&q[17]=2&${deep}=3`);
    expect(await run(r.payload(z.record(z.string(), z.any())), { input })).toEqual({
      constructor: { prototype: { a: '1' } },
      q: { 17: '2' },
      [deep]: '3',
    });
    expect({}).not.toHaveProperty('a');
  });

  it('gives its fields to a schema of an object, even one whose fields are all optional', async () => {
    const input = toForm('n=7&sort=up');
    for (const zod of [z, z3 as never as typeof z]) {
      const schema = zod.object({ n: zod.coerce.number().max(9).optional() });
      expect(await run(r.payload(schema), { input })).toEqual({ n: 7 });
      expect(await run(r.payload(schema), { input: toForm('n=10') })).toEqual(invalid('n'));
      expect(await run(r.payload(zod.object({ sort: zod.string() })), { input })).toEqual({
        sort: 'up',
      });
      expect(await run(r.payload(zod.object({ a: zod.string() })), { input })).toEqual(
        invalid('a'),
      );
    }
  });

  it('gives all its fields to a schema that keeps unknown ones', async () => {
    for (const schema of [z.looseObject({}), z.record(z.string(), z.string())])
      expect(await run(r.payload(schema), { input: toForm('page=2') })).toEqual({ page: '2' });
  });

  it('is given itself to a schema or a callback that expects it', async () => {
    const input = toForm('n=7&get=1');
    for (const binding of [
      r.payload(z.instanceof(Form)),
      r.payload(z.any()),
      r.value(z.custom(), { from: r.wholeInput() }),
      r.value(undefined, { from: r.wholeInput() }),
      r.custom((call) => call.input),
    ])
      expect(await run(binding, { input })).toBe(input);
    const reading = z.custom<FormData>().transform((form) => form.get('n'));
    expect(await run(r.payload(reading), { input })).toBe('7');
    const picky = z.instanceof(Form).refine((form: FormData) => form.has('a'), 'No a');
    expect((await run(r.payload(picky), { input })).message).toContain('No a');
  });
});

it('reads a form with a file that is posted to tRPC', async () => {
  const t = initTRPC.create();
  const bindings = { post: r.optional(Post), file: r.value(), none: r.optional(r.value()) };
  const upload = t.procedure
    .input(z.instanceof(FormData))
    .use(createResolve(db.registry())(bindings))
    .mutation(async ({ ctx }) => [ctx.post.id, await (ctx.file as File).text(), ctx.none]);
  const part = (name: string, text: string) =>
    `--b\r\nContent-Disposition: form-data; ${name}\r\n\r\n${text}\r\n`;
  const req = new Request('http://localhost/upload', {
    method: 'POST',
    headers: { 'content-type': 'multipart/form-data; boundary=b' },
    body: `${part('name="postId"', '2')}${part('name="file"; filename="a"', 'A')}${part('name="none"; filename=""', '')}--b--\r\n`,
  });
  const response = await fetchRequestHandler({ endpoint: '', req, router: t.router({ upload }) });
  expect(await response.json()).toEqual({ result: { data: [2, 'A', null] } });
});

describe('a list in a query string', () => {
  const from = r.queryParam('ids');
  const posts = r.list(Post, { from });

  it.each([
    ...(['indices', 'brackets', 'repeat', 'comma'] as const).map((arrayFormat) =>
      qs.stringify({ ids: [1, 2, 5] }, { arrayFormat }),
    ),
    'ids=1,2&ids=5',
    'ids[]=1,2&ids[]=5',
    'ids[0]=1&ids[7]=5&ids[3]=2',
    'ids=1,+2,5&idsOf=3&ids[by]=3',
  ])('is read from %s, in one statement', async (query) => {
    expect(await withQuery(posts, query)).toEqual([row(1), row(2), row(5)]);
    expect(db.statements).toHaveLength(1);
  });

  it('names the parameter as the client knows it', async () => {
    const error = await withQuery(posts, 'ids=1,2&ids=99');
    expect(error).toEqual(missing('ids.2'));
    expect(error.message).toBe('Post not found for ids.2 "99".');
    const input = { x: {} };
    const ctx = { req: { headers: {}, url: '/?ids=99' } };
    expect(await run(r.shape({ posts }), { input, ctx })).toEqual(missing('ids.0'));
  });

  it('keeps the commas in texts that are repeated, or that have no separator', async () => {
    const texts = (options = {}) => r.list(r.value(), { from, ...options });
    expect(await withQuery(texts(), 'ids=Doe%2C%20J')).toEqual(['Doe', 'J']);
    expect(await withQuery(texts({ separator: false }), 'ids=Doe%2C%20J')).toEqual(['Doe, J']);
    expect(await withQuery(texts(), 'ids=Doe,J&ids=Roe')).toEqual(['Doe,J', 'Roe']);
    expect(await withQuery(texts({ separator: ',' }), 'ids=Doe,J&ids=Roe')).toEqual([
      'Doe',
      'J',
      'Roe',
    ]);
    expect(await withQuery(texts({ separator: '|' }), 'ids=a,b|c')).toEqual(['a,b', 'c']);
    expect(await withQuery(texts({ separator: ' ' }), 'ids=a%20b')).toEqual(['a', 'b']);
    expect(await withQuery(texts({ separator: false }), 'ids=')).toEqual([]);
    expect(await withQuery(texts({ separator: '' }), 'ids=')).toBeInstanceOf(r.ConfigurationError);
  });

  it('counts its items after they are split', async () => {
    expect(await withQuery(r.list(Post, { from, max: 2 }), 'ids=1,2&ids=5')).toEqual(
      overLimit('ids'),
    );
    expect(db.statements).toEqual([]);
  });

  it('has a text of the input split only when it is told to', async () => {
    const input = { x: '2,1' };
    expect(await run(r.list(Post), { input })).toEqual(invalid('x'));
    expect(await run(r.list(Post, { separator: ',' }), { input })).toEqual([row(2), row(1)]);
  });

  it('may be inside an object, as OpenAPI writes one', async () => {
    const filter = r.shape({ author: User, posts: r.list(Post) }, { from: r.queryParam('f') });
    expect(await withQuery(filter, 'f[authorId]=2&f[postIds]=1')).toEqual({
      author: row(2),
      posts: [row(1)],
    });
    expect(await withQuery(r.value(undefined, { from: r.queryParam('f[a]') }), 'f[a]=1')).toBe('1');
  });
});

it('takes a blank parameter for one that was left out, unless it is a value', async () => {
  const from = r.queryParam('n');
  const number = r.withDefault(r.value(z.coerce.number(), { from }), 20);
  expect([await withQuery(number, 'n='), await withQuery(number, 'n=0')]).toEqual([20, 0]);
  expect(await withQuery(r.withDefault(r.datetime({ from }), 'never'), 'n=')).toBe('never');
  expect(await withQuery(r.value(z.coerce.number().default(20), { from }), 'n=')).toBe(20);
  expect(await withQuery(r.withDefault(r.value(z.string(), { from }), 'all'), 'n=')).toBe('');
  expect(await withQuery(r.value(z.coerce.string(), { from }), '')).toEqual(absent('n'));
});

describe('a list of entities', () => {
  it.each([
    ['posts', 'postIds'],
    ['stories', 'storyIds'],
    ['movies', 'movieIds'],
    ['addresses', 'addressIds'],
    ['news', 'newsIds'],
  ])('that is called %s reads %s', async (name, input) => {
    expect(await all({ [name]: r.list(Post) }, { [input]: [1] })).toEqual({ [name]: [row(1)] });
    expect(await all({ [name]: r.optional(r.list(r.entity(Post))) }, { [input]: [99] })).toEqual(
      missing(`${input}.0`),
    );
  });

  it("prefers its own name, and leaves another binding's input and other keys alone", async () => {
    const posts = r.optional(r.list(Post));
    expect(await all({ posts }, { posts: [2], postIds: [1] })).toEqual({ posts: [row(2)] });
    expect(
      await all({ posts, pinned: r.list(Post, { from: 'postIds' }) }, { postIds: [1] }),
    ).toEqual({ pinned: [row(1)] });
    expect(
      await all({ posts: r.list(r.entity(Post, { by: 'slug' })) }, { postIds: ['first'] }),
    ).toEqual(absent('posts'));
  });
});

describe("a header's or a cookie's value", () => {
  const secret = 'Hunter2Secret';
  const echoing = schemaOf((value) => ({
    issues: [{ message: `Got ${JSON.stringify(value).toUpperCase()}` }],
  }));

  describe.each([r.header('x-keys'), r.cookie('keys')])('from %j', (from) => {
    const errorOf = (binding, text: string) =>
      run(binding, {
        ctx: { req: { headers: { 'x-keys': text, cookie: `keys=${encodeURIComponent(text)}` } } },
      });

    it.each([
      ['a list of uids', r.list(r.uid(), { from }), secret],
      ['a list of rows', r.list(r.entity(Post, { by: 'slug' }), { from }), `first,${secret}`],
      ['a list of lists', r.list(r.list(r.optional(Post)), { from, separator: ';' }), secret],
      ["a schema's words", r.value(echoing, { from }), secret],
      ["a schema's words in a list", r.list(r.value(echoing), { from }), secret],
      ["a parser's words", r.payload(z.any(), { from, parse: JSON.parse }), secret],
      [
        "a schema's path",
        r.payload(z.record(z.string(), z.string()), { from, parse: JSON.parse }),
        `{"${secret}":1}`,
      ],
      ['what was parsed from it', r.payload(echoing, { from, parse: atob }), btoa(secret)],
      ["a date's zone", r.datetime({ from }), `2024-03-15 10:20 ${secret}`],
      ["a date's readings", r.datetime({ from }), '03/04/1977'],
    ])('does not show in %s', async (_, binding, text) => {
      const error = await errorOf(binding, text);
      expect(r.isResolveError(error)).toBe(true);
      expect(inspect(error, { depth: 5 }).replace(/^ +at .*$/gm, '')).not.toMatch(/hunter|1977/i);
      expect(error.inputs[0]).toMatch(/keys/);
    });

    it("leaves a schema's words that do not have it", async () => {
      expect(
        (await errorOf(r.value(z.string().max(3, 'Too long'), { from }), secret)).message,
      ).toContain('Too long');
    });
  });
});

describe('a value of the server', () => {
  const from = r.fromRoot('it');
  const withRoot = (binding, it, options?) => run(binding, { root: { it } }, options);

  it('serves a list, which passes no decoder and names no input', async () => {
    const entities = [r.configure(Post, { keys: { id: r.prefixed('post_') } })];
    expect(await withRoot(r.list(Post, { from }), [2, 1], { entities })).toEqual([row(2), row(1)]);
    expect(await withRoot(r.list(Post, { from }), [1, 99])).toMatchObject({
      message: 'Post not found.',
      inputs: [],
    });
    expect(await withRoot(r.list(Post, { from, onMissing: 'skip' }), [null, 1])).toEqual([row(1)]);
  });

  it("is never split, and is the server's fault when it is no list", async () => {
    expect(await withRoot(r.list(Post, { from, separator: ',' }), '1,2')).toBeInstanceOf(
      r.ConfigurationError,
    );
  });

  it('is no value to a wrapper when it is null, and a fault when it is absent', async () => {
    const post = r.entity(Post, { from });
    expect(await withRoot(r.optional(post), null)).toBeNull();
    expect(await withRoot(r.optional(r.list(Post, { from })), null)).toBeNull();
    expect(await withRoot(r.withDefault(post, 'none'), null)).toBe('none');
    // The client has left its own key out.
    expect(
      await withRoot(r.optional(r.firstOf(post, r.entity(Post, { from: 'id' }))), null),
    ).toBeUndefined();
    expect(db.statements).toEqual([]);
    expect(await withRoot(r.optional(r.firstOf(r.entity(Post, { from: 'id' }), post)), 2)).toEqual(
      row(2),
    );
    expect(await withRoot(r.optional(post), undefined)).toBeInstanceOf(r.ConfigurationError);
  });

  it('does not make an optional key count as given', async () => {
    const seat = r.optional(r.entity(Seat, { by: { line: from, letter: 'letter' } }));
    expect(await run(seat, { root: { it: 1 }, input: {} })).toBeUndefined();
    expect(await run(seat, { root: { it: 1 }, input: { letter: 'b' } })).toMatchObject({
      guest: 'Bo',
    });
  });

  it("does not show in a schema's words", async () => {
    const schema = schemaOf((value) => ({ issues: [{ message: `Got ${value}` }] }));
    expect((await withRoot(r.value(schema, { from }), 'hunter2')).message).toBe(
      'The input is not valid. Invalid value',
    );
  });
});

describe('what a schema checks', () => {
  const tree = z.lazy(() => z.object({ next: tree.optional() }));
  const nested = (levels: number, wrap = (next): object => ({ next })) =>
    Array.from({ length: levels }).reduce(wrap, undefined);
  const check = (x, options?) => run(r.value(tree), { input: { x } }, options);

  it('may be as deep as the limit, and no deeper', async () => {
    expect(await check(nested(100))).toEqual(nested(100));
    expect(await check(nested(101))).toEqual(overLimit('x'));
    expect(await check(nested(3), { limits: { depth: 2 } })).toEqual(overLimit('x'));
    expect(await check(nested(5000, (next) => new Map([[1, new Set([next])]])))).toEqual(
      overLimit('x'),
    );
  });

  it('is measured after `parse`', async () => {
    const x = `${'{"next":'.repeat(5000)}{}${'}'.repeat(5000)}`;
    const error = await run(r.payload(tree, { from: 'x', parse: JSON.parse }), { input: { x } });
    expect(error).toEqual(overLimit('x'));
    expect(error.message).toContain('100 levels');
  });

  it('may share objects, and may not hold itself', async () => {
    const shared = nested(90, (next) => [next, next]);
    expect((await run(r.value(z.any()), { input: { x: shared } })) === shared).toBe(true);
    const late = [nested(20, (next = shared) => [next]), shared];
    expect(await run(r.value(z.any()), { input: { x: late } })).toEqual(overLimit('x'));
    const circle = { next: {} };
    circle.next = { next: circle };
    expect(await check(circle)).toEqual(overLimit('x'));
  });
});

describe('options of values', () => {
  enum Size {
    Small = 's',
    Large = 'l',
  }
  enum Level {
    Low,
    High,
  }
  const given = (binding, x) => run(binding, { input: { x } });

  it("take an enum's member by its name", async () => {
    expect(await given(r.enumValue(Size, { by: 'name' }), 'Large')).toBe(Size.Large);
    expect(await given(r.enumValue(Level, { by: 'name' }), 'Low')).toBe(Level.Low);
    for (const text of ['1', 'constructor'])
      expect((await given(r.enumValue(Level, { by: 'name' }), text)).message).toContain(
        'one of Low, High.',
      );
    expect(await given(r.enumValue(['a'], { by: 'name' }), 'a')).toBeInstanceOf(
      r.ConfigurationError,
    );
  });

  it.each([r.datetime, r.uid, (options) => r.enumValue(Size, options)])(
    'reword a refusal (%#)',
    async (make) => {
      expect(await given(make({ message: 'No.' }), '?')).toMatchObject({
        message: 'No.',
        reason: 'malformed',
        inputs: ['x'],
      });
      expect((await given(make({ message: ({ input }) => `No ${input.x}` }), '?')).message).toBe(
        'No ?',
      );
    },
  );

  it('declare an input optional when its schema is, without running it', () => {
    const transform = jest.fn();
    const presence = (schema) => r.declaredInputs(r.value(schema))[0].presence;
    for (const zod of [z, z3 as never as typeof z]) {
      for (const schema of [
        zod.number().default(20),
        zod.string().optional().transform(transform),
        zod.string().nullish(),
      ])
        expect(presence(schema)).toBe('optional');
      for (const schema of [
        zod.number(),
        zod.coerce.string(),
        zod.array(zod.string().optional()),
        zod.any().transform(transform),
      ])
        expect(presence(schema)).toBeUndefined();
    }
    expect(transform).not.toHaveBeenCalled();
  });
});
