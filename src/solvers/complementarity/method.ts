import type { Task } from '../../run/task.js';
import type { Complementarity } from '../../problem/complementarity/complementarity.js';

/** A method for `solveComplementarity`. */
export interface ComplementarityMethod {
  /** What `result.method` says. */
  readonly name: string;
  /** @hidden Makes a method for another kind of problem a type error. */
  readonly solves: { readonly solveComplementarity: true };
  /** @internal It may not call the user's functions. */
  create(evaluator: Complementarity): ComplementaritySolver;
}

/** @internal */
export interface ComplementaritySolver {
  /** What `result.method` says. */
  readonly name: string;
  /** Runs from the start, whose Jacobian is known. True if the evaluator's current point is then a verified solution. */
  run(): Task<boolean>;
}
