/** The public types of the solvers in one variable. */
import type { Formula } from '../formula/formula.js';
import type { CommonOptions, CommonResult, Evaluations, Returned } from '../types.js';

/** A function of one number, or a formula in one variable of any name. */
export type ScalarFunction<Async extends boolean = false> = ((x: number) => Returned<number, Async>) | string | Formula;

/** The best point so far, as `onIteration` sees it. */
export interface ScalarState {
  /** 1 for the first step. */
  iteration: number;
  x: number;
  /** f at x. */
  value: number;
  evaluations: Evaluations;
}

export interface ScalarOptions<Async extends boolean = false> extends Omit<CommonOptions<never, Async>, 'onIteration'> {
  /** There is one method. */
  method?: 'brent';
  /** The relative accuracy wanted. Default 1e-8 for a minimum, and 0, which is full precision, for a root. */
  tolerance?: number;
  /** Called after each step. Return `'stop'` to end the run with the status `stopped`. */
  onIteration?: (state: ScalarState) => Returned<unknown, Async>;
}

export interface ScalarResult extends CommonResult {
  x: number;
  /** f at x. */
  value: number;
}
