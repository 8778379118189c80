/**
 * Bends a step that fell short of its prediction. The trial shows what the linear model missed,
 * e = r(x + s) − r − Js, and the subproblem is solved again with r + e in place of r. The new step follows a curved
 * valley to third order, for one more evaluation and no new Jacobian. It is the second-order correction of constrained
 * optimization, and has the effect of Transtrum and Sethna's geodesic acceleration.
 */
import type { Vector } from '../../../../bindings/arrays.js';
import { after } from '../../../run/stages.js';
import type { Work } from '../../../run/task.js';
import type { Correction } from '../composition.js';
import type { Trial } from '../parts.js';
import type { GaussNewtonModel } from './gauss-newton.js';

/** A trial with this ratio needs no help. */
const GOOD_ENOUGH = 0.75;
/** A correction is tried if it promises to raise the ratio by this much, and to at least this much. */
const LEAST_GAIN = 0.25;
/** A correction longer than this fraction of the step is no small term of a series. */
const LONGEST = 0.5;
/** Below this many rounding errors of f, a shortfall is noise and not curvature. */
const LEAST_DECREASE = 1e4;

export class SecondOrderCorrection implements Correction {
  private readonly shifted: Vector;
  private readonly step: Vector;
  private readonly change: Vector;

  constructor(private readonly model: GaussNewtonModel) {
    const { workspace, m, n } = model.evaluator;
    this.shifted = workspace.vector(m);
    this.step = workspace.vector(n);
    this.change = workspace.vector(n);
  }

  propose(trial: Trial): Work<Vector | undefined> {
    const { evaluator } = this.model;
    if (trial.ratio >= GOOD_ENOUGH || trial.predictedDecrease <= LEAST_DECREASE * evaluator.noise(evaluator.current))
      return undefined;
    return after(evaluator.multiply(trial.step, this.shifted), () => this.solveShifted(trial));
  }

  /** Solves the subproblem for r + e. On entry `shifted` holds Js. */
  private solveShifted(trial: Trial): Work<Vector | undefined> {
    const { model, shifted, step } = this;
    shifted.setCombination(1, model.evaluator.trial.outputs, -1, shifted);
    const radius = trial.onBoundary ? trial.length : trial.radius;
    return after(model.minimize(radius, step, shifted), ({ predictedDecrease }) =>
      this.isWorthTrying(trial, predictedDecrease) ? step : undefined,
    );
  }

  private isWorthTrying(trial: Trial, predictedDecrease: number): boolean {
    const { model, shifted, step, change } = this;
    const { current } = model.evaluator;
    const promised = (current.value - shifted.dot(shifted) / 2 + predictedDecrease) / trial.predictedDecrease;
    change.setCombination(1, step, -1, trial.step);
    change.setProducts(change, model.weights);
    return promised >= Math.max(trial.ratio, 0) + LEAST_GAIN && change.norm() <= LONGEST * trial.length;
  }
}
