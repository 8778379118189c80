/**
 * How a randomized run ends. Its steps see a part of the Jacobian, so a short one proves nothing: it only suggests
 * that the time has come to pay for the exact gradient, and to put the point to the library's tests.
 */
import type { Vector } from '../../../bindings/arrays.js';
import { FitTest } from '../../termination/fit.js';
import { RootTest } from '../../termination/root.js';
import type { Residuals } from '../../problem/residuals.js';
import { GaussNewtonModel } from '../trust-region/residuals/gauss-newton.js';
import { NO_PROGRESS, type Outcome } from '../../run/outcome.js';
import type { Task } from '../../run/task.js';
import type { Convergence, Proposal } from '../../termination/convergence.js';
import { SHORT_STEP } from '../trust-region/difference-switch.js';
import { PATIENCE, WITHIN_NOISE } from '../../termination/stalls.js';

/** Rounds without progress that end a run although much is promised: enough to halve a step down to rounding. */
const LONG_PATIENCE = 52;
/** After a false alarm that cost a Jacobian, the promised decrease must fall by this factor before the next. */
const AFTER_FALSE_ALARM = 1e-4;

/** After `renewed` the derivatives have changed, and the method must start afresh. */
export type Verdict = Outcome | 'renewed' | undefined;

export class Ending {
  private readonly model: GaussNewtonModel;
  private readonly isIterative: boolean;
  private readonly test: Convergence;
  private readonly exactStep: Vector;
  private idleRounds = 0;
  private leastDecrease = Infinity;
  private leastValue = Infinity;
  private lastSize = 0;
  private alarmLevel = Infinity;

  constructor(private readonly evaluator: Residuals) {
    this.model = new GaussNewtonModel(evaluator);
    // Asking for it reserves its memory now. A later reservation would need room for a second copy of the workspace.
    this.isIterative = this.model.iterative !== undefined;
    this.test = evaluator.seeksRoot ? new RootTest(this.model) : new FitTest(this.model);
    this.exactStep = evaluator.workspace.vector(evaluator.n);
  }

  /** Forgets the progress so far, at a start or a restart. */
  reset(): void {
    this.idleRounds = 0;
    this.leastDecrease = this.alarmLevel = Infinity;
  }

  /** Takes the method's estimate of the Gauss-Newton step and of its decrease, once in each round of its work. */
  *review(move: Vector, predictedDecrease: number): Task<Verdict> {
    const { evaluator } = this;
    // Without a stored Jacobian, only a pass over all its columns tells the evaluator the rounding error of the residuals.
    const isLate = predictedDecrease <= evaluator.tolerance ** 2 * evaluator.valueScale;
    if (isLate && evaluator.version === 0 && evaluator.form === 'products')
      yield* evaluator.differentiate(evaluator.current);
    const estimate = this.proposalOf(move, predictedDecrease);
    const contraction = estimate.size / this.lastSize;
    this.lastSize = estimate.size;
    const isStuck = this.isStuck(predictedDecrease);
    const isDue = isStuck || this.isPromising(estimate);
    const needsCentral =
      isStuck || ((isDue || estimate.size <= SHORT_STEP) && !evaluator.forwardSuffices(contraction, predictedDecrease));
    if (needsCentral && evaluator.turnCentral()) return yield* this.renew();
    return isDue ? yield* this.examine(estimate, isStuck) : undefined;
  }

  private *examine(estimate: Proposal, isStuck: boolean): Task<Verdict> {
    const { evaluator } = this;
    if (isStuck && !(yield* evaluator.returnToBest())) return NO_PROGRESS;
    const lacksGradient = Number.isNaN(evaluator.current.optimality);
    if (lacksGradient || evaluator.form === 'products')
      this.alarmLevel = AFTER_FALSE_ALARM * estimate.predictedDecrease;
    if (lacksGradient && !(yield* evaluator.differentiate(evaluator.current))) return NO_PROGRESS;
    this.model.prepare();
    if (!isStuck && !this.isNear(estimate)) return undefined;

    const { serial } = evaluator.current;
    const verdict = yield* this.test.examine(isStuck);
    if (verdict === 'restart') return yield* this.renew();
    if (verdict !== 'continue') return verdict;
    // The certificate may have taken a last step of its own.
    return evaluator.current.serial === serial ? undefined : 'renewed';
  }

  /** Follows a change of the differences. */
  private *renew(): Task<Verdict> {
    const { evaluator } = this;
    this.reset();
    const isStale = !Number.isNaN(evaluator.current.optimality);
    return isStale && !(yield* evaluator.differentiate(evaluator.current)) ? NO_PROGRESS : 'renewed';
  }

  private isStuck(decrease: number): boolean {
    const { evaluator } = this;
    const noise = WITHIN_NOISE * evaluator.noise(evaluator.current);
    const hasAdvanced = evaluator.best.value < this.leastValue - noise || decrease < 0.9 * this.leastDecrease;
    this.idleRounds = hasAdvanced ? 0 : this.idleRounds + 1;
    if (hasAdvanced)
      [this.leastValue, this.leastDecrease] = [evaluator.best.value, Math.min(this.leastDecrease, decrease)];
    const isInvisible = decrease <= Math.max(noise, evaluator.tolerance ** 2 * evaluator.current.value);
    return this.idleRounds >= (isInvisible ? PATIENCE : LONG_PATIENCE);
  }

  private isPromising(estimate: Proposal): boolean {
    const { current, seeksRoot, tolerance } = this.evaluator;
    const hasGradient = !Number.isNaN(current.optimality);
    if (hasGradient && this.evaluator.form !== 'products') return this.test.isNear(estimate);
    if (!(estimate.predictedDecrease <= this.alarmLevel)) return false;
    // The test of a root needs the Jacobian. It asks for a backward error of this order.
    return seeksRoot && !hasGradient ? estimate.size <= tolerance ** 1.5 / 10 : this.test.isNear(estimate);
  }

  /** A root is judged by its backward error, which is exact. A fit is judged by the step, which must then be too. */
  private isNear(estimate: Proposal): boolean {
    const { model, exactStep, test } = this;
    // Where the step is iterative, the examination itself solves for it.
    if (this.evaluator.seeksRoot || this.isIterative) return test.isNear(estimate);
    const { predictedDecrease } = model.minimizeDense(Infinity, exactStep);
    return test.isNear(this.proposalOf(exactStep, predictedDecrease));
  }

  private proposalOf(move: Vector, predictedDecrease: number): Proposal {
    const size = move.sizeRelativeTo(this.evaluator.current.x, this.evaluator.typical);
    return { move, size, predictedDecrease, onBoundary: false, negativeCurvature: false };
  }
}
