/**
 * The Levenberg-Marquardt step for a Jacobian that is sparse or known by products: the minimizer s(λ) of
 * q(s) = ½‖Js + r‖² + ½λ‖Ds‖² within the bounds, for a λ at which ‖Ds‖ is about the radius.
 *
 * The bounds are met by the primal-dual active set of Hintermüller, Ito and Kunisch, "The primal-dual active set
 * strategy as a semismooth Newton method", which changes many variables at once. It need not descend or settle, so the
 * lowest feasible step is kept, and a projected search along the first direction makes sure of a decrease.
 */
import type { Vector } from '../../../../bindings/arrays.js';
import type { Box } from '../../../../bindings/steps/box.js';
import { emptyReport, type StepReport } from '../../../../bindings/steps/report.js';
import { fillIrregularly } from '../../../derivatives/jacobian/products.js';
import type { Residuals } from '../../../problem/residuals.js';
import { optional, type Task } from '../../../run/task.js';
import { DampedSystem } from './damped-system.js';

/** The fall of LSMR's gradient for a trial step, and for a step without a radius, by which convergence is judged. */
const TRIAL_TOLERANCE = 1e-6;
const FINAL_TOLERANCE = 1e-12;
/** A step counts as on the boundary between these fractions of the radius. */
const SHORTEST = 0.8;
const LONGEST = 1.1;
const MOST_MULTIPLIERS = 12;
/** Without a bracket, λ falls by at most this factor at a time. */
const STEEPEST_FALL = 1e-3;
const MOST_FACES = 20;
/** A fall of ‖r‖ by this share is rounding. */
const NO_GAIN = 4 * Number.EPSILON;
const BACKTRACK = 0.25;
const MOST_BACKTRACKS = 20;
/** What J cannot reproduce of an irregular vector is a null direction if it has this fraction of an entry's size. */
const NULL_SHARE = 1e-3;

export class IterativeStep {
  /** Whether the last step is the minimizer. If not, that it is short proves nothing. */
  isAccurate = true;
  private readonly report = emptyReport();
  private readonly system: DampedSystem;
  private readonly free: Vector;
  private readonly image: Vector;
  private readonly others: Vector;
  private readonly work: Vector;
  /** With bounds: the minimizer on a face, and the gradient of q. */
  private readonly faces: { room: Box; target: Vector; slopes: Vector } | undefined;
  /** The last undamped step that was too long, which a rejected trial need not find again. */
  private tooLong = { version: NaN, length: 0, curvature: 0 };

  /** @param room - The bounds on a step. */
  constructor(
    private readonly evaluator: Residuals,
    private readonly weights: Vector,
    room: Box | undefined,
  ) {
    const { workspace, m, n } = evaluator;
    this.system = new DampedSystem(evaluator, weights);
    this.free = workspace.vector(n);
    this.image = workspace.vector(m);
    this.others = workspace.vector(m);
    this.work = workspace.vector(n);
    this.faces = room && { room, target: workspace.vector(n), slopes: workspace.vector(n) };
  }

  *solve(radius: number, step: Vector, others?: Vector): Task<StepReport> {
    const { evaluator, image, report, tooLong } = this;
    // Differences may overwrite the residuals of the probe.
    if (others) this.others.copyFrom(others);
    const residuals = others ? this.others : evaluator.current.outputs;
    const tolerance = radius < Infinity ? TRIAL_TOLERANCE : FINAL_TOLERANCE;
    let [lambda, low, high] = [0, 0, Infinity];
    let length: number;
    if (others && radius < Infinity) lambda = report.multiplier;
    else if (tooLong.version === evaluator.version && tooLong.length > LONGEST * radius) {
      lambda = tooLong.curvature * (tooLong.length / radius - 1);
    }
    for (let count = 1; ; count++) {
      yield* this.minimizeDamped(lambda, residuals, tolerance, step);
      yield* optional(evaluator.multiply(step, image));
      length = this.lengthOf(step);
      const fits = length <= LONGEST * radius && (lambda === 0 || length >= SHORTEST * radius);
      if (fits || !(length > 0) || count === MOST_MULTIPLIERS) break;
      // If s were an eigenvector of the damped matrix, its length would be inversely as this Rayleigh quotient.
      const curvature = -image.dot(residuals) / length / length;
      if (lambda === 0 && !others) this.tooLong = { version: evaluator.version, length, curvature };
      if (length > radius) low = lambda;
      else high = lambda;
      const guess = lambda + curvature * (length / radius - 1);
      const next = guess > low && guess < high ? guess : Math.max(Math.sqrt(low * high), STEEPEST_FALL * high);
      if (!(next < Infinity)) break;
      lambda = next;
    }
    const share = length > LONGEST * radius ? radius / length : 1;
    step.setScaled(share, step);
    report.length = share * length;
    // A minimizer gains at least ½‖Js‖². If errors in the products hide that, the step must not pass for a negligible one.
    const least = (share * image.norm()) ** 2 / 2;
    const decrease = -share * image.dot(residuals) - least;
    report.predictedDecrease = decrease > 0 ? decrease : least;
    report.onBoundary = lambda > 0 || share < 1;
    report.multiplier = lambda;
    return report;
  }

  /** Writes a direction of the free variables that J does not see. False if there is none. */
  *findNullDirection(out: Vector): Task<boolean> {
    const { evaluator, system, free, image, work } = this;
    if (!system.mayBeSingular) return false;
    fillIrregularly(out, 0);
    const [direction, isFree, norms] = [out.values, free.values, evaluator.columnNorms.values];
    for (let j = 0; j < evaluator.n; j++) {
      isFree[j] = Number(norms[j] > 0 && !evaluator.isActive(evaluator.current, j));
      direction[j] = isFree[j] ? direction[j] / norms[j] : 0;
    }
    yield* optional(evaluator.multiply(out, image));
    yield* system.solve(0, free, image, FINAL_TOLERANCE, work);
    out.addScaled(1, work);
    work.setProducts(out, evaluator.columnNorms);
    return work.maxNorm() > NULL_SHARE;
  }

  private *minimizeDamped(lambda: number, residuals: Vector, tolerance: number, step: Vector): Task<void> {
    const { evaluator, system, faces, free, image, work } = this;
    free.fill(1);
    if (!faces) {
      yield* system.solve(lambda, free, residuals, tolerance, step);
      this.isAccurate = system.isSolved;
      return;
    }
    const { room, target, slopes } = faces;
    step.fill(0);
    target.fill(0);
    if (residuals === evaluator.current.outputs) slopes.copyFrom(evaluator.current.gradient);
    else yield* optional(evaluator.multiplyTransposed(residuals, slopes));
    free.fill(0);
    this.changeFace(room, target, slopes);
    for (let face = 0, least = 0; face < MOST_FACES; face++) {
      yield* this.residualsAt(target, residuals);
      yield* system.solve(lambda, free, image, tolerance, work);
      target.addScaled(1, work);
      for (let k = 0, t = 1; k <= (face === 0 ? MOST_BACKTRACKS : 0); k++, t *= BACKTRACK) {
        slopes.fill(0);
        room.move(slopes, t, target, slopes);
        const value = yield* this.changeAt(lambda, slopes, residuals);
        if (!(value <= least)) continue;
        least = value;
        step.copyFrom(slopes);
        break;
      }
      yield* this.residualsAt(target, residuals);
      // If the first face has nothing to gain, the point is stationary. On a degenerate bound, rounding then frees and
      // holds a variable in turn, and the faces never settle.
      if (face === 0) this.isAccurate = system.isSolved && image.norm() >= (1 - NO_GAIN) * residuals.norm();
      yield* optional(evaluator.multiplyTransposed(image, slopes));
      work.setProducts(target, this.weights);
      work.setProducts(work, this.weights);
      slopes.addScaled(lambda, work);
      if (this.changeFace(room, target, slopes)) continue;
      this.isAccurate = system.isSolved;
      return;
    }
  }

  /**
   * Holds the free variables that have left the box, and frees the held ones that q pulls inward. Leaves in `target`
   * the moves of those that are held. False if the face is the same.
   */
  private changeFace(room: Box, { values: target }: Vector, { values: slopes }: Vector): boolean {
    const [free, lower, upper] = [this.free.values, room.lower.values, room.upper.values];
    let hasChanged = false;
    for (let j = 0; j < free.length; j++) {
      const s = Math.min(Math.max(target[j], lower[j]), upper[j]);
      const isPressed = (s === lower[j] && slopes[j] >= 0) || (s === upper[j] && slopes[j] <= 0);
      const isFree = free[j] ? s === target[j] : !isPressed;
      hasChanged ||= Number(isFree) !== free[j];
      free[j] = Number(isFree);
      target[j] = isFree ? 0 : s;
    }
    return hasChanged;
  }

  /** image ← Js + r. */
  private *residualsAt(s: Vector, residuals: Vector): Task<void> {
    if (s.maxNorm() === 0) return this.image.copyFrom(residuals);
    yield* optional(this.evaluator.multiply(s, this.image));
    this.image.addScaled(1, residuals);
  }

  /** q(s) − q(0). */
  private *changeAt(lambda: number, s: Vector, residuals: Vector): Task<number> {
    const { image } = this;
    yield* optional(this.evaluator.multiply(s, image));
    return image.dot(residuals) + (image.dot(image) + lambda * this.lengthOf(s) ** 2) / 2;
  }

  private lengthOf(s: Vector): number {
    this.work.setProducts(s, this.weights);
    return this.work.norm();
  }
}
