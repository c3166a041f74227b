import * as r from 'resolvent';
import { z } from 'zod';
import { Comment, Post, useBlog } from '../support/blog.js';
import { everywhere, hosts, missing, overLimit } from '../support/hosts.js';

const ones = (length) => Array(length).fill(1);

describe.each(hosts)('limits in %s', (_, host) => {
  const db = useBlog('sqlite');
  const ask = (bindings, input, limits?) => host.ask(db.registry({ limits }), bindings, input);
  const refuses = async (bindings, input, at, limits?) => {
    db.statements.length = 0;
    expect(await ask(bindings, input, limits)).toEqual(overLimit(at));
    expect(db.statements).toEqual([]);
  };

  it('takes 10,000 keys, and refuses one more before any is read', async () => {
    expect((await ask({ ids: r.list(Post) }, { ids: ones(10_000) })).ids).toHaveLength(10_000);
    const read = jest.fn();
    await refuses({ ids: r.list(r.custom(read)) }, { ids: ones(10_001) }, 'ids');
    expect(read).not.toHaveBeenCalled();
  });

  it('adds up nested and sibling lists', async () => {
    const square = (side) => ({ ids: ones(100).map(() => ones(side)) });
    expect((await ask({ ids: r.list(r.list(Post)) }, square(100))).ids).toHaveLength(100);
    await refuses({ ids: r.list(r.list(Post)) }, square(101), 'ids.99');
    await refuses({ a: r.list(Post), b: r.list(Comment) }, { a: ones(6000), b: ones(6000) }, 'b');
    await refuses(
      { lines: r.list(r.shape({ post: Post, tags: r.list(Comment) })) },
      { lines: [{ id: 1, tags: ones(10_000) }] },
      'lines.0.tags',
    );
  });

  it('drops the lookups of the bindings that came before', async () => {
    await refuses(
      { post: Post, ids: r.list(Post, { max: 2 }) },
      { postId: 1, ids: ones(3) },
      'ids',
    );
  });

  it('is not hidden by a wrapper', async () => {
    const long = 'x'.repeat(2049);
    await refuses(
      {
        x: r.optional(r.firstOf(r.uid({ from: 'x' }), r.value(undefined, { from: 'x' })), {
          onMissing: 'null',
        }),
      },
      { x: long },
      'x',
    );
    await refuses({ ids: r.list(Post, { onMissing: 'skip' }) }, { ids: [1, 'x', long] }, 'ids.2');
  });

  it('takes 2,048 characters in a key', async () => {
    const post = r.entity(Post, { by: 'slug' });
    expect(await ask({ post }, { slug: 'x'.repeat(2048) })).toEqual(missing('slug'));
    await refuses({ post }, { slug: 'x'.repeat(2049) }, 'slug');
    await refuses({ at: Date }, { at: ' '.repeat(2049) }, 'at');
  });

  it('takes 1 MB of payload text, counted in bytes, and parses no more', async () => {
    const parse = jest.fn((text) => text.length);
    const body = r.payload(z.number(), { from: 'body', parse });
    expect(await ask({ body }, { body: 'x'.repeat(2 ** 20) })).toEqual({ body: 2 ** 20 });
    await refuses({ body }, { body: 'ї'.repeat(2 ** 19 + 1) }, 'body');
    expect(parse).toHaveBeenCalledTimes(1);
  });

  it('lets the registry change each limit', async () => {
    await refuses({ ids: r.list(Post) }, { ids: ones(3) }, 'ids', { keys: 2 });
    await refuses({ post: Post }, { postId: '1234' }, 'postId', { keyLength: 3 });
    await refuses({ body: r.payload(z.string(), { from: 'body' }) }, { body: 'abc' }, 'body', {
      payloadBytes: 2,
    });
    expect(
      (await ask({ ids: r.list(Post) }, { ids: ones(10_001) }, { keys: 20_000 })).ids,
    ).toHaveLength(10_001);
  });
});

describe.each(everywhere)('what a client can read on %s in %s', (kind, _, host) => {
  const db = useBlog(kind);
  const ask = (bindings, input) => host.ask(db.registry(), bindings, input);

  it('holds its own input cut short and escaped', async () => {
    const { message } = await ask(
      { post: r.entity(Post, { by: 'slug' }) },
      { slug: `<img src="x">\n\u202e${'y'.repeat(2000)}` },
    );
    expect(message).toMatch(
      /^Post not found for slug "\\u003cimg src=\\"x\\"\\u003e\\u000a\\u202ey+…"\.$/,
    );
    expect(message.length).toBeLessThan(130);
  });

  it("holds a schema's issues cut short and escaped", async () => {
    const body = r.payload(z.object({ map: z.record(z.string(), z.number()) }).strict(), {
      from: 'body',
    });
    const map = Object.fromEntries(
      ones(500).map((_, index) => [`<b>${index}${'k'.repeat(500)}`, 'x']),
    );
    for (const input of [
      { map },
      { map: {}, [`<script>${'k'.repeat(5000)}`]: 1 },
      { map: {}, '<i>': 1 },
    ]) {
      const answer = await ask({ body }, { body: input });
      expect(answer.reason).toBe('invalid');
      expect(JSON.stringify(answer)).not.toMatch(/<[a-z]|k{201}/);
      expect(answer.message.length).toBeLessThan(1000);
    }
  });

  it('has a short message for a list of thousands of misses', async () => {
    const answer = await ask({ ids: r.list(Post) }, { ids: ones(5000).fill(99) });
    expect(answer.inputs).toHaveLength(5000);
    expect(answer.message).toMatch(/^.{0,500} And 4990 more\.$/);
  });

  it('pollutes no prototype, and reads nothing from one', async () => {
    const x = JSON.parse(
      '{"__proto__": {"postId": 1, "polluted": 1}, "constructor": {"prototype": {"polluted": 1}}}',
    );
    for (const binding of [
      r.shape({ post: Post }),
      r.entity(Post, { by: r.matching(), from: 'x' }),
      r.entity(Post, { from: 'x.postId' }),
    ]) {
      for (const given of [x, Object.create({ postId: 1, id: 1 })])
        expect((await ask({ x: binding }, { x: given })).reason).toBe('absent');
    }
    expect({}).not.toHaveProperty('polluted');
  });

  it('holds no SQL and no table name when the database fails', async () => {
    await db.dataSource.query('DROP TABLE app_comments');
    const found = r.entity(Comment, { find: ({ repository }) => repository.findOneBy({ id: 1 }) });
    for (const comment of [
      Comment,
      r.optional(Comment, { onMissing: 'null' }),
      r.firstOf(r.entity(Comment), r.entity(Post)),
      r.polymorphic([Comment, Post]),
      found,
    ]) {
      const { code, message, error } = await ask({ comment }, { commentId: 1 });
      expect([code, message]).toEqual(['INTERNAL', 'A lookup failed on the server.']);
      expect(error).toBeInstanceOf(r.StoreError);
      expect(error.cause.message).toContain('app_comments');
    }
  });
});
