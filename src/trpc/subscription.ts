import { isObservable, observable, type Observable } from '@trpc/server/observable';

/** Holds each event of a subscription back until `check` has passed, and ends it when one fails. */
export function recheckEvents(events: unknown, check: () => Promise<unknown>): unknown {
  if (isObservable(events)) return recheckObservable(events, check);
  return isAsyncIterable(events) ? recheckIterable(events, check) : events;
}

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return Symbol.asyncIterator in Object(value);
}

// Not a generator: its `return` would wait for the next event before it closed the source.
function recheckIterable(
  events: AsyncIterable<unknown>,
  check: () => Promise<unknown>,
): AsyncIterable<unknown> {
  const source = events[Symbol.asyncIterator]();
  const iterator: AsyncIterableIterator<unknown> = {
    async next() {
      const event = await source.next();
      try {
        if (!event.done) await check();
        return event;
      } catch (error) {
        await source.return?.();
        throw error;
      }
    },
    return: async (value) => (await source.return?.(value)) ?? { done: true, value },
    [Symbol.asyncIterator]: () => iterator,
  };
  return iterator;
}

function recheckObservable(
  events: Observable<unknown, unknown>,
  check: () => Promise<unknown>,
): Observable<unknown, unknown> {
  return observable((observer) => {
    let last: Promise<unknown> = Promise.resolve();
    let isOpen = true;
    const inOrder = (step: () => unknown): void => {
      last = last
        .then(() => isOpen && step())
        .catch((error: unknown) => {
          isOpen = false;
          observer.error(error);
        });
    };
    const subscription = events.subscribe({
      next: (event) => inOrder(() => check().then(() => isOpen && observer.next(event))),
      error: (error) => inOrder(() => Promise.reject(error)),
      complete: () => inOrder(() => observer.complete()),
    });
    return () => {
      isOpen = false;
      subscription.unsubscribe();
    };
  });
}
