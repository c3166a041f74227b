import type { ExecutionContext, Type } from '@nestjs/common';
import type { ModuleRef } from '@nestjs/core';
import type { Plan, PlanOptions } from '../core/index.js';
import { Method } from '../hosting/method.js';

/** One route or field that a method serves. An inherited method serves several. */
export interface Endpoint {
  /** Tells it from the others of the method. */
  readonly id: unknown;
  options(): PlanOptions;
}

/** A controller or a provider, and where it stands in the application. */
export interface Owner {
  readonly type: Type;
  readonly module: Type;
  readonly moduleRef: ModuleRef;
}

/** What `ResolventModule` keeps for one application. */
export interface Application {
  planOf(handler: Handler, endpoint: Endpoint): Plan;
  /** Gives members of a route's context. */
  readonly context: ((request: object) => object | Promise<object>) | undefined;
}

export type Values = Readonly<Record<string, unknown>>;

/** A method with resolved parameters. Each transport says how it is planned and run. */
export abstract class Handler extends Method {
  /** How many indexes past the real parameters are in use. */
  spares = 0;

  /** What the method serves in this class, to be checked at bootstrap. */
  abstract endpointsIn(owner: Owner): Endpoint[];

  /** An object that all the parameters of one invocation see. */
  abstract invocationOf(context: ExecutionContext): object;

  abstract run(context: ExecutionContext, application: Application): Promise<Values>;
}
