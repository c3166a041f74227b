// What the smoke tests share: a server on loopback, and a request with a key in each of its parts.
import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { cookie, entity, header, queryParam } from 'resolvent';
import { Post } from '../support/blog.js';

/** Serves the tests of the enclosing `describe`. */
export function useServer(createListener: () => RequestListener) {
  const server = createServer();
  const address = { url: '' };
  beforeAll(async () => {
    await once(server.on('request', createListener()).listen(0, '127.0.0.1'), 'listening');
    address.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  });
  afterAll(() => {
    server.closeAllConnections();
    return once(server.close(), 'close');
  });
  return address;
}

export const fromRequest = {
  byHeader: entity(Post, { from: header('X-Post') }),
  byCookie: entity(Post, { from: cookie('post') }),
  byQuery: entity(Post, { from: queryParam('post') }),
};

/** A request for `fromRequest`, and the slugs of the posts that it names. */
export const keyed = {
  headers: { 'x-post': '1', cookie: 'theme=dark; post=2' },
  query: '?post=3',
  slugs: ['first', 'second', 'third'],
};
