import * as r from 'resolvent';
import { malformed, missing, type Host } from '../../support/hosts.js';
import type { StoreDatabase } from '../support/database.js';
import { idsOf, row } from '../support/matchers.js';
import { uuids } from '../support/rows.js';

export function describeConfigure(db: StoreDatabase, host: Host) {
  const t = db.targets;
  const postId = (id: number) => Buffer.from(`Post:${id}`).toString('base64');
  const entities = () => [
    r.configure(t.Post, { name: 'Article', keys: { id: r.globalId('Post') } }),
    r.configure(t.User, { keys: { id: r.prefixed('usr_'), email: (text) => text.toLowerCase() } }),
  ];
  const ask = (bindings, input, ctx?) =>
    host.ask(db.registry({ entities: entities() }), bindings, input, ctx);

  it('gives an entity its name in messages', async () => {
    expect(await ask({ post: r.entity(t.Post, { by: 'slug' }) }, { slug: 'none' })).toMatchObject({
      message: 'Article not found for slug "none".',
    });
  });

  it('decodes a key, and takes no other form of it', async () => {
    for (const other of ['1', 1, 'usr_1', Buffer.from('User:1').toString('base64')])
      expect(await ask({ post: t.Post }, { postId: other })).toEqual(malformed('postId'));
    expect(await ask({ user: t.User }, { userId: 'usr_1abc' })).toEqual(malformed('userId'));
    expect(db.reads()).toEqual([]);
    expect(await ask({ post: t.Post }, { postId: postId(2) })).toEqual({ post: row(2) });
    expect(await ask({ post: t.Post }, { postId: postId(99) })).toEqual(missing('postId'));
  });

  it('decodes through a relation, and in a foreign key', async () => {
    const by = (by) => ({ post: r.entity(t.Post, { by: { slug: 'slug', ...by } }) });
    for (const [tree, author] of [
      [{ author: { email: 'author' } }, 'USER2@Example.com'],
      [{ author: { id: 'author' } }, 'usr_2'],
      [{ author: 'author' }, 'usr_2'],
      [{ authorId: 'author' }, 'usr_2'],
    ])
      expect(await ask(by(tree), { slug: 'third', author })).toEqual({ post: row(3) });
    expect(await ask(by({ authorId: 'author' }), { slug: 'third', author: '2' })).toEqual(
      malformed('author'),
    );
  });

  it('decodes the key of `many`, and none that the server knows', async () => {
    const bindings = {
      post: t.Post,
      all: r.many(t.Comment, { by: 'postId', from: 'key' }),
      same: r.many(t.Comment, { parent: 'post' }),
      author: r.entity(t.User, { from: r.fromBinding('post.authorId') }),
    };
    const { all, same, author } = await ask(bindings, { postId: postId(2), key: postId(2) });
    expect([idsOf(all), idsOf(same), author]).toEqual([[3, 5], [3, 5], row(1)]);
  });

  it('asks only the table that a global id names', async () => {
    const node = r.polymorphic([t.User, t.Post]);
    expect(await ask({ node }, { nodeId: postId(1) })).toMatchObject({ node: { slug: 'first' } });
    expect(db.reads()).toHaveLength(1);
  });

  if (!db.has('KeyUuid')) return;
  it('reads a short UUID', async () => {
    const decoder = r.prefixed('key_', r.shortUuid('base32'));
    const registry = db.registry({ entities: [r.configure(t.KeyUuid, { keys: { id: decoder } })] });
    const find = (foundId) => host.ask(registry, { found: t.KeyUuid }, { foundId });
    expect(await find(decoder.encode(uuids[0]))).toEqual({ found: { id: uuids[0], n: 0 } });
    expect(await find(uuids[0])).toEqual(malformed('foundId'));
  });
}
