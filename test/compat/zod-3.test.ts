import { createTRPCClient, httpLink } from '@trpc/client';
import { initTRPC } from '@trpc/server';
import { createHTTPHandler } from '@trpc/server/adapters/standalone';
import { payload, value } from 'resolvent';
import { createResolve } from 'resolvent/trpc';
import { z } from 'zod-3';
import { Post, useBlog } from '../support/blog.js';
import { useServer } from './http.js';

const blog = useBlog('sqlite');

function createRouter() {
  const t = initTRPC.create();
  const resolve = createResolve(blog.registry());
  return t.router({
    edit: t.procedure
      .input(z.object({ id: z.number(), page: z.string(), draft: z.object({ title: z.string() }) }))
      .use(
        resolve({
          post: Post,
          page: value(z.string().transform(Number)),
          draft: payload(z.object({ title: z.string().trim().min(1, 'Empty') }), { from: 'draft' }),
        }),
      )
      .mutation(({ ctx }) => ({ slug: ctx.post.slug, page: ctx.page, draft: ctx.draft })),
  });
}

describe('zod 3', () => {
  const server = useServer(() => createHTTPHandler({ router: createRouter() }));
  const edit = (id: number, title: string) =>
    createTRPCClient<ReturnType<typeof createRouter>>({
      links: [httpLink({ url: server.url })],
    }).edit.mutate({ id, page: '2', draft: { title } });

  it('parses the input of a lookup, a value and a payload', async () => {
    expect(await edit(1, ' New ')).toEqual({ slug: 'first', page: 2, draft: { title: 'New' } });
  });

  it('leaves a miss to be NOT_FOUND', async () => {
    await expect(edit(404, 'New')).rejects.toMatchObject({ data: { code: 'NOT_FOUND' } });
  });

  it("has a payload's complaint sent as BAD_REQUEST", async () => {
    await expect(edit(1, ' ')).rejects.toMatchObject({
      message: expect.stringContaining('Empty'),
      data: { code: 'BAD_REQUEST' },
    });
  });
});
