import type { Call, Untyped } from '../base/call.js';
import { createBinding, declaresOne, type Binding } from '../contracts/binding.js';
import type { Resolver } from '../extension/resolver.js';
import type { Fixed } from '../types/reads.js';

type Compute<T, Ctx, Input> = (call: Call<Ctx, Input> & { readonly value: Untyped }) => T;

/**
 * What the function gives, `null` included. Inside a `list` its `value` is the item, and in
 * `@ResolvedArg('x', …)` it is the argument.
 *
 * @example
 * resolve({ isOwner: custom(({ input, ctx }) => input.userId === ctx.user.id) })
 */
export function custom<T, Ctx = Untyped, Input = Untyped>(
  compute: Compute<T, Ctx, Input>,
): Binding<Fixed<Awaited<T>>, unknown, Ctx, Input> {
  const declaresInput = declaresOne({ kind: 'any' });
  return createBinding('custom', {
    options: { compute },
    declares: (from) => (from === undefined ? [] : declaresInput(from)),
  });
}

export const customResolver: Resolver<Untyped, { compute: Compute<unknown, Untyped, Untyped> }> = {
  name: 'custom',
  priority: false,
  prepare({ from, options: { compute } }, planner) {
    if (typeof compute !== 'function')
      throw planner.fault('custom() was given no function. Pass one.');
    const inputs = from === undefined ? [] : [planner.input()];
    return { inputs, run: (frame) => compute({ value: inputs[0]?.read(frame), ...frame.call }) };
  },
};
