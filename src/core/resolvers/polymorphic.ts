import type { Untyped } from '../base/call.js';
import { amend, isMiss, isResolveError, type ResolveError } from '../base/errors.js';
import { andThen, Failure, settleAll } from '../base/eventually.js';
import { joinWords } from '../base/text.js';
import {
  createBinding,
  isBinding,
  type Bindable,
  type Binding,
  type Hint,
} from '../contracts/binding.js';
import type { Source } from '../contracts/source.js';
import type { Resolver } from '../extension/resolver.js';
import { refusal } from '../input/refusals.js';
import { subjectOf } from '../planning/resolve-step.js';
import type { Gives } from '../types/gives.js';
import type { Fixed, ReadsAny } from '../types/reads.js';
import { entity } from './entity/builder.js';
import { declaredByAny, inherit } from './wrap.js';

/**
 * The first class, in the order written, that has the row. All are asked at once, and one whose key
 * cannot hold the value is not asked. A candidate may be a binding, in any store.
 *
 * @example
 * resolve({ session: polymorphic([Daily, Survival], { from: 'id' }) })
 */
export function polymorphic<
  const Bs extends readonly Bindable<Ctx, Input>[],
  const From extends Source | undefined = undefined,
  Ctx = Untyped,
  Input = Untyped,
>(
  candidates: Bs | readonly Hint<Ctx, Input>[],
  options?: { readonly from?: From },
): Binding<Fixed<Gives<Bs[number]>>, ReadsAny<Fixed<From>, Bs[number]>, Ctx, Input> {
  const bindings = candidates.map((candidate: Bindable): Binding => {
    const binding = isBinding(candidate) ? candidate : entity(candidate);
    // The classes share one key, so a unique column of one of them is no fallback.
    return binding.resolver === 'entity'
      ? createBinding('entity', { ...binding, options: { ...binding.options, byIdOnly: true } })
      : binding;
  });
  return createBinding('polymorphic', {
    from: options?.from,
    options: { ...options, candidates: bindings },
    declares: (from) => declaredByAny(bindings, from),
  });
}

export const polymorphicResolver: Resolver<Untyped, { candidates: readonly Binding[] }> = {
  name: 'polymorphic',
  priority: false,
  prepare(declaration, planner) {
    const { candidates } = declaration.options;
    planner.allowOptions('candidates');
    if (candidates.length === 0) throw planner.fault('polymorphic() has no classes. Give it some.');
    const steps = candidates.map((candidate) => planner.plan(inherit(candidate, declaration.from)));
    const names = candidates.map(({ type }) => subjectOf({ ...declaration, type }, planner));
    const subject = joinWords([...new Set(names)], 'or');

    return {
      inputs: steps.flatMap((step) => step.inputs),
      fallbacks: steps.flatMap((step) => step.fallbacks ?? []),
      children: steps,
      run: (frame) =>
        andThen(
          settleAll(steps.length, (index) => steps[index]!.run(frame)),
          (outcomes) => {
            const errors: ResolveError[] = [];
            for (const outcome of outcomes) {
              if (outcome == null) continue;
              if (!(outcome instanceof Failure)) return outcome;
              const { error } = outcome;
              if (!isResolveError(error) || !(isMiss(error) || error.reason === 'absent'))
                throw error;
              errors.push(error);
            }
            const error =
              errors.find(({ reason }) => reason === 'missing') ?? errors.find(isMiss) ?? errors[0];
            if (!error) throw refusal('missing', subject, [], frame);
            // One candidate's message serves, but it must not name that class alone.
            const own = names.find((name) => error.message.startsWith(`${name} not found`));
            throw own
              ? amend(error, { message: subject + error.message.slice(own.length) })
              : error;
          },
        ),
    };
  },
};
