import type { Binding } from '../binding.js';
import { ConfigurationError, isResolveError } from '../errors.js';
import { andThen, Failure, settle, settleAll, unwrap, type Eventually } from '../eventually.js';
import { absent } from '../messages.js';
import type { PlannedStep, Step } from '../resolver.js';
import type { Settings } from '../settings.js';
import type { Frame } from './frame.js';

/** Inputs that a fallback took for the binding `by`, which lacks its own input `insteadOf`. */
interface Loan {
  readonly inputs: readonly string[];
  readonly by: string;
  readonly insteadOf: string;
}

const noLoans: readonly Loan[] = [];

/** A group's progress in one call. */
export interface GroupRun {
  readonly group: Group;
  /** Each member's value, promise or failure, once it has started. */
  readonly results: unknown[];
  borrowed: readonly Loan[];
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
    frame.members = { group: this, results, borrowed: noLoans, answered: undefined };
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

  /** Grants the loan, unless another binding of the call owns or has borrowed one of its inputs. */
  static borrow(frame: Frame, loan: Loan): boolean {
    for (const { group, borrowed } of runsAt(frame)) {
      if (group.ownsPartOf(loan)) return false;
      for (const { by, inputs } of borrowed) {
        if (by !== loan.by && inputs.some((input) => loan.inputs.includes(input))) return false;
      }
    }
    const run = frame.members!;
    run.borrowed = run.borrowed === noLoans ? [loan] : [...run.borrowed, loan];
    return true;
  }

  private ownsPartOf({ inputs, by }: Loan): boolean {
    for (const input of inputs) {
      const owners = this.owners.get(input);
      if (owners && (owners.size > 1 || !owners.has(by))) return true;
    }
    return false;
  }

  /** An earlier plan of the call could not know that an input it borrowed has an owner here. */
  private refuseBorrowed(frame: Frame): void {
    for (const { borrowed } of runsAt(frame)) {
      for (const loan of borrowed) if (this.ownsPartOf(loan)) throw absent([loan.insteadOf]);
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
  const earlier = frame.outer ? undefined : frame.state.earlier;
  return earlier ? [frame.members!, ...runsAt(earlier)] : [frame.members!];
}

/** Whether a step reads the call's input, and not just its context or request. */
export function readsInput({ inputs, fallbacks = [] }: Step): boolean {
  return fallbacks.length > 0 || inputs.some(({ path }) => path);
}
