import type { Untyped } from '../base/call.js';
import { isRecord } from '../base/objects.js';
import { createBinding, declaresOne, type Bindable, type Binding } from '../contracts/binding.js';
import type { Source } from '../contracts/source.js';
import type { Resolver } from '../extension/resolver.js';
import { enterInput, sourceKindOf } from '../input/source-kind.js';
import { complaint } from '../input/refusals.js';
import type { Values } from '../types/gives.js';
import type { Fixed, ReadsShape } from '../types/reads.js';

/**
 * Resolves named bindings inside a nested input object, and gives an object of their values.
 *
 * @example
 * resolve({ lines: list(shape({ product: Product, quantity: value(z.number()) })) })
 */
export function shape<
  Members extends object,
  const From extends Source | undefined = undefined,
  Ctx = Untyped,
  Input = Untyped,
>(
  members: Members & Readonly<Record<string, Bindable<Ctx, Input>>>,
  options?: { readonly from?: From },
): Binding<Fixed<Values<Members>>, ReadsShape<Fixed<From>, Fixed<Members>>, Ctx, Input> {
  const declares = declaresOne({ kind: 'object' });
  return createBinding('shape', {
    from: options?.from,
    options: { ...options, members },
    declares,
  });
}

export const shapeResolver: Resolver<Untyped, { members: Record<string, Bindable> }> = {
  name: 'shape',
  priority: false,
  prepare({ options }, planner) {
    planner.allowOptions('members');
    const input = planner.input();
    const members = planner.members(options.members);
    return {
      inputs: [input],
      children: members.children,
      countsKeys: members.children?.every((member) => member.countsKeys),
      run(frame) {
        const value = input.require(frame);
        if (isRecord(value)) return members.run(enterInput(input, frame, value));
        if (sourceKindOf(input, frame).in === 'server')
          throw planner.fault(`${input.label} is not an object. Correct "from", or drop shape().`);
        throw complaint('invalid', input, frame, 'must be an object');
      },
    };
  },
};
