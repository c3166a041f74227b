import type { Binding } from '../binding.js';
import { ConfigurationError, isResolveError } from '../errors.js';
import { andThen, Failure, settle, settleAll, unwrap, type Eventually } from '../eventually.js';
import { absent } from '../messages.js';
import type { PlannedStep, Step } from '../resolver.js';
import type { Settings } from '../settings.js';
import type { Frame } from './frame.js';

/** A group's progress in one call. */
export interface GroupRun {
  readonly group: Group;
  /** Each member's value, promise or failure, once it has started. */
  readonly results: unknown[];
  /** Inputs taken by a fallback: who took each, and which input that binding lacks. */
  borrowed: Map<string, { readonly by: string; readonly insteadOf: string }> | undefined;
  /** The resolver that last took a member over from one that passed. */
  answered: Map<PlannedStep, string> | undefined;
}

const starting = Symbol('starting');

/** Named bindings that read one input object: a plan's, or a `shape`'s. */
export class Group implements Step {
  readonly inputs = [];
  readonly children: PlannedStep[] = [];
  /** For each input, the members that call it their own. */
  private readonly owners = new Map<string, Set<string>>();

  constructor(
    readonly bindings: ReadonlyMap<string, Binding>,
    readonly outer: Group | undefined,
    private readonly onResolve: Settings['onResolve'],
  ) {}

  add(step: PlannedStep): void {
    this.children.push(step);
    for (const { path } of step.inputs) {
      if (path?.length !== 1) continue;
      this.owners.set(path[0]!, (this.owners.get(path[0]!) ?? new Set<string>()).add(step.name));
    }
  }

  run(frame: Frame): Eventually<Record<string, unknown>> {
    const { children } = this;
    const results = new Array<unknown>(children.length);
    frame.members = { group: this, results, borrowed: undefined, answered: undefined };
    if (frame.state.earlier) this.refuseBorrowed(frame);
    // Most plans have one binding, and with no other to wait for it needs fewer promises.
    if (children.length === 1) {
      return andThen(this.member(frame, 0), (value) => {
        const values: Record<string, unknown> = {};
        values[children[0]!.name] = results[0] = value;
        return values;
      });
    }
    return andThen(
      settleAll(children.length, (index) => this.member(frame, index)),
      (outcomes) => {
        const values: Record<string, unknown> = {};
        for (let index = 0; index < children.length; index++) {
          values[children[index]!.name] = results[index] = unwrap(outcomes[index]);
        }
        return values;
      },
    );
  }

  /** A member's value. It is started once, by `run` or by a binding whose parent it is. */
  member(frame: Frame, index: number): unknown {
    const { results } = frame.members!;
    const step = this.children[index]!;
    if (results[index] === starting) {
      throw new ConfigurationError(
        `Cannot resolve "${step.name}": it is its own parent's parent. Remove one "parent" option.`,
      );
    }
    if (!(index in results)) {
      results[index] = starting;
      try {
        results[index] = this.onResolve ? this.runAndReport(step, frame) : step.run(frame);
      } catch (error) {
        results[index] = new Failure(error);
      }
    }
    return unwrap(results[index]);
  }

  /** Gives the inputs to `by`, unless another binding of the call owns or has borrowed one. */
  static borrow(frame: Frame, inputs: readonly string[], by: string, insteadOf: string): boolean {
    for (const { group, borrowed } of runsAt(frame)) {
      for (const input of inputs) {
        if ((borrowed?.get(input)?.by ?? by) !== by) return false;
        for (const owner of group.owners.get(input) ?? []) if (owner !== by) return false;
      }
    }
    const borrowed = (frame.members!.borrowed ??= new Map());
    for (const input of inputs) borrowed.set(input, { by, insteadOf });
    return true;
  }

  /** An earlier plan of the call could not know that an input it borrowed has an owner here. */
  private refuseBorrowed(frame: Frame): void {
    for (const { borrowed } of runsAt(frame)) {
      for (const [input, { by, insteadOf }] of borrowed ?? []) {
        for (const owner of this.owners.get(input) ?? [])
          if (owner !== by) throw absent([insteadOf]);
      }
    }
  }

  private runAndReport(step: PlannedStep, frame: Frame): unknown {
    const start = performance.now();
    return andThen(
      settle(() => step.run(frame)),
      (result) => {
        const failure = result instanceof Failure ? result : undefined;
        this.onResolve?.({
          name: step.name,
          resolver: frame.members?.answered?.get(step) ?? step.resolvers[0]!,
          outcome: !failure ? 'resolved' : isResolveError(failure.error) ? 'refused' : 'failed',
          error: failure?.error,
          duration: performance.now() - start,
          call: frame.call,
        });
        return unwrap(result);
      },
    );
  }
}

/** The groups that read this frame's input: its own and, at the top, those of earlier plans. */
export function runsAt(frame: Frame): GroupRun[] {
  const runs = [];
  for (let at: Frame | undefined = frame; at; at = at.outer ? undefined : at.state.earlier) {
    if (at.members) runs.push(at.members);
  }
  return runs;
}
