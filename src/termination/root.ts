/** When a system of equations has been solved. */
import type { Vector } from '../../bindings/arrays.js';
import type { Residuals } from '../problem/residuals.js';
import { clampTo } from '../api/input/bounds.js';
import type { GaussNewtonModel } from '../solvers/trust-region/residuals/gauss-newton.js';
import { DIVERGED, NOT_A_ROOT, type Outcome, ROOT_FOUND } from '../run/outcome.js';
import { perform, type Task } from '../run/task.js';
import type { Convergence, Proposal } from '../solvers/trust-region/composition.js';
import { arbitrary } from './arbitrary.js';
import { RUN_OFF } from './divergence.js';
import { drownsInNoise } from './noise.js';
import { findNullSpace } from './null-directions.js';
import { lacksDigits, type Remainder, reserveRemainder } from './settled.js';
import { Surroundings } from './surroundings.js';
import { isOnTail } from './tail.js';

/** Backward errors up to these are rounding: the first ends a run, the second is accepted from one that is stuck. */
const ROUNDING = 2 * Number.EPSILON;
const ACCUMULATED_ROUNDING = 1000 * Number.EPSILON;
/** A residual can pass for noise only if Newton's step is within this fraction of the variables. */
const LONGEST_NOISY_STEP = 1e-3;
/** At this many Newton steps from a root, even that of a cube root, ‖F‖ is larger by this factor. */
const JUMP_PROBE = 1e6;
const JUMP_GROWTH = 10;
/** A move of this fraction of x is far beyond its rounding. */
const RESOLUTION_PROBE = 1e-6;
/** Variables below each of these fractions of their start are tried at zero. */
const VANISHING = [1e-12, 1e-8, 1e-5, 1e-2];

export class RootTest implements Convergence {
  private readonly evaluator: Residuals;
  private readonly remainder: Remainder;
  private readonly surroundings: Surroundings;
  private readonly floors: Vector;
  private readonly termSizes: Vector;
  private hasPolished = false;

  constructor(private readonly model: GaussNewtonModel) {
    const { evaluator } = model;
    this.evaluator = evaluator;
    this.remainder = reserveRemainder(evaluator);
    this.surroundings = new Surroundings(evaluator);
    this.floors = evaluator.workspace.vector(evaluator.n);
    this.termSizes = evaluator.workspace.vector(evaluator.m);
  }

  isNear({ move, onBoundary, predictedDecrease }: Proposal): boolean {
    const { evaluator } = this;
    const { current, tolerance } = evaluator;
    if (current.outputs.norm() <= 2 * evaluator.rounding(current) && this.backwardError(0) <= ROUNDING) {
      // Where x is mostly an offset, its last bits still show in F, and are worth one more step.
      if (this.hasPolished || this.hasFallenBy(tolerance) || evaluator.monitor.iterations === 0) return true;
      this.hasPolished = true;
      return false;
    }
    return (
      !onBoundary &&
      predictedDecrease >= current.value / 2 &&
      this.hasFallenBy(tolerance) &&
      this.relativeSize(move) <= tolerance &&
      !lacksDigits(evaluator, move) &&
      !this.isFarAndMoving(move) &&
      // Convergence is quadratic, so the extra digits cost one more step at most.
      this.backwardError(Math.sqrt(tolerance)) <= tolerance ** 1.5
    );
  }

  *examine(isStuck: boolean): Task<Outcome> {
    const outcome = yield* this.examinePoint(isStuck);
    if (outcome !== ROOT_FOUND) return outcome;
    return (yield* this.isBeyondResolution()) || (yield* isOnTail(this.evaluator)) ? DIVERGED : outcome;
  }

  private *examinePoint(isStuck: boolean): Task<Outcome> {
    const { evaluator, model, remainder } = this;
    const { current, columnNorms } = evaluator;
    if (!isStuck && this.hasFallenBy(evaluator.tolerance)) return ROOT_FOUND;
    const isRounding = this.backwardError(0) <= (this.isFar() ? ROUNDING : ACCUMULATED_ROUNDING);
    if (!isRounding && evaluator.raiseOrder()) yield* evaluator.differentiate(current);
    model.prepare();
    remainder.decrease = (yield* perform(model.minimize(Infinity, remainder.step))).predictedDecrease;
    if ((isRounding || (yield* this.isAtLimitOfPrecision())) && !(yield* this.isJump())) return ROOT_FOUND;

    if (this.hasFallenBy(evaluator.tolerance)) yield* this.tryZeros();
    // Where a variable has lost its effect, a look around may find a way on.
    remainder.decrease = 0;
    remainder.curvatures.setProducts(columnNorms, columnNorms);
    const nullSpace = yield* findNullSpace(model, this.floors);
    yield* this.surroundings.objection(remainder, nullSpace?.(remainder.step));
    return NOT_A_ROOT;
  }

  private *isAtLimitOfPrecision(): Task<boolean> {
    const { evaluator, remainder } = this;
    const { tolerance, current } = evaluator;
    // At a singular root the Jacobian loses its rank, in floating point, before the step becomes small.
    if (!this.isFar() && this.hasFallenBy(tolerance ** 2) && this.backwardError(0) <= tolerance) return true;
    // Far out, the noise of large equations would excuse the small ones, which J no longer sees.
    if (this.isFar(RUN_OFF) && (yield* findNullSpace(this.model, this.floors))) return false;
    if (remainder.decrease < current.value / 2 || !(this.relativeSize(remainder.step) <= LONGEST_NOISY_STEP))
      return false;
    return (yield* drownsInNoise(evaluator, remainder)) && this.backwardError(1) <= LONGEST_NOISY_STEP;
  }

  /**
   * Variables that creep to a singular root at zero never have a small backward error, and look just like those of
   * x² + 1 from far away. Only F at zero can tell. A lower value there becomes the best point, and the run goes on.
   */
  private *tryZeros(): Task<void> {
    const { evaluator } = this;
    const { current, probe, typical, bounds } = evaluator;
    let last = 0;
    for (const share of VANISHING) {
      let count = 0;
      current.x.values.forEach((x, j) => {
        probe.x.values[j] = Math.abs(x) < share * typical.values[j] ? clampTo(bounds, j, 0) : x;
        if (probe.x.values[j] !== x) count++;
      });
      if (count > last) yield* evaluator.evaluate(probe);
      last = count;
    }
  }

  /** Differences across a jump in F show a slope so steep that any residual looks like rounding. Near a root it grows. */
  private *isJump(): Task<boolean> {
    const { evaluator } = this;
    const { current, probe, typical } = evaluator;
    const { step } = this.remainder;
    if (this.hasFallenBy(evaluator.tolerance) || !evaluator.differences) return false;
    const distance = Math.min(JUMP_PROBE, 1 / step.sizeRelativeTo(current.x, typical));
    for (const sign of [-1, 1]) {
      evaluator.place(probe, sign * distance, step);
      yield* evaluator.evaluate(probe);
      if (probe.value > JUMP_GROWTH ** 2 * current.value) return false;
    }
    return true;
  }

  /**
   * Once x has run far out, its rounding errors may span whole features of F, such as the periods of a tangent, and
   * would excuse any residual. At a root that x does resolve, every residual grows within a short distance.
   */
  private *isBeyondResolution(): Task<boolean> {
    const { evaluator, floors, termSizes: largest } = this;
    const { current, probe } = evaluator;
    if (!this.isFar()) return false;
    if (!this.hasFallenBy(evaluator.tolerance)) {
      // Equations that contradict each other are missed alike all the way out.
      evaluator.place(probe, -1 / 2, current.x);
      yield* evaluator.evaluate(probe);
      if (probe.value <= JUMP_GROWTH ** 2 * current.value) return true;
    }
    floors.values.forEach((_, j, direction) => (direction[j] = arbitrary(j) * evaluator.size(j)));
    largest.fill(Number.MIN_VALUE);
    for (const sign of [-1, 1]) {
      evaluator.place(probe, sign * Math.max(RESOLUTION_PROBE, JUMP_GROWTH ** 2 * evaluator.tolerance), floors);
      largest.addAbsolute(1 / 2, yield* evaluator.evaluate(probe));
    }
    return current.outputs.sizeRelativeTo(largest, largest) > 1 / JUMP_GROWTH;
  }

  /** A variable that has grown hugely may be mostly an offset, so its size is no measure of what is left. */
  private isFarAndMoving({ values: move }: Vector): boolean {
    const { current, typical, tolerance } = this.evaluator;
    const [x, sizes] = [current.x.values, typical.values];
    return move.some((step, j) => Math.abs(step) > Math.max(tolerance * RUN_OFF * sizes[j], ROUNDING * Math.abs(x[j])));
  }

  private isFar(growth = RUN_OFF ** 2): boolean {
    const { current, typical } = this.evaluator;
    return current.x.sizeRelativeTo(typical, typical) > growth;
  }

  private hasFallenBy(factor: number): boolean {
    return this.evaluator.current.value <= factor ** 2 * this.evaluator.startValue;
  }

  private relativeSize(step: Vector): number {
    const { current, typical, tolerance } = this.evaluator;
    this.floors.setScaled(Math.sqrt(tolerance) || Number.EPSILON, typical);
    return step.sizeRelativeTo(current.x, this.floors);
  }

  /**
   * The largest |F_i| / Σ_j |J_ij·x_j|: the relative change of x that would account for the residual of every equation,
   * whatever its units. Oettli and Prager, "Compatibility of approximate solution of linear equations with given error
   * bounds for coefficients and right-hand sides". No |x_j| counts as less than `floor` times its size at the start.
   */
  private backwardError(floor: number): number {
    const { evaluator, termSizes } = this;
    termSizes.fill(Number.MIN_VALUE);
    evaluator.addTermSizes(floor, termSizes);
    return evaluator.current.outputs.sizeRelativeTo(termSizes, termSizes);
  }
}
