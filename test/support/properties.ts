// What the property tests share.
import fc from 'fast-check';
import { isResolveError } from 'resolvent';

// Set FUZZ_SEED and FUZZ_RUNS to search further than CI does.
export const runs = (numRuns) => ({
  seed: Number(process.env.FUZZ_SEED ?? 20240305),
  numRuns: numRuns * Number(process.env.FUZZ_RUNS ?? 1),
});

const all = {
  withBigInt: true,
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withNullPrototype: true,
  withSparseArray: true,
  withTypedArray: true,
};
export const anything = fc.oneof(
  fc.anything({ ...all, maxDepth: 2 }),
  fc.string({ unit: 'binary' }),
  fc.constantFrom(
    Symbol('s'),
    () => 1,
    Object.create(Date.prototype),
    { toString: null },
    Promise.resolve(1),
    new Proxy({}, {}),
  ),
  fc.stringMatching(/^[ +-]?\d{0,22}(\.\d{0,4})?(e\d)?$/),
  fc.stringMatching(
    /^\d{4}-[01]\d-[0-3]\d([T ][0-2]\d:[0-6]\d(:\d\d(\.\d{1,4})?)?(Z|[+-]\d\d:\d\d)?)?$/,
  ),
  fc.stringMatching(/^[0-9a-fA-F]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/),
  fc.integer({ min: -2, max: 9 }),
);

/** Any error but a `ResolveError` fails the property. */
export const settle = (promise) =>
  promise.catch((error) =>
    isResolveError(error) ? { refused: error.reason } : Promise.reject(error),
  );
