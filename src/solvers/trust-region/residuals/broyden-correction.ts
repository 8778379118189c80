/**
 * Carries a good Newton step on with the updates of Broyden, "A class of methods for solving nonlinear simultaneous
 * equations". Each further step costs one evaluation and O(n²), where Newton's costs a Jacobian and O(n³). The inverse
 * is kept as a product over the steps s₀, s₁, …, as in Kelley, Iterative Methods for Linear and Nonlinear Equations,
 * section 7.3. The steps are in the variables Ds, so that the updates do not depend on units.
 */
import type { Matrix, Vector } from '../../../../bindings/arrays.js';
import type { Correction } from '../composition.js';
import type { Trial } from '../parts.js';
import type { GaussNewtonModel } from './gauss-newton.js';
import type { NewtonDoglegStep } from './newton-dogleg.js';

/** The updates go on while each step leaves at most this fraction of ‖F‖. Far up an exponential they leave half. */
const CONTRACTION = 0.7;
/** Each step costs a vector, and a fresh Jacobian is overdue by then. */
const MOST_STEPS = 20;

export class BroydenCorrection implements Correction {
  private readonly steps: Matrix;
  private readonly total: Vector;
  private count = 0;
  /** ‖F‖ before the last step. */
  private lastNorm = NaN;

  constructor(
    private readonly model: GaussNewtonModel,
    private readonly newton: NewtonDoglegStep,
  ) {
    const { workspace, n } = model.evaluator;
    this.steps = workspace.matrix(MOST_STEPS, n);
    this.total = workspace.vector(n);
  }

  propose(trial: Trial): Vector | undefined {
    const { model, steps } = this;
    if (trial.onBoundary || this.newton.isSingular) return undefined;
    steps.row(0).setProducts(trial.step, model.weights);
    this.count = 1;
    this.lastNorm = model.evaluator.current.outputs.norm();
    return this.extend(trial);
  }

  extend(trial: Trial): Vector | undefined {
    const { model, steps, total, count } = this;
    const { evaluator } = model;
    const norm = evaluator.trial.outputs.norm();
    if (count === MOST_STEPS || norm > CONTRACTION * this.lastNorm || norm <= evaluator.rounding(evaluator.trial)) {
      return undefined;
    }
    const next = steps.row(count);
    const last = steps.row(count - 1);
    const share = (step: Vector): number => step.dot(next) / step.dot(step);
    this.newton.stepFor(evaluator.trial.outputs, next);
    for (let j = 1; j < count; j++) next.setCombination(1, next, share(steps.row(j - 1)), steps.row(j));
    next.setScaled(1 / (1 - share(last)), next);
    // Steps that grow are not closing in on a root, and nothing vouches for the model out there.
    if (!(next.norm() < last.norm())) return undefined;

    this.count++;
    this.lastNorm = norm;
    total.setQuotients(next, model.weights);
    total.setCombination(1, total, 1, trial.step);
    return total;
  }
}
