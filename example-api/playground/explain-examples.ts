import type { Explanation, RegistryExplanation } from 'resolvent';
import type { ExplainedExample } from './browser/types.mjs';
import { examples } from './examples.js';

const typesIn = (plan: readonly Explanation[]): (string | undefined)[] =>
  plan.flatMap(({ type, children = [] }) => [type, ...typesIn(children)]);

/** Gives each example the plan that its procedure really runs, and the policies that reach it. */
export function explainExamples({ plans, entities }: RegistryExplanation): ExplainedExample[] {
  function bindingsOf(label: string): readonly Explanation[] {
    const found = plans.find((plan) => plan.label === label);
    if (!found) throw new Error(`No plan has the label "${label}". Give it to its resolve().`);
    return found.bindings;
  }

  return examples.map(({ labels, ...example }) => {
    const plan = (labels ?? [example.procedure]).flatMap(bindingsOf);
    const types = typesIn(plan);
    const guarded = entities.filter(
      ({ name, policies }) => types.includes(name) && policies.length > 0,
    );
    return { ...example, plan, guarded };
  });
}
