import type { NnlsProblem } from './problem.js';

/**
 * A method that has been set up for one problem.
 * @internal
 */
export interface NnlsSolver {
  /** What `result.method` says. It is read when the run has ended. */
  readonly name: string;
  /**
   * Moves `problem.x` until it is optimal or can be improved no more. `nnls` then tests the point, so a
   * method reports no status. A limit unwinds it with a `Halt`.
   */
  run(): void;
  /** The method's own fields of the result, as plain data. It is called however the run has ended. */
  details?(): object;
}

/** A method for `nnls`. */
export interface NnlsMethod {
  /** What `result.method` says. */
  readonly name: string;
  /** @hidden Makes a method for another kind of problem a type error. */
  readonly solves: { readonly nnls: true };
  /** @internal Whether the method wants A and b as the user gave them, and not scaled to lengths near 1. */
  readonly keepsUnits?: boolean;
  /** @internal Reserves the method's memory. A has at least one row and one column. */
  create(problem: NnlsProblem): NnlsSolver;
}
