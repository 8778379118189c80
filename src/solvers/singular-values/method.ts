/** What a method for inverse singular value problems is, and how its run can end. */
import type { Outcome } from '../../run/outcome.js';
import type { Task } from '../../run/task.js';
import type { SingularValueProblem } from './problem.js';

/** A method for `inverseSingularValues`. */
export interface InverseSingularValuesMethod {
  /** What `result.method` says. */
  readonly name: string;
  /** @hidden Makes a method for another kind of problem a type error. */
  readonly solves: { readonly inverseSingularValues: true };
  /** @internal Reserves the method's memory. The matrices are not loaded yet. */
  create(problem: SingularValueProblem): SingularValueSolver;
}

/** @internal */
export interface SingularValueSolver {
  readonly name: string;
  /** Runs from the start, which is decomposed and is not a solution. True if it ends where `problem.isSolved` holds. */
  run(): Task<boolean>;
  /** The outcome to report if it does not. */
  readonly failure: Outcome;
}
