import { Scope } from '@nestjs/common';
import { ContextIdFactory, type ContextId, type ModuleRef } from '@nestjs/core';
import type { Call, Services } from '../core/index.js';

type Token = Parameters<ModuleRef['introspect']>[0];

const anyModule = { strict: false };

/** Nest's container, as `service()` reads it. */
export function containerOf(moduleRef: ModuleRef): Services {
  const contextIds = new WeakMap<object, ContextId>();

  function scopeOf(token: Token): Scope | undefined {
    try {
      return moduleRef.introspect(token).scope;
    } catch {
      // Nest has no way to ask whether a provider exists.
      return undefined;
    }
  }

  /** The one that Nest gave the request if there is one, so that both get the same instances. */
  function contextIdOf({ ctx, info }: Call): ContextId {
    // In GraphQL, Nest's `REQUEST` is the whole context.
    const request: object = Object(info ? ctx : (ctx?.req ?? ctx));
    let id = contextIds.get(request);
    if (id) return id;
    const find = (): ContextId => ContextIdFactory.getByRequest(request, ['raw', 'req']);
    contextIds.set(request, (id = find()));
    // For a request that has none, Nest makes a new one each time that it is asked.
    if (id !== find())
      moduleRef.registerRequestByContextId(id.getParent ? id.payload : request, id);
    return id;
  }

  return {
    get: (token) => moduleRef.get(token, anyModule),
    getFor(token, call) {
      const scope = scopeOf(token);
      if (scope === undefined) return undefined;
      if (scope === Scope.DEFAULT) return moduleRef.get(token, anyModule);
      return moduleRef.resolve(token, contextIdOf(call), anyModule);
    },
  };
}
