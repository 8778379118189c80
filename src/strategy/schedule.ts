/** A schedule says, as data, which methods work on a problem and in what order. `runner.ts` carries it out. */
import type { Method, Problem } from '../problem/method.js';
import type { Allowance } from '../run/budget.js';
import type { Outcome } from '../run/outcome.js';

/** What the stages so far have achieved. None has succeeded, since a success ends the schedule. */
export interface History {
  /** Why the best point is no solution, according to the last stage that worked on it. */
  readonly verdict: Outcome | undefined;
  /** For a sum of squares: the best value after the last stage, over that before it. */
  readonly valueRatio: number;
}

export type Condition = (history: History) => boolean;

interface Conditional {
  /** Whether this is entered. By default it always is. */
  readonly when?: Condition | undefined;
  /** Whether this is run again, with a new budget. By default it never is. */
  readonly repeat?: Condition;
}

/** One method's turn. It ends with a success, with a stall that no restart overcomes, or with its budget. */
export interface Stage<G extends Problem> extends Conditional {
  readonly method: Method<G>;
  /** A function gives a point within the bounds, or nothing to skip the stage. */
  readonly from: 'start' | 'best' | 'current' | (() => Float64Array | undefined);
  /** Whether a success counts only if no earlier stage has been lower. That is so for a minimum, but not for a root. */
  readonly mustOvertake?: boolean;
  readonly budget?: Allowance;
  /** The verdict if the budget runs out. A stage that gives one puts its last point to the termination test first. */
  readonly whenSpent?: Outcome;
}

/** Stages that are entered and repeated together. */
export interface Group<G extends Problem> extends Conditional {
  readonly stages: Schedule<G>;
}

/** It begins with a stage that is always entered. */
export type Schedule<G extends Problem> = readonly [Stage<G>, ...(Stage<G> | Group<G>)[]];

/** Chooses a schedule once the form of the problem is known. */
export interface Strategy<G extends Problem> {
  /** What `result.method` says if the run ends before that. */
  readonly name: string;
  /** It may not call the user's functions. */
  schedule(evaluator: G): Schedule<G>;
}

/** The user's method, or a default. */
export type Plan<G extends Problem> = Method<G> | Strategy<G>;

export function alone<G extends Problem>(method: Method<G>): Schedule<G> {
  return [{ method, from: 'current' }];
}
