import { EventEmitter, on } from 'node:events';
import { createTRPCClient, createWSClient, wsLink } from '@trpc/client';
import { initTRPC } from '@trpc/server';
import { applyWSSHandler } from '@trpc/server/adapters/ws';
import { observable } from '@trpc/server/observable';
import { policy } from 'resolvent';
import { createResolve } from 'resolvent/trpc';
import { WebSocket, WebSocketServer } from 'ws';
import { z } from 'zod';
import { Post, useBlog } from '../support/blog.js';
import { listen } from '../support/http.js';
import { until } from '../support/until.js';

const db = useBlog('sqlite');
const edits = new EventEmitter();
let http, socket, client;

beforeAll(async () => {
  const t = initTRPC.create();
  const resolve = createResolve(
    db.registry({ policies: [policy(Post, { authorize: ({ entity }) => !entity.secret })] }),
  );
  const withPost = t.procedure.input(z.object({ id: z.number() })).use(resolve({ post: Post }));
  const router = t.router({
    title: withPost.query(({ ctx }) => ctx.post.title),
    rename: withPost.mutation(({ ctx }) =>
      db.dataSource.manager.update(Post, ctx.post.id, { title: 'Renamed' }),
    ),
    generator: withPost.subscription(async function* ({ ctx, signal }) {
      for await (const [edit] of on(edits, 'edit', { signal })) yield `${edit} of ${ctx.post.id}`;
    }),
    observable: withPost.subscription(({ ctx }) =>
      observable((observer) => {
        const listener = (edit) => observer.next(`${edit} of ${ctx.post.id}`);
        edits.on('edit', listener);
        return () => void edits.off('edit', listener);
      }),
    ),
  });
  http = await listen();
  applyWSSHandler({
    router,
    wss: new WebSocketServer({ server: http.server }),
    createContext: () => ({}),
  });
  socket = createWSClient({ url: `ws://${http.host}`, WebSocket: WebSocket as never });
  client = createTRPCClient({ links: [wsLink({ client: socket })] });
});
afterAll(async () => {
  await socket.close();
  await http.close();
});

describe.each([
  ['generator', 1],
  ['observable', 2],
])('a subscription written as a %s', (name, id) => {
  function subscribe(id) {
    const seen = [];
    const { unsubscribe } = client[name].subscribe(
      { id },
      { onData: (event) => seen.push(event), onError: (error) => seen.push(error.data.code) },
    );
    return { seen, unsubscribe };
  }

  it.each([
    ['missing', 99],
    ['denied', 3],
  ])('refuses a %s row when it is opened', async (_, id) => {
    const { seen } = subscribe(id);
    await until('it is refused', () => seen.length > 0);
    expect([seen, edits.listenerCount('edit')]).toEqual([['NOT_FOUND'], 0]);
  });

  it('lets go of its source when the client leaves', async () => {
    const { unsubscribe } = subscribe(id);
    await until('it listens', () => edits.listenerCount('edit') === 1);
    unsubscribe();
    await until('it has let go', () => edits.listenerCount('edit') === 0);
    expect(db.statements).toHaveLength(1);
  });

  it('checks the row again for each event, and ends when that fails', async () => {
    const { seen } = subscribe(id);
    await until('it listens', () => edits.listenerCount('edit') === 1);
    for (const edit of ['one', 'two']) edits.emit('edit', edit);
    await until('both events arrive', () => seen.length === 2);
    await db.dataSource.manager.update(Post, id, { secret: true });
    edits.emit('edit', 'three');
    await until('it has ended', () => seen.length === 3 && edits.listenerCount('edit') === 0);
    expect(seen).toEqual([`one of ${id}`, `two of ${id}`, 'NOT_FOUND']);
  });
});

it('sees the new value in a query after a mutation on the same socket', async () => {
  expect(await client.title.query({ id: 5 })).toBe('Post 5');
  await client.rename.mutate({ id: 5 });
  expect(await client.title.query({ id: 5 })).toBe('Renamed');
});
