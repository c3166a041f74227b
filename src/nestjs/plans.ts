import type { OnApplicationBootstrap, Type } from '@nestjs/common';
import { MetadataScanner, type ModuleRef, type ModulesContainer } from '@nestjs/core';
import type { Plan, Registry, Services } from '../core/index.js';
import type { Application, Endpoint, Handler, Owner } from './handler.js';
import { handlerKey } from './tokens.js';

/** The plans of one application. Classes may be shared by several, so they hold none themselves. */
export class Plans implements Application, OnApplicationBootstrap {
  private readonly plans = new Map<Handler, Map<unknown, Plan>>();

  constructor(
    readonly context: Application['context'],
    private readonly registry: Registry,
    private readonly services: Services,
    private readonly modules: ModulesContainer,
    private readonly moduleRef: ModuleRef,
  ) {}

  planOf(handler: Handler, endpoint: Endpoint): Plan {
    const known = this.plans.get(handler)?.get(endpoint.id);
    if (known) return known;
    const plan = handler.plan(this.registry, { ...endpoint.options(), services: this.services });
    this.plans.set(handler, (this.plans.get(handler) ?? new Map()).set(endpoint.id, plan));
    return plan;
  }

  /** By now every `onModuleInit` has run, so stores are connected and GraphQL's schema is built. */
  async onApplicationBootstrap(): Promise<void> {
    const scanner = new MetadataScanner();
    for (const owner of this.owners()) {
      const { prototype } = owner.type;
      for (const key of scanner.getAllMethodNames(prototype)) {
        const handler: Handler | undefined = Reflect.getMetadata(handlerKey, prototype, key);
        for (const endpoint of handler?.endpointsIn(owner) ?? []) this.planOf(handler!, endpoint);
      }
    }
    await this.registry.check();
  }

  private owners(): Owner[] {
    const { moduleRef } = this;
    return [...this.modules.values()].flatMap(({ metatype: module, controllers, providers }) =>
      [...controllers.values(), ...providers.values()].flatMap(({ instance, metatype, inject }) => {
        // Only the instance tells the class of what a factory gives.
        const isClass = metatype?.prototype && !inject;
        const type: Type | undefined = isClass
          ? metatype
          : instance && Object.getPrototypeOf(instance)?.constructor;
        return type?.prototype ? [{ type, module, moduleRef }] : [];
      }),
    );
  }
}
