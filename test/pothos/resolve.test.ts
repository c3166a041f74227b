import SchemaBuilder from '@pothos/core';
import ErrorsPlugin from '@pothos/plugin-errors';
import RelayPlugin, { encodeGlobalID } from '@pothos/plugin-relay';
import ScopeAuthPlugin from '@pothos/plugin-scope-auth';
import { graphql } from 'graphql';
import * as r from 'resolvent';
import { createResolve, GraphQLResolveError } from 'resolvent/pothos';
import { Comment, Post, useBlog, User } from '../support/blog.js';

const db = useBlog('sqlite');
let schema, registry: r.Registry;

beforeAll(async () => {
  registry = db.registry({ entities: [r.configure(User, { keys: { id: r.globalId('User') } })] });
  const resolve = createResolve(registry);
  const builder = new SchemaBuilder<{
    Context: { signedIn?: boolean };
    AuthScopes: { signedIn: boolean };
  }>({
    plugins: [ScopeAuthPlugin, ErrorsPlugin, RelayPlugin],
    scopeAuth: { authScopes: ({ signedIn = false }) => ({ signedIn }) },
  });
  builder.objectType(GraphQLResolveError, {
    name: 'Refusal',
    fields: (t) => ({
      message: t.exposeString('message'),
      code: t.exposeString('code'),
      reason: t.exposeString('reason'),
      inputs: t.exposeStringList('inputs'),
    }),
  });
  builder.node(Comment, {
    name: 'Comment',
    id: { resolve: ({ id }) => id },
    fields: (t) => ({ text: t.exposeString('text') }),
  });
  builder.node(Post, {
    name: 'Post',
    isTypeOf: (value) => 'slug' in Object(value),
    id: { resolve: ({ id }) => id },
    fields: (t) => ({
      slug: t.exposeString('slug'),
      owner: t.string({
        resolve: resolve(
          { user: r.entity(User, { from: r.fromRoot('tenantId') }) },
          (_, { user }) => user.email,
        ),
      }),
      comment: t.field({
        type: Comment,
        args: { id: t.arg.id({ required: true }) },
        resolve: resolve(
          { comment: r.entity(Comment, { parent: 'post' }) },
          (_, { comment }) => comment,
        ),
      }),
      latest: t.field({
        type: [Comment],
        resolve: resolve(
          { all: r.many(Comment, { parent: 'post', order: { id: 'DESC' }, take: 1 }) },
          (_, { all }) => all,
        ),
      }),
    }),
  });
  const Move = builder.inputType('Move', {
    fields: (t) => ({ post: t.globalID({ required: true }) }),
  });

  builder.queryType({
    fields: (t) => {
      const id = () => t.arg.id({ required: true });
      const byKey = () =>
        resolve({ post: r.entity(Post, { from: 'node.id' }) }, (_, { post }) => post) as never;
      return {
        plain: t.field({
          type: [Post],
          args: { ids: t.arg.idList({ required: true }) },
          resolve: resolve(
            { posts: r.list(Post, { from: 'ids' }) },
            (_, { posts }) => posts.map((post) => ({ ...post })),
            { label: 'plain posts' },
          ),
        }),
        all: t.string({
          args: { id: id(), word: t.arg.string() },
          resolve: resolve({ post: Post }, (root, { post, id, word }, ctx, info) =>
            JSON.stringify([root, post.slug, id, word, ctx, info.fieldName]),
          ),
        }),
        guarded: t.field({
          type: Post,
          args: { id: id() },
          authScopes: { signedIn: true },
          resolve: resolve({ post: Post }, (_, { post }) => post),
        }),
        result: t.field({
          type: Post,
          args: { id: id() },
          errors: { types: [GraphQLResolveError] },
          resolve: resolve({ post: Post }, (_, { post }) => post),
        }),
        email: t.string({
          args: { id: id() },
          resolve: resolve({ user: User }, (_, { user }) => user.email),
        }),
        typed: t.field({
          type: Post,
          args: { node: t.arg.globalID({ required: true, for: Post }) },
          resolve: byKey(),
        }),
        untyped: t.field({
          type: Post,
          args: { node: t.arg.globalID({ required: true }) },
          resolve: byKey(),
        }),
        several: t.field({
          type: Post,
          args: { node: t.arg.globalID({ required: true, for: [Post, Comment] }) },
          resolve: byKey(),
        }),
        listed: t.int({
          args: { nodes: t.arg.globalIDList({ required: true }) },
          resolve: resolve(
            { posts: r.list(r.entity(Post, { from: 'id' }), { from: 'nodes' }) },
            (_, { posts }) => posts.length,
          ),
        }),
        moved: t.int({
          args: { move: t.arg({ type: Move, required: true }) },
          resolve: resolve(
            { move: r.shape({ post: r.entity(Post, { from: 'post.id' }) }) },
            (_, { move }) => move.post.id,
          ),
        }),
        any: t.string({
          args: { node: t.arg.globalID({ required: true }) },
          resolve: resolve(
            {
              found: r.polymorphic(
                { Post, Comment },
                { from: 'node.id', typeFrom: 'node.typename' },
              ),
            },
            (_, { found }) => `${found.type} ${found.entity.id}`,
          ),
        }),
      };
    },
  });
  schema = builder.toSchema();
  await registry.check();
});

const run = async (source, contextValue = {}) =>
  JSON.parse(JSON.stringify(await graphql({ schema, source, contextValue, rootValue: 'root' })));
const [post3, comment3] = ['Post', 'Comment'].map((type) => `"${encodeGlobalID(type, 3)}"`);

it("gives the resolver the values beside the field's arguments, and its other three parameters", async () => {
  expect((await run('{ all(id: 2, word: "w") }', { a: 1 })).data.all).toBe(
    '["root","second","2","w",{"a":1},"all"]',
  );
});

it('sends one statement for each field of a list of roots, though they are plain objects', async () => {
  const { data } = await run(
    '{ plain(ids: [1, 2, 4]) { owner comment(id: 3) { text } latest { text } } }',
  );
  expect(data.plain).toEqual([
    { owner: 'user1@example.com', comment: null, latest: [{ text: 'Comment 2' }] },
    { owner: 'user1@example.com', comment: { text: 'Comment 3' }, latest: [{ text: 'Comment 5' }] },
    { owner: 'user2@example.com', comment: null, latest: [{ text: 'Comment 4' }] },
  ]);
  expect(db.statements).toHaveLength(4);
});

it("labels a plan as it is told, or else by its field's first call", async () => {
  await run('{ all(id: 2) }');
  const explained = JSON.stringify(registry.explain());
  for (const label of ['plain posts', 'Query.all']) expect(explained).toContain(`"${label}"`);
});

it("runs the scope-auth plugin's check before any lookup", async () => {
  expect((await run('{ guarded(id: 99) { slug } }')).errors[0].message).toMatch(/Not authorized/);
  expect(db.statements).toEqual([]);
  expect((await run('{ guarded(id: 1) { slug } }', { signedIn: true })).data).toEqual({
    guarded: { slug: 'first' },
  });
});

it('lets the errors plugin make a refusal part of the result', async () => {
  expect(await run('{ result(id: 99) { ... on Refusal { message code reason inputs } } }')).toEqual(
    {
      data: {
        result: {
          message: 'Post not found for id "99".',
          code: 'NOT_FOUND',
          reason: 'missing',
          inputs: ['id'],
        },
      },
    },
  );
});

describe("the Relay plugin's global ids", () => {
  it("are read by a key decoder, which refuses another type's", async () => {
    expect((await run(`{ email(id: "${encodeGlobalID('User', 2)}") }`)).data).toEqual({
      email: 'user2@example.com',
    });
    expect(
      (await run(`{ email(id: "${encodeGlobalID('Post', 2)}") }`)).errors[0].extensions.reason,
    ).toBe('malformed');
  });

  it('give their key when "for" names one type, or when the binding reads the type too', async () => {
    expect(await run(`{ typed(node: ${post3}) { slug } any(node: ${comment3}) }`)).toEqual({
      data: { typed: { slug: 'third' }, any: 'Comment 3' },
    });
    expect((await run(`{ typed(node: ${comment3}) { slug } }`)).data).toEqual({ typed: null });
  });

  it.each([
    `untyped(node: ${comment3}) { slug }`,
    `several(node: ${comment3}) { slug }`,
    `listed(nodes: [${comment3}])`,
    `moved(move: { post: ${comment3} })`,
  ])("never load a post for a comment's id: %s", async (field) => {
    expect((await run(`{ ${field} }`)).errors[0].message).toContain(
      'Give the argument { for: YourType }',
    );
    expect(db.statements).toEqual([]);
  });
});
