import { ApolloServer } from '@apollo/server';
import { startStandaloneServer } from '@apollo/server/standalone';
import { ResolvedArg, withRegistry } from 'resolvent/graphql';
import { buildSchema, Query, Resolver } from 'type-graphql';
import { Post, useBlog } from '../support/blog.js';
import { fromRequest, keyed } from './http.js';

@Resolver()
class PostResolver {
  @Query(() => String, { nullable: true })
  post(@ResolvedArg('id') post: Post) {
    return post.slug;
  }

  @Query(() => [String])
  keyed(
    @ResolvedArg(fromRequest.byHeader) byHeader: Post,
    @ResolvedArg(fromRequest.byCookie) byCookie: Post,
    @ResolvedArg(fromRequest.byQuery) byQuery: Post,
  ) {
    return [byHeader.slug, byCookie.slug, byQuery.slug];
  }
}

describe('Apollo Server', () => {
  const blog = useBlog('sqlite');
  let server: ApolloServer;
  let url: string;

  beforeAll(async () => {
    const schema = withRegistry(await buildSchema({ resolvers: [PostResolver] }), blog.registry());
    server = new ApolloServer({ schema, includeStacktraceInErrorResponses: false });
    ({ url } = await startStandaloneServer(server, {
      listen: { port: 0, host: '127.0.0.1' },
      context: async ({ req }) => ({ req }),
    }));
  });
  afterAll(() => server.stop());

  async function ask(query: string, request = { query: '', headers: {} }) {
    const response = await fetch(url + request.query, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...request.headers },
      body: JSON.stringify({ query }),
    });
    return response.json();
  }

  it('answers with the entities, from one statement', async () => {
    expect(await ask('{ a: post(id: 1) b: post(id: 2) }')).toEqual({
      data: { a: 'first', b: 'second' },
    });
    expect(blog.statements).toHaveLength(1);
  });

  it('passes on the code, the reason and the inputs of a miss', async () => {
    expect(await ask('{ post(id: 404) }')).toMatchObject({
      data: { post: null },
      errors: [{ extensions: { code: 'NOT_FOUND', reason: 'missing', inputs: ['id'] } }],
    });
  });

  it('reads a header, a cookie and a query parameter', async () => {
    expect(await ask('{ keyed }', keyed)).toEqual({ data: { keyed: keyed.slugs } });
  });
});
