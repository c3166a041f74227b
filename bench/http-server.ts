// Serves one API three times on each host: with Resolvent under /ours, with Resolvent and
// `batch: 'across-requests'` under /across, and written by hand under /hand.
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { initTRPC, TRPCError } from '@trpc/server';
import { createHTTPHandler } from '@trpc/server/adapters/standalone';
import { GraphQLError } from 'graphql';
import { createYoga } from 'graphql-yoga';
import { createRegistry } from 'resolvent';
import { ResolvedArg, withRegistry } from 'resolvent/graphql';
import { createResolve } from 'resolvent/trpc';
import { typeormStore } from 'resolvent/typeorm';
import { Arg, buildSchemaSync, ID, Query, Resolver } from 'type-graphql';
import { z } from 'zod';
import type { DatabaseKind } from '../test/support/databases.js';
import { openVillages, Village } from './data.js';

async function main(): Promise<void> {
  const { dataSource, close } = await openVillages(process.argv[2] as DatabaseKind, 10_000);
  const repository = dataSource.getRepository(Village);
  const registry = createRegistry({ store: typeormStore(dataSource) });
  const across = createRegistry({ store: typeormStore(dataSource), batch: 'across-requests' });
  let statements = 0;
  dataSource.logger.logQuery = () => void statements++;

  const t = initTRPC.create();
  const byId = t.procedure.input(z.object({ id: z.number() }));
  const procedures = {
    ours: byId.use(createResolve(registry)({ village: Village })).query(({ ctx }) => ctx.village),
    across: byId.use(createResolve(across)({ village: Village })).query(({ ctx }) => ctx.village),
    hand: byId.query(async ({ input }) => {
      const village = await repository.findOneBy({ id: input.id });
      if (!village) throw new TRPCError({ code: 'NOT_FOUND' });
      return village;
    }),
  };

  @Resolver()
  class Ours {
    @Query(() => Village)
    village(@ResolvedArg('id', () => Village) village: Village) {
      return village;
    }
  }
  @Resolver()
  class ByHand {
    @Query(() => Village)
    async village(@Arg('id', () => ID) id: string) {
      const village = await repository.findOneBy({ id: Number(id) });
      if (!village) throw new GraphQLError('Not found');
      return village;
    }
  }
  const schemas = {
    ours: withRegistry(buildSchemaSync({ resolvers: [Ours] }), registry),
    across: withRegistry(buildSchemaSync({ resolvers: [Ours] }), across),
    hand: buildSchemaSync({ resolvers: [ByHand] }),
  };

  const handlers = {};
  for (const arm of Object.keys(procedures)) {
    const router = t.router({ village: procedures[arm] });
    handlers[`/${arm}/trpc/village`] = createHTTPHandler({
      router,
      basePath: `/${arm}/trpc/`,
      createContext: () => ({}),
    });
    handlers[`/${arm}/graphql`] = createYoga({
      schema: schemas[arm],
      graphqlEndpoint: `/${arm}/graphql`,
    });
  }
  const server = createServer((request, response) =>
    handlers[request.url.split('?')[0]](request, response),
  );
  server.listen(0, '127.0.0.1', () => process.send((server.address() as AddressInfo).port));
  process.on('message', () => process.send(statements));
  process.on('disconnect', () => server.close(() => void close()).closeAllConnections());
}

void main();
