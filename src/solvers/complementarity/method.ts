import type { Complementarity } from '../../problem/complementarity/complementarity.js';
import type { Solver } from '../../problem/method.js';

/** A method for `solveComplementarity`. */
export interface ComplementarityMethod {
  /** What `result.method` says. */
  readonly name: string;
  /** @hidden Makes a method for another kind of problem a type error. */
  readonly solves: { readonly solveComplementarity: true };
  /** @internal It may not call the user's functions. */
  create(evaluator: Complementarity): Solver;
}
