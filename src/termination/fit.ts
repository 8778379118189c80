/** When a sum of squares has been minimized. */
import type { Vector } from '../../bindings/arrays.js';
import type { Residuals } from '../problem/residuals.js';
import type { GaussNewtonModel } from '../solvers/trust-region/residuals/gauss-newton.js';
import { CONVERGED, CONVERGED_TO_NOISE, DIVERGED, FLAT, NO_PROGRESS, type Outcome } from '../run/outcome.js';
import { perform, type Task } from '../run/task.js';
import type { Convergence, Proposal } from '../solvers/trust-region/composition.js';
import { hasAbandonedResiduals } from './abandoned.js';
import { hasRunOff, RUN_OFF } from './divergence.js';
import { drownsInNoise, NOISE_MARGIN } from './noise.js';
import { findNullSpace, type NullSpace } from './null-directions.js';
import { polish } from './polish.js';
import { finest, isSettled, type Remainder, reserveRemainder } from './settled.js';
import { Surroundings } from './surroundings.js';
import { isOnTail } from './tail.js';
import { walkValley } from './valley.js';

/** With this cosine between r and a column of J, that variable alone could gain about a thousand rounding errors. */
const ORTHOGONAL = 1e-6;
/** A Gauss-Newton step beyond this fraction of the variables, which gains nothing, lies along a level valley. */
const LOOSE = 1e-2;
const MOST_UNMOVED = 10;

export class FitTest implements Convergence {
  private readonly evaluator: Residuals;
  private readonly remainder: Remainder;
  private readonly surroundings: Surroundings;
  private readonly offset: Vector;
  private readonly nullDirection: Vector;

  constructor(private readonly model: GaussNewtonModel) {
    this.evaluator = model.evaluator;
    this.remainder = reserveRemainder(this.evaluator);
    this.surroundings = new Surroundings(this.evaluator);
    this.offset = this.evaluator.workspace.vector(this.evaluator.n);
    this.nullDirection = this.evaluator.workspace.vector(this.evaluator.n);
  }

  /** A step inside the region is the Gauss-Newton step, so the cheap test is the real one. */
  isNear({ move, onBoundary, predictedDecrease }: Proposal): boolean {
    if (onBoundary) return false;
    this.remainder.step.copyFrom(move);
    return this.isNegligible(predictedDecrease);
  }

  *examine(isStuck: boolean): Task<Outcome | undefined> {
    const { evaluator, model, remainder, surroundings } = this;
    if (evaluator.current.outputs.maxNorm() === 0) return (yield* isOnTail(evaluator)) ? DIVERGED : CONVERGED;
    // The step that passed the cheap test came from an iteration that was cut short.
    if (!isStuck && model.iterative && !(yield* this.isStepNegligible())) return undefined;
    const success = isStuck ? yield* this.judgeStall() : CONVERGED;
    if (!success) return NO_PROGRESS;
    const { current } = evaluator;
    const hasResiduals = current.value > NOISE_MARGIN * evaluator.noise(current);
    if ((yield* isOnTail(evaluator)) || (yield* surroundings.isStepAlongTail(remainder))) return DIVERGED;
    const isLoose = isStuck && hasResiduals && remainder.step.sizeRelativeTo(current.x, evaluator.typical) > LOOSE;
    const isLeaving = isLoose ? remainder.step.values.map((move, j) => +(move / current.x.values[j] > LOOSE)) : [];
    const nullSpace = hasResiduals ? yield* findNullSpace(model, this.nullDirection) : undefined;
    const objection = yield* surroundings.objection(remainder, hasResiduals ? this.suspects(nullSpace) : []);
    // Finer differences may resolve a direction that these took for one without effect.
    if (objection === NO_PROGRESS && nullSpace && evaluator.raiseOrder()) yield* evaluator.differentiate(current);
    if (objection || !(nullSpace || isLoose)) return objection ?? success;
    if (nullSpace) yield* this.walkValleys(nullSpace);
    for (const valley of nullSpace?.(this.offset) ?? [])
      if (yield* surroundings.isValleyAlongTail(valley)) return DIVERGED;
    if (surroundings.offersBetter()) return NO_PROGRESS;
    if (!nullSpace) yield* perform(model.minimize(Infinity, this.offset));
    if (yield* hasAbandonedResiduals(evaluator, nullSpace?.(this.offset) ?? [this.offset])) return FLAT;
    const tangled = nullSpace && this.tangledVariables(nullSpace);
    // An amplitude may have started far too small for the data, but then the step does not drive it further out.
    const mostGrowth = (j: number): number =>
      !model.linear.has(j) || isLeaving[j] ? RUN_OFF : tangled?.has(j) ? RUN_OFF ** 2 : Infinity;
    return hasRunOff(evaluator, remainder, mostGrowth) ? DIVERGED : success;
  }

  /**
   * The directions in which f may curve down unseen: those that J does not see, and variables that a symmetry has kept
   * at their start, where the curvature that Gauss-Newton leaves out may prevail.
   */
  private *suspects(nullSpace: NullSpace | undefined): Generator<Vector> {
    const { evaluator } = this;
    const { step } = this.remainder;
    if (nullSpace) yield* nullSpace(step);
    for (let j = 0, count = 0; j < evaluator.n && count < MOST_UNMOVED; j++) {
      const size = Math.abs(evaluator.current.x.values[j]);
      if ((size !== 0 && size !== evaluator.typical.values[j]) || evaluator.isActive(evaluator.current, j)) continue;
      count++;
      step.fill(0);
      step.values[j] = 1;
      yield step;
    }
  }

  /** The variables that trade off against a nonlinear one. */
  private tangledVariables(nullSpace: NullSpace): Set<number> {
    const { evaluator, model } = this;
    const tangled = new Set<number>();
    for (const direction of nullSpace(this.offset)) {
      const least = direction.sizeRelativeTo(evaluator.current.x, evaluator.typical) / RUN_OFF;
      const moved = [...direction.values.keys()].filter(
        (j) => Math.abs(direction.values[j]) > least * evaluator.size(j),
      );
      if (moved.some((j) => !model.linear.has(j))) moved.forEach((j) => tangled.add(j));
    }
    return tangled;
  }

  private *walkValleys(nullSpace: NullSpace): Task<void> {
    const { evaluator, model, offset } = this;
    const { step } = this.remainder;
    function* correct(): Task<void> {
      yield* perform(model.minimize(Infinity, step, evaluator.probe.outputs));
      offset.addScaled(1, step);
    }
    for (const sign of [1, -1]) {
      for (const direction of nullSpace(offset)) yield* walkValley(evaluator, direction, sign, correct);
    }
  }

  private *judgeStall(): Task<Outcome | undefined> {
    const { evaluator, model, remainder } = this;
    if (yield* this.isStepNegligible()) return CONVERGED;
    if (evaluator.raiseOrder()) yield* evaluator.differentiate(evaluator.current);
    model.prepare();
    if (yield* this.isStepNegligible()) return CONVERGED_TO_NOISE;
    if (model.iterative?.isAccurate === false) return undefined;
    const drowns = yield* drownsInNoise(evaluator, remainder);
    // The gradient may still show digits that the sum of squares hides.
    const size = remainder.step.sizeRelativeTo(evaluator.current.x, evaluator.typical);
    const mayPolish = (!drowns || (size > evaluator.tolerance && size < LOOSE)) && this.isStationary();
    if (!mayPolish) return drowns ? CONVERGED_TO_NOISE : undefined;
    if (!(yield* polish(evaluator, this.offset, this.nullDirection))) return undefined;
    model.prepare();
    yield* this.isStepNegligible();
    remainder.decrease = 0;
    return CONVERGED_TO_NOISE;
  }

  /** Finds the Gauss-Newton step, and judges it. */
  private *isStepNegligible(): Task<boolean> {
    const { model, remainder } = this;
    const { predictedDecrease } = yield* perform(model.minimize(Infinity, remainder.step));
    return this.isNegligible(predictedDecrease) && model.iterative?.isAccurate !== false;
  }

  private isNegligible(decrease: number): boolean {
    const { evaluator, remainder } = this;
    const { current, columnNorms, tolerance } = evaluator;
    remainder.decrease = decrease;
    remainder.curvatures.setProducts(columnNorms, columnNorms);
    if (2 * decrease <= evaluator.rounding(current) ** 2) return true;
    // Where the residuals vanish convergence is quadratic, and one more step gives many more digits.
    return isSettled(evaluator, remainder, decrease > current.value / 2 ? finest(tolerance) : tolerance);
  }

  /**
   * Whether the gradient vanishes. At a minimum with large residuals and a singular Jacobian, the curvature that the
   * Gauss-Newton model leaves out is all there is, and the model's step stays long however close the point.
   */
  private isStationary(): boolean {
    const { evaluator, surroundings } = this;
    const { current, columnNorms } = evaluator;
    const residualNorm = current.outputs.norm();
    return columnNorms.values.every(
      (norm, j) =>
        Math.abs(current.gradient.values[j]) <= ORTHOGONAL * norm * residualNorm ||
        evaluator.isActive(current, j) ||
        surroundings.isWeak(j, norm * norm),
    );
  }
}
