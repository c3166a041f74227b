// What the smoke tests share: a server on loopback, and a request with a key in each of its parts.
import type { RequestListener } from 'node:http';
import { cookie, entity, header, queryParam } from 'resolvent';
import { Post } from '../support/blog.js';
import { listen } from '../support/http.js';

/** Serves the tests of the enclosing `describe`. */
export function useServer(createListener: () => RequestListener) {
  const address = { url: '' };
  let http;
  beforeAll(async () => {
    http = await listen(createListener());
    address.url = `http://${http.host}`;
  });
  afterAll(() => http.close());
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
