/** Where a call runs, as AsyncLocalStorage sees it. */
export interface AsyncContext {
  run<T>(work: () => T): T;
}

// Not an import, so that the core still loads in a bundle that has no Node modules.
const AsyncResource = globalThis.process?.getBuiltinModule?.('node:async_hooks').AsyncResource;

class CapturedContext implements AsyncContext {
  private readonly resource = AsyncResource && new AsyncResource('resolvent');

  run<T>(work: () => T): T {
    return this.resource ? this.resource.runInAsyncScope(work) : work();
  }
}

export const captureContext = (): AsyncContext => new CapturedContext();
