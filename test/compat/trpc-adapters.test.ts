import type { RequestListener } from 'node:http';
import { initTRPC, type AnyTRPCRouter } from '@trpc/server';
import { createExpressMiddleware } from '@trpc/server/adapters/express';
import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
import express from 'express';
import { createResolve } from 'resolvent/trpc';
import { z } from 'zod';
import { Post, useBlog } from '../support/blog.js';
import { fromRequest, keyed, useServer } from './http.js';

const adapters: Record<string, (router: AnyTRPCRouter) => RequestListener> = {
  Express: (router) =>
    express().use(createExpressMiddleware({ router, createContext: ({ req }) => ({ req }) })),

  Fetch: (router) => async (incoming, outgoing) => {
    const response = await fetchRequestHandler({
      router,
      endpoint: '',
      req: new Request(`http://${incoming.headers.host}${incoming.url}`, {
        headers: incoming.headers as Record<string, string>,
      }),
      createContext: ({ req }) => ({ req }),
    });
    outgoing.writeHead(response.status).end(await response.text());
  },
};

const blog = useBlog('sqlite');

function createRouter() {
  const t = initTRPC.context<{ req: unknown }>().create();
  const resolve = createResolve(blog.registry());
  return t.router({
    post: t.procedure
      .input(z.object({ id: z.number() }))
      .use(resolve({ post: Post }))
      .query(({ ctx }) => ctx.post.slug),
    keyed: t.procedure
      .use(resolve(fromRequest))
      .query(({ ctx }) => [ctx.byHeader.slug, ctx.byCookie.slug, ctx.byQuery.slug]),
  });
}

describe.each(Object.keys(adapters))("tRPC's %s adapter", (name) => {
  const server = useServer(() => adapters[name](createRouter()));
  async function get(path: string, headers = {}) {
    const response = await fetch(server.url + path, { headers });
    return { status: response.status, body: await response.json() };
  }

  it('answers with the entity', async () => {
    expect(await get('/post?input={"id":1}')).toEqual({
      status: 200,
      body: { result: { data: 'first' } },
    });
  });

  it('answers a miss with 404', async () => {
    expect(await get('/post?input={"id":404}')).toMatchObject({
      status: 404,
      body: { error: { data: { code: 'NOT_FOUND' } } },
    });
  });

  it('serves an HTTP batch with one statement, in which a miss fails alone', async () => {
    const { body } = await get('/post,post?batch=1&input={"0":{"id":404},"1":{"id":2}}');
    expect(body).toMatchObject([
      { error: { data: { code: 'NOT_FOUND' } } },
      { result: { data: 'second' } },
    ]);
    expect(blog.statements).toHaveLength(1);
  });

  it('reads a header, a cookie and a query parameter', async () => {
    const { body } = await get(`/keyed${keyed.query}`, keyed.headers);
    expect(body).toEqual({ result: { data: keyed.slugs } });
  });

  it('answers 400 when the header is absent', async () => {
    expect(await get(`/keyed${keyed.query}`, { cookie: keyed.headers.cookie })).toMatchObject({
      status: 400,
      body: { error: { message: expect.stringMatching(/x-post/i) } },
    });
  });
});
