// What every host does, whatever its framework. A host's test file passes `describeHost` an adapter.
import * as r from 'resolvent';
import { z } from 'zod';
import { Comment, createdAt, Post, useBlog, User, Village } from '../support/blog.js';

/** A procedure, a field or a route. Its handler answers with the bindings' values as JSON. */
export interface Endpoint {
  readonly bindings: Record<string, r.Bindable>;
  /** Its inputs, each a required text. On HTTP they are the path's parameters, in this order. */
  readonly inputs: string[];
  readonly mutation?: true;
}

export interface Refusal {
  code: string;
  reason: string;
  inputs: string[];
  message: string;
  issues?: unknown[];
}

/** The handler's values, or else the whole response, with the refusal in it if it is one. */
export interface Reply {
  values?: object;
  status?: number;
  body?: string;
  refusal?: Refusal;
}

type Texts = Record<string, string>;
type Ask = (name: string, input: Texts, headers: Texts) => Promise<Reply>;

export interface HostAdapter {
  /** Whether a refusal sets the response's status. */
  readonly statuses: boolean;
  /** Serves the endpoints behind the framework's own kind of guard, which calls `signIn`. */
  serve(registry, endpoints: Record<string, Endpoint>): Promise<{ ask: Ask; close(): unknown }>;
}

/** The user whom a request's headers name. It throws for a banned caller. */
export function signIn(headers: Record<string, unknown>) {
  if (headers['x-banned']) throw new Error('Banned');
  return headers['x-user'] ? { id: Number(headers['x-user']) } : undefined;
}

/** Asks endpoints that are served at `/name/:input1/:input2`. */
export function askRest(
  base: string,
  endpoints: Record<string, Endpoint>,
  toRefusal: (body) => Refusal | undefined,
): Ask {
  return async (name, input, headers) => {
    const { inputs, mutation } = endpoints[name];
    const url = [base, name, ...inputs.map((one) => encodeURIComponent(input[one]))].join('/');
    const response = await fetch(url, { method: mutation ? 'POST' : 'GET', headers });
    const body = await response.text();
    if (response.ok) return { values: JSON.parse(body) };
    const isJson = /json/.test(response.headers.get('content-type'));
    return {
      status: response.status,
      body,
      refusal: isJson ? toRefusal(JSON.parse(body)) : undefined,
    };
  };
}

/** Asks endpoints that are served as fields which give their values as a JSON text. */
export function askGraphQL(url: string, endpoints: Record<string, Endpoint>): Ask {
  return async (name, input, headers) => {
    const args = Object.entries(input).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
    const field = args.length > 0 ? `${name}(${args})` : name;
    const response = await fetch(url, {
      method: 'POST',
      headers: { ...headers, 'content-type': 'application/json' },
      body: JSON.stringify({ query: `${endpoints[name].mutation ? 'mutation' : ''} { ${field} }` }),
    });
    const body = await response.text();
    const { data, errors } = JSON.parse(body);
    if (!errors) return { values: JSON.parse(data[name]) };
    const [{ message, extensions }] = errors;
    return {
      status: response.status,
      body,
      refusal: extensions?.reason && { message, ...extensions },
    };
  };
}

const post = r.entity(Post, { from: 'id' });
const operation = r.custom(({ operation }) => operation);
const slowly = (binding: () => never) =>
  r.custom(() => new Promise((done) => setTimeout(done, 20)).then(binding));

const endpoints: Record<string, Endpoint> = {
  post: { bindings: { post }, inputs: ['id'] },
  village: {
    bindings: {
      village: r.entity(Village, { by: { district: { slug: 'district' }, slug: 'slug' } }),
    },
    inputs: ['district', 'slug'],
  },
  comment: {
    bindings: {
      comment: r.entity(Comment, { from: 'commentId', parent: 'post' }),
      post: r.entity(Post, { from: 'postId' }),
    },
    inputs: ['postId', 'commentId'],
  },
  pair: {
    bindings: {
      left: r.entity(Post, { from: 'leftId' }),
      right: r.entity(Post, { from: 'rightId' }),
    },
    inputs: ['leftId', 'rightId'],
  },
  late: {
    bindings: {
      first: slowly(() => {
        throw new r.ResolveError({ reason: 'denied', message: 'The first.' });
      }),
      second: r.datetime({ from: 'at' }),
    },
    inputs: ['at'],
  },
  since: { bindings: { since: r.datetime({ from: 'since' }) }, inputs: ['since'] },
  word: { bindings: { word: r.value(z.string().max(3), { from: 'word' }) }, inputs: ['word'] },
  titled: { bindings: { post: r.entity(Post, { by: 'title' }) }, inputs: ['title'] },
  own: {
    bindings: {
      post: r.entity(Post, {
        from: 'id',
        authorize: ({ entity }) => !entity.secret,
        onDenied: 'FORBIDDEN',
      }),
    },
    inputs: ['id'],
  },
  me: { bindings: { me: r.currentUser() }, inputs: [] },
  named: {
    bindings: { user: r.entity(User, { from: 'id' }), me: r.currentUser() },
    inputs: ['id'],
  },
  profile: {
    bindings: { profile: r.entity(User, { from: r.fromContext('user.id') }) },
    inputs: [],
  },
  thread: {
    bindings: {
      comment: r.entity(Comment, { from: 'id', relations: { post: true } }),
      post: r.entity(Post, { from: r.fromBinding('comment.post.id') }),
    },
    inputs: ['id'],
  },
  fromRequest: {
    bindings: {
      post: r.entity(Post, { by: 'slug', from: r.header('x-post') }),
      theme: r.withDefault(r.enumValue(['dark', 'light'], { from: r.cookie('theme') }), 'light'),
    },
    inputs: [],
  },
  read: { bindings: { operation }, inputs: [] },
  write: { bindings: { post, operation }, inputs: ['id'], mutation: true },
  broken: {
    bindings: {
      broken: r.custom(() => {
        throw new r.StoreError(new Error('relation "app_posts" is gone'));
      }),
    },
    inputs: [],
  },
};

const refusals: [string, Texts, number, Partial<Refusal>][] = [
  [
    'post',
    { id: '99' },
    404,
    {
      code: 'NOT_FOUND',
      reason: 'missing',
      inputs: ['id'],
      message: 'Post not found for id "99".',
    },
  ],
  ['post', { id: '1e0' }, 404, { code: 'NOT_FOUND', reason: 'malformed', inputs: ['id'] }],
  ['comment', { postId: '2', commentId: '1' }, 404, { code: 'NOT_FOUND', inputs: ['commentId'] }],
  [
    'word',
    { word: 'long' },
    400,
    { code: 'BAD_REQUEST', reason: 'invalid', issues: [{ path: [], message: expect.any(String) }] },
  ],
  ['me', {}, 401, { code: 'UNAUTHORIZED', reason: 'anonymous' }],
  ['profile', {}, 401, { code: 'UNAUTHORIZED', reason: 'anonymous' }],
  ['named', { id: '1' }, 401, { code: 'UNAUTHORIZED', reason: 'anonymous' }],
  ['own', { id: '3' }, 403, { code: 'FORBIDDEN', reason: 'denied' }],
  ['titled', { title: 'Twin' }, 409, { code: 'CONFLICT', reason: 'ambiguous' }],
];

export function describeHost(title: string, adapter: HostAdapter) {
  describe(`${title}, as every host`, () => {
    const db = useBlog('sqlite');
    let served: Awaited<ReturnType<HostAdapter['serve']>>;
    const ask = (name: string, input: Texts = {}, headers: Texts = {}) =>
      served.ask(name, input, headers);

    beforeAll(async () => {
      const policies = [r.policy(Post, { where: ({ ctx }) => ({ tenantId: ctx.user?.id ?? 1 }) })];
      const registry = db.registry({ policies });
      served = await adapter.serve(registry, endpoints);
      await registry.check();
    });
    afterAll(() => served?.close());

    it('gives the handler a row by its key, or by several inputs', async () => {
      expect(await ask('post', { id: '2' })).toMatchObject({
        values: { post: { slug: 'second' } },
      });
      expect(await ask('village', { district: 'kozyatynskyi', slug: 'ivankivtsi' })).toMatchObject({
        values: { village: { id: 2 } },
      });
    });

    it('gives the handler a date, whose text had to be escaped on its way', async () => {
      expect(await ask('since', { since: '2024-03-05T11:20:30+01:00' })).toEqual({
        values: { since: createdAt.toISOString() },
      });
    });

    it('makes one plan of the bindings, so that they find each other and share a statement', async () => {
      expect(await ask('pair', { leftId: '1', rightId: '2' })).toMatchObject({
        values: { left: { id: 1 }, right: { id: 2 } },
      });
      expect(db.statements).toHaveLength(1);
      expect(await ask('comment', { postId: '2', commentId: '3' })).toMatchObject({
        values: { comment: { id: 3 }, post: { id: 2 } },
      });
      expect(await ask('thread', { id: '3' })).toMatchObject({
        values: { post: { slug: 'second' } },
      });
    });

    it('reports the first binding that is declared, and not the first that fails', async () => {
      expect(await ask('late', { at: 'never' })).toMatchObject({
        refusal: { message: 'The first.' },
      });
    });

    it.each(refusals)(
      'refuses %s %j with its code and its reason',
      async (name, input, status, refusal) => {
        expect(await ask(name, input)).toMatchObject({
          refusal,
          ...(adapter.statuses && { status }),
        });
      },
    );

    it('shows policies and bindings the user whom the guard signed in', async () => {
      const second = { 'x-user': '2' };
      expect(await ask('me', {}, second)).toEqual({ values: { me: { id: 2 } } });
      expect(await ask('profile', {}, second)).toMatchObject({
        values: { profile: { email: 'user2@example.com' } },
      });
      expect(await ask('named', { id: '1' }, second)).toMatchObject({
        values: { user: { id: 1 }, me: { id: 2 } },
      });
    });

    it('keeps the requests of two users apart', async () => {
      const users = ['1', '2', '1', '2'];
      const replies = await Promise.all(
        users.map((id) => ask('post', { id: '4' }, { 'x-user': id })),
      );
      expect(replies.map(({ refusal }) => refusal?.code)).toEqual([
        'NOT_FOUND',
        undefined,
        'NOT_FOUND',
        undefined,
      ]);
      expect(replies[1]).toMatchObject({ values: { post: { id: 4 } } });
    });

    it('runs the guard before any lookup', async () => {
      const reply = await ask('post', { id: '99' }, { 'x-banned': 'yes' });
      expect([reply.values, reply.refusal, db.statements]).toEqual([undefined, undefined, []]);
    });

    it('reads a header and a cookie', async () => {
      expect(
        await ask('fromRequest', {}, { 'x-post': 'fifth', cookie: 'theme=dark' }),
      ).toMatchObject({ values: { post: { id: 5 }, theme: 'dark' } });
    });

    it('tells a write from a read', async () => {
      expect(await ask('read')).toEqual({ values: { operation: 'query' } });
      expect(await ask('write', { id: '1' })).toMatchObject({ values: { operation: 'mutation' } });
    });

    it("answers a fault of the database as the server's, without the driver's words", async () => {
      const { values, refusal, status, body } = await ask('broken');
      expect([values, refusal]).toEqual([undefined, undefined]);
      expect(body).not.toContain('app_posts');
      if (adapter.statuses) expect(status).toBe(500);
    });
  });
}
