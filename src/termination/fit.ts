/**
 * When a sum of squares has been minimized. The Gauss-Newton model serves wherever its step is borne out. At a minimum
 * with large residuals and a singular Jacobian, the curvature that it leaves out is all there is, and its step stays
 * long however close the point. The certificate then takes the whole Hessian.
 */
import type { Residuals } from '../problem/residuals.js';
import { FLAT, NO_PROGRESS, type Outcome } from '../run/outcome.js';
import type { Task } from '../run/task.js';
import { hasAbandonedResiduals } from './abandoned.js';
import { Certificate } from './certificate.js';
import type { Convergence, Proposal, Verdict } from './convergence.js';
import { GaussNewtonLocalModel, type Linearization } from './models/gauss-newton.js';
import { HessianMatrixModel } from './models/hessian-matrix.js';
import { ResidualHessian } from './models/residual-hessian.js';
import { CRAWL, Trigger } from './trigger.js';

/** The whole Hessian takes two Jacobians per variable, and is found for no more variables than this. */
const LARGEST_HESSIAN = 100;

/** A fresh start would creep along the same valley. */
const CREEPING_FIT: Outcome = { ...NO_PROGRESS, isInterruption: true };

export class FitTest implements Convergence {
  private readonly evaluator: Residuals;
  private readonly trigger: Trigger;
  private readonly model: GaussNewtonLocalModel;
  private readonly byJacobian: Certificate;
  private byHessian: Certificate | undefined;
  /** The best value when the run last lingered at a point that neither model could certify. */
  private lingeringValue = Infinity;

  constructor(linearization: Linearization) {
    const { evaluator } = linearization;
    this.evaluator = evaluator;
    this.trigger = new Trigger(evaluator, true);
    this.model = new GaussNewtonLocalModel(linearization);
    this.byJacobian = new Certificate(evaluator, this.model);
  }

  isNear(proposal: Proposal): boolean {
    const { evaluator } = this;
    const isRounding =
      !proposal.onBoundary && 2 * proposal.predictedDecrease <= evaluator.rounding(evaluator.current) ** 2;
    return this.trigger.isNear(proposal, isRounding);
  }

  *examine(isStuck: boolean): Task<Verdict> {
    const { evaluator, trigger, byJacobian } = this;
    const occasion = trigger.fire(isStuck);
    let verdict = yield* byJacobian.examine(occasion);
    if ((verdict === NO_PROGRESS || verdict === 'continue') && byJacobian.isModelInDoubt) {
      if (evaluator.n > LARGEST_HESSIAN) return trigger.note(verdict);
      this.byHessian ??= new Certificate(evaluator, new HessianMatrixModel(evaluator, new ResidualHessian(evaluator)));
      verdict = yield* this.byHessian.examine(occasion);
      yield* evaluator.differentiate(evaluator.current);
      yield* this.model.solve();
      if (verdict === 'continue' && occasion === 'lingers') {
        if (evaluator.best.value > (1 - CRAWL) * this.lingeringValue) verdict = CREEPING_FIT;
        this.lingeringValue = evaluator.best.value;
      }
    }
    const isSuccess = typeof verdict === 'object' && verdict.status === 'converged';
    if (isSuccess && (yield* hasAbandonedResiduals(evaluator, this.model))) verdict = FLAT;
    return trigger.note(verdict);
  }
}
