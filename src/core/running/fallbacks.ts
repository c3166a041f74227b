// An input that a binding falls back on, such as `id`, feeds one binding at most in a call.
import type { Frame } from './frame.js';
import type { Fallback, GroupMembers, GroupRun } from './group-run.js';

export const noFallbacks: readonly Fallback[] = [];

/** Takes the inputs, unless another binding of the call owns or has taken one of them. */
export function takeFallback(frame: Frame, wanted: Fallback): boolean {
  for (const { group, fallbacks } of runsAt(frame)) {
    if (hasOtherOwner(group, wanted)) return false;
    for (const { by, inputs } of fallbacks) {
      if (by !== wanted.by && inputs.some((input) => wanted.inputs.includes(input))) return false;
    }
  }
  const run = frame.members!;
  run.fallbacks = run.fallbacks === noFallbacks ? [wanted] : [...run.fallbacks, wanted];
  return true;
}

/** A fallback that an earlier plan took, not knowing that its input has an owner in this one. */
export function findMistakenFallback(frame: Frame): Fallback | undefined {
  const { group } = frame.members!;
  return runsAt(frame)
    .flatMap(({ fallbacks }) => fallbacks)
    .find((fallback) => hasOtherOwner(group, fallback));
}

function hasOtherOwner({ owners }: GroupMembers, { inputs, by }: Fallback): boolean {
  for (const input of inputs) {
    const names = owners.get(input);
    if (names && (names.size > 1 || !names.has(by))) return true;
  }
  return false;
}

/** The groups that read this frame's input: its own and, at the top, those of earlier plans. */
function runsAt({ members, outer, state }: Frame): GroupRun[] {
  return outer || !state.earlier ? [members!] : [members!, ...state.earlierRuns()];
}
