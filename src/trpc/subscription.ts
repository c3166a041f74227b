import { isObservable, observable, type Observable } from '@trpc/server/observable';
import { isAsyncIterable, recheckIterable } from '../hosting/events.js';

/** Holds each event of a subscription back until `check` has passed, and ends it when one fails. */
export function recheckEvents(events: unknown, check: () => Promise<unknown>): unknown {
  if (isObservable(events)) return recheckObservable(events, check);
  return isAsyncIterable(events) ? recheckIterable(events, check) : events;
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
