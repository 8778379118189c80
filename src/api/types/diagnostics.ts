/** The field `diagnostics` of a result: what a method tells of its run, as plain data. */

/** One accepted step. */
export interface RootIteration {
  /** ‖F‖ after the step. */
  residualNorm: number;
  /** ‖F‖ after the step over ‖F‖ before it. It tends to 0 where convergence is fast, and to 1 at a minimum that is no root. */
  residualRatio: number;
  /** Newton's step, one that the trust region bent or shortened, or the scaled steepest descent where a bound blocked those. */
  step: 'newton' | 'dogleg' | 'cauchy';
  /** The factor by which the bounds shortened the step; 1 if they did not. */
  stepBack: number;
  /** The number of trials that were rejected before it. */
  radiusReductions: number;
}

/**
 * - `local-minimum`: ‖F‖ is stationary, so a square Jacobian is singular, or the equations contradict each other.
 * - `blocked-by-bounds`: ‖F‖ could fall further only beyond a bound.
 * - `small-radius`: ‖F‖ has a slope, but the shortest steps failed. F is not smooth there, or its Jacobian is wrong.
 * - `no-progress`: steps were accepted, but no longer changed F.
 * - Any other is the status of a run that was cut off.
 */
export type RootFailure =
  | 'local-minimum'
  | 'blocked-by-bounds'
  | 'small-radius'
  | 'no-progress'
  | 'iteration-limit'
  | 'evaluation-limit'
  | 'time-limit'
  | 'stopped';

/** The figures of the returned point are absent if its Jacobian is not known, as when the run was cut off. */
export interface RootDiagnostics {
  /** The iterations of `strscne`, without those of a method that took over from it. */
  history: RootIteration[];
  /** The number of rejected trials in all. */
  radiusReductions: number;
  /** Why no root was found. Absent after a success. */
  failure?: RootFailure;
  /** JᵀF, the gradient of ½‖F‖², in the order of the start. */
  gradient?: Float64Array;
  /** The norm of the gradient, each entry weighted by the square root of the distance to the bound that it heads for. */
  scaledGradientNorm?: number;
  /** Those of a dense Jacobian, in descending order. */
  singularValues?: Float64Array;
  /** The number of directions in which F responds to the variables, beyond the error of the Jacobian and next to ‖F‖. */
  rank?: number;
}

/** The work that `regularizedNewton` did. */
export interface NnlsDiagnostics {
  /** Steps of conjugate gradients. */
  innerIterations: number;
  /** How often a matrix was factored, for a step or for a preconditioner. */
  factorizations: number;
  /** The steps into which the Cauchy step was mixed. */
  cauchySteps: number;
  /** The mean number of variables that looked free. */
  meanFree: number;
}
