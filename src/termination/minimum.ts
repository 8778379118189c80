/** When a scalar function has been minimized, and when it has no minimum. */
import type { Vector } from '../../bindings/arrays.js';
import type { Objective } from '../problem/objective.js';
import { SECOND_STEP } from '../derivatives/hessian/second-differences.js';
import { CONVERGED, CONVERGED_TO_NOISE, DIVERGED, KINK, NO_PROGRESS, type Outcome, UNBOUNDED } from '../run/outcome.js';
import { optional, type Task } from '../run/task.js';
import type { Convergence, Proposal } from '../solvers/trust-region/composition.js';
import type { Frame } from '../solvers/trust-region/frame.js';
import type { Model } from '../solvers/trust-region/parts.js';
import { hasRunOff, isOverdue, judgeDivergence, RUN_OFF } from './divergence.js';
import { isOnCrease } from './kink.js';
import { drownsInNoise, isExcusable } from './noise.js';
import { isAtPole } from './pole.js';
import { RemainderByMatrix } from './remainder-by-matrix.js';
import { RemainderByProducts } from './remainder-by-products.js';
import { finest, isSettled, type NewtonRemainder } from './settled.js';
import { Surroundings } from './surroundings.js';

/** Any other model's step must be within this fraction of the tolerance to be worth examining. */
const CAUTION = 0.1;
/** After a false alarm, the predicted decrease must fall by this factor before the next examination. */
const BACK_OFF = 100;
/** Newton's method converges to an inflection too, as to that of x³, where only a faded curvature gives it away. */
const INFLECTION = 1e-6;
/** The relative error of a Hessian from second differences of f. */
const SECOND_DIFFERENCE_ERROR = 1e-7;
/** A decrease from curvatures that were raised to that error may be only this fraction of the true one. */
const UNDERESTIMATE = 0.1;
/** Convergence is rapid while each predicted decrease is below this fraction of the one before. */
const RAPID = 0.01;
/** A bowl may be a pole if its curvature over the size of a variable is this many times the whole fall of f. */
const NARROW = 1e5;

export class MinimumTest implements Convergence {
  private readonly evaluator: Objective;
  private readonly newton: NewtonRemainder;
  private readonly surroundings: Surroundings;
  private readonly floors: Vector;
  private lastAlarm = Infinity;
  private lastPrediction = 0;
  private stalls = 0;
  private nextReview = 0;
  /** Whether the model's step is Newton's, and so a true measure of the way that is left. */
  private readonly isModelExact: boolean;

  constructor(frame: Frame<Objective>, model: Model) {
    const { evaluator } = frame;
    this.evaluator = evaluator;
    this.isModelExact = Boolean(model.isHessianMatrix ?? model.sparse);
    const isDense = model.isHessianMatrix ?? evaluator.curvature.isMatrixCheap;
    this.newton = isDense ? new RemainderByMatrix(evaluator) : new RemainderByProducts(frame, model);
    this.surroundings = new Surroundings(evaluator, INFLECTION);
    this.floors = evaluator.workspace.vector(evaluator.n);
  }

  /** An estimate of `isSettled` that needs no curvatures. */
  isNear({ move, predictedDecrease, onBoundary, negativeCurvature }: Proposal): boolean {
    const { evaluator, floors } = this;
    const { current, typical } = evaluator;
    const tolerance = (this.isModelExact ? 1 : CAUTION) * evaluator.tolerance;
    const scale = evaluator.valueScale;
    // Where f plunges to zero, a step or two more give all the digits there are.
    const isPlunging =
      predictedDecrease > Math.abs(current.value) / 2 && predictedDecrease < RAPID * this.lastPrediction;
    this.lastPrediction = predictedDecrease;
    if (predictedDecrease > tolerance ** 2 * scale) return false;
    if (this.isReviewDue()) return true;
    if (predictedDecrease > this.lastAlarm / BACK_OFF) return false;
    // Rounding gives a singular Hessian a negative eigenvalue, and the step then roams along a level valley.
    if (onBoundary && negativeCurvature) {
      this.lastAlarm = predictedDecrease;
      return true;
    }
    floors.setScaled(Math.max(Math.sqrt(Math.abs(current.value) / scale), Math.sqrt(evaluator.tolerance)), typical);
    const longest = isPlunging && !evaluator.differences ? finest(tolerance) : tolerance;
    if (move.sizeRelativeTo(current.x, floors) > longest) return false;
    if (!evaluator.differences || evaluator.differences.isCentral) this.lastAlarm = predictedDecrease;
    return true;
  }

  *examine(isStuck: boolean): Task<Outcome | undefined> {
    const { evaluator } = this;
    const { curvatures } = this.newton.remainder;
    const outcome = yield* this.examinePoint(isStuck);
    if (!outcome) return undefined;
    const isStalled = outcome.status === 'stalled';
    const isNarrow = (curvature: number, i: number): boolean =>
      curvature * evaluator.size(i) ** 2 > NARROW * evaluator.valueScale;
    const mayBePole = evaluator.current.value < evaluator.startValue && (isStalled || curvatures.values.some(isNarrow));
    if (mayBePole && (yield* isAtPole(evaluator, this.floors))) return UNBOUNDED;
    if (isStalled) return judgeDivergence(evaluator, true) ?? outcome;
    return evaluator.differences && (yield* isOnCrease(evaluator, this.floors)) ? KINK : outcome;
  }

  divergence(): Outcome | undefined {
    return judgeDivergence(this.evaluator, false);
  }

  private *examinePoint(isStuck: boolean): Task<Outcome | undefined> {
    const { evaluator, newton } = this;
    const { remainder } = newton;
    if (evaluator.raiseOrder()) {
      yield* evaluator.differentiate(evaluator.current);
      // Second differences take their steps from the first ones.
      evaluator.curvature.raiseOrder();
    }
    let suspect: Vector | undefined;
    let success: Outcome | undefined;
    do {
      suspect = yield* newton.measure();
      if (isSettled(evaluator, remainder)) success = CONVERGED;
      else if (isStuck && (yield* this.isAtLimitOfPrecision())) success = CONVERGED_TO_NOISE;
    } while (!success && isStuck && evaluator.curvature.raiseOrder());

    // Along a direction of no curvature, the error of a gradient by differences makes for an endless Newton step.
    if (!success && isStuck && evaluator.differences) {
      suspect = yield* newton.measure(SECOND_DIFFERENCE_ERROR);
      // A first stall may be the method's fault, and a restart may yet get further.
      const isAtResolution = this.stalls++ > 0 && this.isBelowResolution();
      if (isAtResolution || (yield* this.isAtLimitOfPrecision())) success = CONVERGED_TO_NOISE;
    }
    if (!success) return isStuck ? NO_PROGRESS : yield* this.review();
    const { surroundings } = this;
    const isTail = yield* surroundings.isStepAlongTail(remainder);
    const objection = yield* surroundings.objection(remainder, suspect && [suspect]);
    if (objection || isTail) return objection ?? DIVERGED;
    const valley = newton.isSingular || success !== CONVERGED ? newton.weakest?.() : undefined;
    if (valley && (yield* surroundings.isValleyAlongTail(valley))) return DIVERGED;
    if (!newton.isSingular) return success;
    yield* optional(newton.walkValleys?.());
    if (surroundings.offersBetter()) return NO_PROGRESS;
    // A Newton step that is negligible in spite of a small curvature speaks for itself.
    const hasSlope = surroundings.hasSeenSlope();
    const isDoubtful = success !== CONVERGED || newton.isLevel || hasSlope;
    const mostGrowth = hasSlope ? RUN_OFF : RUN_OFF ** 2;
    return isDoubtful && hasRunOff(evaluator, remainder, () => mostGrowth) ? DIVERGED : success;
  }

  private isReviewDue(): boolean {
    const { evaluator } = this;
    return this.newton.weakest !== undefined && evaluator.monitor.iterations >= this.nextReview && isOverdue(evaluator);
  }

  /** Once the curvature of a tail is lost in rounding, a run creeps out along it and never gets stuck. */
  private *review(): Task<Outcome | undefined> {
    const valley = this.isReviewDue() ? this.newton.weakest?.() : undefined;
    if (!valley) return undefined;
    if (yield* this.surroundings.isValleyAlongTail(valley)) return DIVERGED;
    this.nextReview = 2 * this.evaluator.monitor.iterations;
    return undefined;
  }

  /** Whether what remains is negligible in f, and lies within the samples from which the curvature was taken. */
  private isBelowResolution(): boolean {
    const { evaluator } = this;
    const { step, decrease } = this.newton.remainder;
    const x = evaluator.current.x.values;
    const isWithin = (move: number, i: number): boolean =>
      Math.abs(move) <= SECOND_STEP * (evaluator.differences?.length(i, x[i]) ?? 0);
    // A start where f is zero, and nothing is lower, gives no scale for a decrease.
    const most = evaluator.valueScale === 0 ? Number.MAX_VALUE : evaluator.tolerance ** 2 * evaluator.valueScale;
    return decrease <= UNDERESTIMATE * most && step.values.every(isWithin);
  }

  private *isAtLimitOfPrecision(): Task<boolean> {
    const { evaluator } = this;
    const { remainder } = this.newton;
    if (!isExcusable(evaluator, remainder.decrease)) return false;
    const x = evaluator.current.x.values;
    const roundingOfX = remainder.curvatures.values.reduce((sum, c, i) => sum + c * (Number.EPSILON * x[i]) ** 2, 0);
    return remainder.decrease <= roundingOfX || (yield* drownsInNoise(evaluator, remainder));
  }
}
