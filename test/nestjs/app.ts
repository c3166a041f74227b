// Starts Nest applications for the tests.
import { ApolloDriver } from '@nestjs/apollo';
import { Module, type INestApplication, type ModuleMetadata } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { GraphQLModule } from '@nestjs/graphql';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';

export const platforms = ['Express', 'Fastify'] as const;

export interface App {
  nest: INestApplication;
  url: string;
  /** What Nest has logged as an error. */
  errors: unknown[];
  close(): Promise<void>;
}

export async function startApp(
  metadata: ModuleMetadata,
  { platform = 'Express', prepare = (_: INestApplication): unknown => undefined } = {},
): Promise<App> {
  @Module(metadata)
  class Root {}
  const errors = [];
  const logger = { log() {}, warn() {}, error: (error) => void errors.push(error) };
  const adapter = platform === 'Express' ? new ExpressAdapter() : new FastifyAdapter();
  const nest = await NestFactory.create(Root, adapter, {
    logger,
    abortOnError: false,
    forceCloseConnections: true,
  });
  try {
    prepare(nest);
    await nest.listen(0, '127.0.0.1');
  } catch (error) {
    await nest.close();
    throw error;
  }
  return { nest, url: await nest.getUrl(), errors, close: () => nest.close() };
}

export const graphqlModule = (options = {}) =>
  GraphQLModule.forRoot({
    driver: ApolloDriver,
    autoSchemaFile: true,
    playground: false,
    includeStacktraceInErrorResponses: false,
    ...options,
  } as never);
