export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return Symbol.asyncIterator in Object(value);
}

/**
 * Holds each event back until `check` has passed, and ends with its error when it fails.
 * It is no generator, whose `return` would wait for the next event before it closed the source.
 */
export function recheckIterable(
  events: AsyncIterable<unknown>,
  check: () => Promise<unknown>,
): AsyncIterableIterator<unknown> {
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
    async throw(error) {
      await source.return?.();
      throw error;
    },
    [Symbol.asyncIterator]: () => iterator,
  };
  return iterator;
}
