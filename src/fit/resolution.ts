/**
 * Decides which directions the data determine. Dependent columns of J, as those of a and b in (a + b)·x, differ by
 * their errors, so the rank must be judged against those: else noise would pass for information.
 */
import { CENTRAL_STEP, FORWARD_STEP } from '../derivatives/differences/differences.js';
import type { Residuals } from '../problem/residuals.js';
import { RobustResiduals } from '../problem/robust.js';
import { Halt } from '../run/monitor.js';
import type { Task } from '../run/task.js';
import { factorInverse, type InverseFactor } from './covariance.js';
import type { Observations } from './data.js';

/** A singular value this far above the error of J gives standard errors that are good to a percent at worst. */
const CLEAR = 100;
/** A column with a larger error has hardly any effect on the model, and must not blur the rank of the others. */
const LARGEST_ERROR = 1e-6;

export interface Resolution {
  readonly evaluator: Residuals;
  readonly observations: Observations;
  /** Whether the rows of J stay weighted down by a robust loss. */
  readonly keepsLoss: boolean;
  /** Whether the model may be called again. */
  readonly mayRefine: boolean;
}

/** Factors the Jacobian at `evaluator.current`, and first takes finer differences if the last ones leave doubt. */
export function* resolveInverse(resolution: Resolution, free: readonly number[]): Task<InverseFactor> {
  const { evaluator, observations, keepsLoss, mayRefine } = resolution;
  if (free.length === 0) return { free, norms: [], directions: new Float64Array(0), rank: 0 };
  if (!keepsLoss) unweightRows(evaluator);
  if (!evaluator.differences) return factorInverse(evaluator, free, evaluator.rankTolerance);

  const dataNorm = weightedNorm(observations);
  const factor = (margin: number): InverseFactor =>
    factorInverse(evaluator, free, margin * columnError(evaluator, free, dataNorm));
  const clear = factor(CLEAR);
  if (clear.rank === free.length) return clear;
  const rough = factor(1);
  try {
    if (!mayRefine || !evaluator.raiseOrder() || !(yield* evaluator.differentiate(evaluator.current))) return rough;
  } catch (error) {
    if (error instanceof Halt) return rough;
    throw error;
  }
  if (!keepsLoss) unweightRows(evaluator);
  return factor(1);
}

/** Under a robust loss, turns the evaluator's Jacobian into that of the plain residuals. No run may follow. */
function unweightRows(evaluator: Residuals): void {
  const { problem, trial } = evaluator;
  if (!(problem instanceof RobustResiduals)) return;
  trial.outputs.values.set(problem.rowFactors.values.map((factor) => 1 / factor));
  evaluator.scaleRows(trial.outputs);
}

/** The largest relative error of a column: the rounding of the model, over the change that a difference step makes. */
function columnError(evaluator: Residuals, free: readonly number[], dataNorm: number): number {
  const { differences, current, columnNorms } = evaluator;
  const rounding = Math.max(evaluator.rounding(current), Number.EPSILON * dataNorm);
  const relativeStep = differences?.isCentral ? CENTRAL_STEP : FORWARD_STEP;
  let largest = evaluator.rankTolerance;
  // The error of linear columns was measured.
  if (differences?.linearError !== Infinity) return largest;
  for (const j of free) {
    const change = relativeStep * (differences?.length(j, current.x.values[j]) ?? 0) * columnNorms.values[j];
    if (change > 0) largest = Math.max(largest, Math.min(rounding / change, LARGEST_ERROR));
  }
  return largest;
}

function weightedNorm({ y, weights }: Observations): number {
  let sum = 0;
  for (let i = 0; i < y.length; i++) sum += (weights ? y[i] * weights[i] : y[i]) ** 2;
  return Math.sqrt(sum);
}
