import { createPubSub } from 'graphql-yoga';
import { createClient } from 'graphql-ws';
import { useServer } from 'graphql-ws/use/ws';
import { policy } from 'resolvent';
import { ResolvedArg, withRegistry } from 'resolvent/graphql';
import {
  Authorized,
  buildSchema,
  Query,
  Resolver,
  Root,
  Subscription,
  UseMiddleware,
} from 'type-graphql';
import { WebSocket, WebSocketServer } from 'ws';
import { Post, useBlog } from '../support/blog.js';
import { listen } from '../support/http.js';
import { until } from '../support/until.js';

const pubSub = createPubSub();
const db = useBlog('sqlite');
let opened = 0;
let handled = 0;

@Resolver()
abstract class BaseEdits {
  @Query(() => String) ping() {}

  @Authorized()
  @UseMiddleware(({ context }, next) =>
    context['banned'] ? Promise.reject(new Error('Banned')) : next(),
  )
  @Subscription(() => String, { subscribe: () => (opened++, pubSub.subscribe('edit')) })
  edits(@Root() edit: string, @ResolvedArg('id') post: Post) {
    handled++;
    return `${edit} of ${post.title}`;
  }
}

// An inherited subscription has to be checked as any other is.
@Resolver()
class Edits extends BaseEdits {}

let http, sockets;
const clients = [];

beforeAll(async () => {
  const built = await buildSchema({
    resolvers: [Edits],
    pubSub,
    authChecker: ({ context }) => context.signedIn,
  });
  const schema = withRegistry(
    built,
    db.registry({ policies: [policy(Post, { authorize: ({ entity }) => !entity.secret })] }),
  );
  http = await listen();
  sockets = useServer(
    { schema, context: ({ connectionParams }) => connectionParams },
    new WebSocketServer({ server: http.server }),
  );
});
beforeEach(() => void (opened = handled = 0));
afterAll(async () => {
  await Promise.all(clients.map((client) => client.dispose()));
  await sockets.dispose();
  await http.close();
});

function subscribe(id, connectionParams: Record<string, unknown> = { signedIn: true }) {
  const client = createClient({
    url: `ws://${http.host}`,
    webSocketImpl: WebSocket,
    connectionParams,
  });
  clients.push(client);
  return client.iterate({ query: `subscription { edits(id: ${id}) }` });
}
const firstError = async (events) => (await events.next()).value.errors[0];

it.each([
  ['missing', 99],
  ['denied', 3],
])('refuses a %s row when the subscription is opened', async (_, id) => {
  const events = subscribe(id);
  expect((await firstError(events)).extensions).toEqual({
    code: 'NOT_FOUND',
    reason: 'missing',
    inputs: ['id'],
  });
  expect((await events.next()).done).toBe(true);
  expect([opened, handled]).toEqual([0, 0]);
});

it('runs @Authorized and middleware before that lookup', async () => {
  expect((await firstError(subscribe(99, { signedIn: false }))).message).toMatch(/Access denied/);
  expect((await firstError(subscribe(99, { signedIn: true, banned: true }))).message).toBe(
    'Banned',
  );
  expect(db.statements).toEqual([]);
});

it('loads and checks the row again for each event', async () => {
  const events = subscribe(1);
  const first = events.next();
  await until('it is open', () => opened);
  expect(handled).toBe(0);
  pubSub.publish('edit', 'one');
  expect((await first).value.data).toEqual({ edits: 'one of Post 1' });

  await db.dataSource.manager.update(Post, 1, { title: 'Renamed' });
  pubSub.publish('edit', 'two');
  expect((await events.next()).value.data).toEqual({ edits: 'two of Renamed' });

  await db.dataSource.manager.update(Post, 1, { secret: true });
  pubSub.publish('edit', 'three');
  expect((await firstError(events)).extensions.code).toBe('NOT_FOUND');
  expect(handled).toBe(2);
});
