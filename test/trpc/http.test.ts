import { createTRPCClient, httpBatchLink, httpLink } from '@trpc/client';
import { initTRPC } from '@trpc/server';
import { createHTTPHandler } from '@trpc/server/adapters/standalone';
import { entity } from 'resolvent';
import { createResolve, withEntities } from 'resolvent/trpc';
import superjson from 'superjson';
import { z } from 'zod';
import { createdAt, Post, useBlog, Village } from '../support/blog.js';
import { listen } from '../support/http.js';

class Money {
  constructor(readonly cents: number) {}
}
superjson.registerClass(Money);

class Account {
  password = 'secret';
  toJSON() {
    return { since: createdAt };
  }
}

const db = useBlog('sqlite');
let http, client, batching;

beforeAll(async () => {
  const t = initTRPC.create({ transformer: withEntities(superjson) });
  const resolve = createResolve(db.registry());
  const byId = t.procedure.input(z.object({ id: z.number() }));
  const router = t.router({
    post: byId
      .use(resolve({ post: entity(Post, { relations: { comments: true } }) }))
      .query(({ ctx }) => ctx.post),
    village: t.procedure
      .input(z.object({ d: z.string(), v: z.string() }))
      .use(resolve({ village: entity(Village, { by: { district: { slug: 'd' }, slug: 'v' } }) }))
      .query(({ ctx }) => ctx.village),
    at: t.procedure
      .input(z.object({ at: z.date() }))
      .use(resolve({ at: Date }))
      .query(({ ctx }) => ctx.at),
    awkward: byId.use(resolve({ post: Post })).query(({ ctx: { post } }) => ({
      post: Object.assign(post, { views: 2n ** 60n, self: post, price: new Money(5) }),
      byId: new Map([[1, post]]),
      account: new Account(),
      stored: Object.assign(new Post(), { createdAt, data: { constructor: 'x' } }),
    })),
  });
  http = await listen(createHTTPHandler({ router, createContext: () => ({}) }));
  const options = { url: `http://${http.host}`, transformer: superjson };
  client = createTRPCClient({ links: [httpLink(options)] });
  batching = createTRPCClient({ links: [httpBatchLink(options)] });
});
afterAll(() => http.close());

it("sends an entity's dates as dates, also inside its relations", async () => {
  const post = await client.post.query({ id: 1 });
  expect([post.createdAt, post.comments[0].createdAt]).toEqual([createdAt, createdAt]);
  expect(await client.at.query({ at: createdAt })).toEqual(createdAt);
});

it('sends bigints and cycles, honours toJSON, and leaves registered classes to superjson', async () => {
  const { post, byId, account, stored } = await client.awkward.query({ id: 1 });
  expect(post.views).toBe(2n ** 60n);
  expect(post.self).toBe(post);
  expect(post.price).toStrictEqual(new Money(5));
  expect(byId.get(1).createdAt).toEqual(createdAt);
  expect(account).toEqual({ since: createdAt });
  expect([stored.createdAt, stored.data.constructor]).toEqual([createdAt, 'x']);
});

it('answers a miss with HTTP 404', async () => {
  const error = await client.post.query({ id: 99 }).catch((error) => error);
  expect([error.meta.response.status, error.data.code]).toEqual([404, 'NOT_FOUND']);
});

it('costs an HTTP batch one statement for each shape', async () => {
  const answers = await Promise.allSettled([
    ...[1, 99, 2].map((id) => batching.post.query({ id })),
    ...['vinkovetskyi', 'kozyatynskyi'].map((d) => batching.village.query({ d, v: 'ivankivtsi' })),
  ]);
  expect(
    answers.map((answer) =>
      answer.status === 'fulfilled' ? answer.value.id : answer.reason.data.code,
    ),
  ).toEqual([1, 'NOT_FOUND', 2, 1, 2]);
  expect(db.statements).toHaveLength(2);
});
