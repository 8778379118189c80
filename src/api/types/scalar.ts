/** The public types of the solvers in one variable. */
import type { CommonOptions, CommonResult, Evaluations, Formula, Returned } from './common.js';

/** A function of one number, or a formula in one variable of any name. */
export type ScalarFunction<Async extends boolean = false> = ((x: number) => Returned<number, Async>) | string | Formula;

/** The best point so far, as `onIteration` sees it. */
export interface ScalarState {
  /** 1 for the first step. */
  iteration: number;
  /** The point with the least f, or for a root the least |f|. */
  x: number;
  /** f at x. */
  value: number;
  /** The calls so far. */
  evaluations: Evaluations;
}

/** The options of `minimizeScalar` and `findScalarRoot`. */
export interface ScalarOptions<Async extends boolean = false> extends Omit<CommonOptions<never, Async>, 'onIteration'> {
  /** There is one method. */
  method?: 'brent';
  /** The relative accuracy wanted. Default 1e-8 for a minimum, and 0, which is full precision, for a root. */
  tolerance?: number;
  /** Called after each step. Return `'stop'` to end the run with the status `stopped`. */
  onIteration?: (state: ScalarState) => Returned<unknown, Async>;
}

/** What `minimizeScalar` and `findScalarRoot` return. */
export interface ScalarResult extends CommonResult {
  /** The minimum or the root. Without `success`, the point with the least f, or for a root the least |f|. */
  x: number;
  /** f at x. */
  value: number;
}
