/** Weighs what the model says is left to gain against the tolerance and the noise of f. */
import type { Vector } from '../../bindings/arrays.js';
import { NOISE_MARGIN } from '../problem/noise.js';
import type { Task } from '../run/task.js';
import { arbitrary } from './arbitrary.js';
import { hasRunOff } from './divergence.js';
import type { LocalModel, Merit } from './local-model.js';
import { sampleNoise } from './sample-noise.js';
import { findOversized } from './zeros.js';

/** Values differ if they do by this many times the noise and the decrease that is known to remain. */
export const MARGIN = 100;
/** Measured noise excuses no step longer than this fraction of the variables: that of single precision. */
export const LONGEST_EXCUSED = 1e-2;
/** Noise up to this fraction of f is that of a function with few digits. */
const LARGEST_NOISE = 1e-5;

export class Remainder {
  /** Whether the Newton step was negligible when the refinement ended. */
  isSettled = false;
  /** The norm of the noise in the function's outputs, once it has been measured at this point. */
  outputNoise: number | undefined;

  /** @param direction - Room for the direction of samples. */
  constructor(
    private readonly evaluator: Merit,
    private readonly model: LocalModel,
    private readonly direction: Vector,
  ) {}

  /** The noise of f: the rounding of its terms and of x, or what was measured. */
  get noise(): number {
    const { evaluator } = this;
    return evaluator.noise(evaluator.current, this.outputNoise) + this.effect(Number.EPSILON, evaluator.current.x);
  }

  /** Whether the noise is large beside all that the run has gained, so that it may hide anything. */
  get isCoarse(): boolean {
    return this.noise > LARGEST_NOISE * this.evaluator.valueScale;
  }

  get margin(): number {
    return MARGIN * (this.noise + (this.isSettled ? this.model.newton.decrease : 0));
  }

  /** A supplied gradient need not be right to the last digit, so a move by a few tolerances may gain a little. */
  get witnessMargin(): number {
    const { tolerance, trustsUser } = this.evaluator;
    return Math.max(this.margin, trustsUser ? (MARGIN * tolerance) ** 2 * (this.leastEffect() ?? 0) : 0);
  }

  /** The rise of the model if no variable's part of this move cancelled another's. */
  effect(multiple: number, { values: move }: Vector): number {
    const curvatures = this.model.newton.curvatures.values;
    let sum = 0;
    for (let i = 0; i < move.length; i++) sum += curvatures[i] * (multiple * move[i]) ** 2;
    return sum || 0;
  }

  *measureNoise(wanted: number): Task<void> {
    const { evaluator } = this;
    if (this.outputNoise !== undefined) return;
    const { current, isSumOfSquares } = evaluator;
    const least = isSumOfSquares ? Math.sqrt(wanted + current.value) - Math.sqrt(current.value) : wanted;
    const each = current.outputs.values.map(() => least / Math.sqrt(current.outputs.length));
    const noise = yield* sampleNoise(evaluator, this.direction, each);
    this.outputNoise = noise.reduce((norm, entry) => Math.hypot(norm, entry), 0);
    if (!(this.outputNoise > 0 && evaluator.differences)) return;
    evaluator.differences.recalibrateFor(this.outputNoise);
    evaluator.forgetCurvature();
    if (yield* evaluator.differentiate(current)) yield* this.model.measure();
  }

  isStepNegligible(): boolean {
    const { step, decrease } = this.model.newton;
    const { noise } = this;
    return decrease < Infinity && step.values.every((move, i) => this.isNegligible(i, move, noise));
  }

  isNegligible(i: number, move: number, noise: number): boolean {
    const { evaluator, model } = this;
    const { current, tolerance, differences } = evaluator;
    const x = current.x.values[i];
    if (Math.abs(move) <= tolerance * Math.abs(x)) return true;
    if (model.isWithinError) return model.isWithinError(i, Math.abs(move));
    const isLost = (length: number): boolean =>
      Math.abs(current.gradient.values[i] * length) + model.newton.curvatures.values[i] * length ** 2 <=
      NOISE_MARGIN * noise;
    // A variable counts as zero if its whole effect is lost in the noise. Differences resolve no more than values do.
    return Math.abs(move) <= tolerance * evaluator.size(i) && isLost(move) && (differences !== undefined || isLost(x));
  }

  isDecreaseNegligible(): boolean {
    const { current, tolerance } = this.evaluator;
    return this.model.newton.decrease <= Math.max(tolerance * Math.abs(current.value), NOISE_MARGIN * this.noise);
  }

  /**
   * Whether f, and what is left to gain, are no more than a move by the tolerance would add to a minimum of zero. Near a
   * singular one the steps creep, and f has no noise to end at.
   */
  hasVanished(): boolean {
    const { current, tolerance, valueScale, isSumOfSquares } = this.evaluator;
    // Gauss-Newton steps do not creep.
    if (isSumOfSquares && (!this.isSettled || hasRunOff(this.evaluator, this.model.newton))) return false;
    const least = Math.min(this.leastEffect() ?? 0, valueScale);
    return Math.max(Math.abs(current.value), this.model.newton.decrease) <= tolerance ** 2 * least;
  }

  /** Whether what is left to gain is lost in the noise, or is no more than the tolerance allows. */
  *isExcused(): Task<boolean> {
    const { evaluator } = this;
    const { current, differences, tolerance, valueScale } = evaluator;
    const { step, decrease } = this.model.newton;
    if (decrease <= NOISE_MARGIN * this.noise || this.hasVanished()) {
      return true;
    }
    // A tiny decrease may be an error of the derivatives, and then the values along the step will not show it.
    const isZero = Math.abs(current.value) <= NOISE_MARGIN * this.noise;
    const mayBeError =
      differences && isZero ? tolerance * (valueScale || Number.MAX_VALUE) : tolerance * Math.abs(current.value);
    if (decrease <= mayBeError && ((differences && (isZero || !this.model.isPartial)) || this.isSettled)) return true;
    if (!(step.sizeRelativeTo(evaluator.current.x, evaluator.typical) <= LONGEST_EXCUSED)) return false;
    yield* this.measureNoise(decrease / NOISE_MARGIN);
    if (!evaluator.isSumOfSquares && decrease <= tolerance * Math.abs(current.value)) {
      // Terms that cancel inside a square are rounded before they are squared, which samples along one line may miss.
      const hidden = Number.EPSILON * Math.sqrt(Math.abs(current.value) * this.effect(1, current.x));
      this.outputNoise = Math.max(this.outputNoise ?? 0, Math.min(hidden, decrease));
    }
    return decrease <= NOISE_MARGIN * this.noise;
  }

  /**
   * At a pole or a jump, f changes wholly within one rounding error of x, and that noise would excuse anything. Around a
   * minimum f soon rises far above its noise.
   */
  *isResolved(): Task<boolean> {
    const { evaluator, noise } = this;
    const { current, probe } = evaluator;
    const { direction } = this;
    if (noise <= LARGEST_NOISE * Math.abs(current.value)) return true;
    direction.values.forEach((_, i, all) => (all[i] = LONGEST_EXCUSED * arbitrary(i) * evaluator.size(i)));
    for (const sign of [1, -1]) {
      evaluator.place(probe, sign, direction);
      if (probe.x.values.every((x, i) => x === current.x.values[i])) continue;
      yield* evaluator.evaluate(probe);
      if (!(probe.value - current.value > MARGIN * noise)) return false;
    }
    return true;
  }

  /** The least by which any variable that has an effect would change the model over its own value. */
  private leastEffect(): number | undefined {
    const [x, curvatures] = [this.evaluator.current.x.values, this.model.newton.curvatures.values];
    let least = Infinity;
    for (let i = 0; i < x.length; i++) {
      if (!this.evaluator.isNegligible(i, Math.abs(x[i])))
        least = Math.min(least, curvatures[i] * x[i] ** 2 || Infinity);
    }
    return least < Infinity ? least : undefined;
  }

  findOversized(factor?: number): [number, number][] {
    const { evaluator } = this;
    const { current } = evaluator;
    const terms = this.noise / Number.EPSILON + this.effect(1, current.x);
    const byCurvature = (i: number): number => Math.sqrt(terms / this.model.newton.curvatures.values[i]);
    const bySlope = (i: number): number => terms / Math.abs(current.gradient.values[i]);
    const reach = (i: number): number =>
      Math.min(byCurvature(i), evaluator.isActive(current, i) ? Infinity : bySlope(i));
    return findOversized(evaluator, reach, factor);
  }
}
