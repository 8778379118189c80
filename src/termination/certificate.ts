/**
 * The one certificate of a minimum, for every method. It rests on derivatives at the returned point, and on nothing that
 * the method has computed or that was true at the start.
 *
 * 1. The Newton step is negligible in every variable, relative to that variable's own value.
 * 2. No curvature is negative or doubtful.
 * 3. A value well beyond the step confirms the model, which a kink, a pole, an inflection or a wrong gradient does not.
 *
 * Where one of them fails and the run can get no further, the certificate is degenerate. What is left to gain must then
 * be lost in the noise, and the probe must find neither a lower point nor a plateau.
 */
import type { Vector } from '../../bindings/arrays.js';
import { NOISE_MARGIN } from '../problem/noise.js';
import {
  CONVERGED,
  CONVERGED_TO_NOISE,
  DIVERGED,
  JUMP,
  KINK,
  NO_PROGRESS,
  type Outcome,
  UNBOUNDED,
} from '../run/outcome.js';
import { optional, perform, type Task } from '../run/task.js';
import { arbitrary } from './arbitrary.js';
import { hasRunOff } from './divergence.js';
import type { Verdict } from './convergence.js';
import { isBesideJump, isOnCrease } from './kink.js';
import { Lines, SLIVER } from './lines.js';
import type { LocalModel, Merit } from './local-model.js';
import { isAtPole } from './pole.js';
import { sampleNoise } from './sample-noise.js';
import { findOversized, isVanishing, resize, tryZeros } from './zeros.js';

/** The certificate takes Newton steps of its own while each gains a factor. After a short one the Hessian still serves. */
const REFINEMENT = { short: 1e-3, gain: 4, mostSteps: 30 };
/** Values differ if they do by this many times the noise and the decrease that is known to remain. */
const MARGIN = 100;
/** The model is confirmed where its predicted rise is right to this fraction. */
const AGREEMENT = 0.25;
/** Measured noise excuses no step longer than this fraction of the variables: that of single precision. */
const LONGEST_EXCUSED = 1e-2;

/** Noise up to this fraction of f is that of a function with few digits. */
const LARGEST_NOISE = 1e-5;

/** From a step that is too long by this factor on, only differences of fourth order meet the default tolerance. */
const COARSE_STEP = 16;

/** Why the solver asks. One that `lingers` still makes steps, but has long gained next to nothing. */
export type Occasion = 'near' | 'lingers' | 'stuck';

export class Certificate {
  /** Whether the last failure was a Newton step that the values do not bear out, so that the model may be at fault. */
  isModelInDoubt = false;
  private isSettled = false;
  /** Whether the point has moved since the second derivatives were measured. */
  private hasMoved = false;
  private readonly lines: Lines;
  private readonly witness: Vector;
  /** The norm of the noise in the function's outputs, once it has been measured. */
  private outputNoise: number | undefined;

  constructor(
    private readonly evaluator: Merit,
    private readonly model: LocalModel,
    private readonly takesSteps = true,
  ) {
    this.lines = new Lines(evaluator, model);
    this.witness = evaluator.workspace.vector(evaluator.n);
  }

  *examine(occasion: Occasion): Task<Verdict> {
    const { evaluator, model } = this;
    this.outputNoise = undefined;
    this.isModelInDoubt = false;
    let isConfirmed: boolean;
    for (let isFirst = true; ; isFirst = false) {
      this.isSettled = yield* this.refine(occasion);
      // Differences with far too long a step may be wrong in a way that no single value shows.
      if (evaluator.differences && (yield* this.rescale())) return 'restart';
      const isBlurred = isFirst && evaluator.differences && this.findOversized(COARSE_STEP).length > 0;
      if (isBlurred && this.isSettled && (yield* model.raiseOrder())) continue;
      isConfirmed = this.isSettled && !this.isSuspect() && (yield* this.isConfirmed());
      if (isConfirmed) break;
      if (yield* this.rescale()) return 'restart';
      const isPremature = occasion === 'near' && !this.isSettled;
      if (isPremature || !isFirst || !(yield* model.raiseOrder())) break;
    }
    const isFinal = this.isSettled ? isConfirmed || this.isDecreaseNegligible() || this.hasVanished() : this.isAdrift;
    if (occasion === 'near' && !isFinal) return 'continue';

    const outcome = isConfirmed ? yield* this.judge(CONVERGED, 'valleys') : yield* this.judgeDegenerate(occasion);
    return outcome === NO_PROGRESS ? yield* this.afterFailure(occasion) : outcome;
  }

  /** A run goes on from a far better point that the probe has found, and from any better one if it is under way. */
  private *afterFailure(occasion: Occasion): Task<Verdict> {
    const { evaluator } = this;
    const { current, best } = evaluator;
    const isNew = best.serial > current.serial;
    if (best.value < current.value - Math.abs(current.value) / 2 && (yield* evaluator.returnToBest())) {
      if (!evaluator.isSumOfSquares && (yield* isAtPole(evaluator, this.witness))) return UNBOUNDED;
      if (!isNew) return NO_PROGRESS;
      evaluator.differences?.forget();
      return (yield* evaluator.differentiate(evaluator.current)) ? 'restart' : NO_PROGRESS;
    }
    if (occasion !== 'lingers') return NO_PROGRESS;
    if (!isNew) return 'continue';
    this.witness.setCombination(1, best.x, -1, current.x);
    const isNear = this.witness.sizeRelativeTo(current.x, evaluator.typical) <= LONGEST_EXCUSED;
    if (!isNear) evaluator.differences?.forget();
    return (yield* evaluator.returnToBest()) && !isNear ? 'restart' : 'continue';
  }

  /** The noise of f: the rounding of its terms and of x, or what was measured. */
  private get noise(): number {
    const { evaluator } = this;
    return evaluator.noise(evaluator.current, this.outputNoise) + this.effect(Number.EPSILON, evaluator.current.x);
  }

  /** Whether the noise is large beside all that the run has gained, so that it may hide anything. */
  private get isCoarse(): boolean {
    return this.noise > LARGEST_NOISE * this.evaluator.valueScale;
  }

  /** Whether the huge terms of a far point may hide a valley from a Hessian. */
  private isSuspect(): boolean {
    return this.isCoarse || (!this.model.isPartial && hasRunOff(this.evaluator, this.model.newton));
  }

  /** Whether the Newton step is long though no value could show its gain, so that a method would only wander. */
  private get isAdrift(): boolean {
    const { current, typical } = this.evaluator;
    const { step, decrease } = this.model.newton;
    return decrease <= this.noise && step.sizeRelativeTo(current.x, typical) > REFINEMENT.short;
  }

  /** The rise of the model if no variable's part of this move cancelled another's. */
  private effect(multiple: number, { values: move }: Vector): number {
    const curvatures = this.model.newton.curvatures.values;
    let sum = 0;
    for (let i = 0; i < move.length; i++) sum += curvatures[i] * (multiple * move[i]) ** 2;
    return sum || 0;
  }

  /** Takes the last, short Newton steps, and gives whether the one that is left is negligible. */
  private *refine(occasion: Occasion): Task<boolean> {
    const { evaluator, model } = this;
    let [hasTriedZeros, last] = [false, Infinity];
    this.hasMoved = false;
    yield* model.measure();
    for (let count = 0; !this.isStepNegligible(); count++) {
      const { decrease, step } = model.newton;
      const { noise } = this;
      const isAtZeros = step.values.every((move, i) => isVanishing(evaluator, i) || this.isNegligible(i, move, noise));
      const isWorthAStep = this.takesSteps && decrease < last / REFINEMENT.gain && count < REFINEMENT.mostSteps;
      if ((hasTriedZeros || !isAtZeros) && isWorthAStep && (yield* this.takeStep(occasion))) {
        last = decrease;
        continue;
      }
      if (hasTriedZeros) return false;
      hasTriedZeros = true;
      if (yield* tryZeros(evaluator)) yield* model.measure();
      else if (!isAtZeros) return false;
    }
    return true;
  }

  /** A long step is left to a method that is under way. */
  private *takeStep(occasion: Occasion): Task<boolean> {
    const { evaluator, model } = this;
    const { current, trial, typical } = evaluator;
    const { newton } = model;
    const isShort = (): boolean => newton.step.sizeRelativeTo(current.x, typical) <= REFINEMENT.short;
    if (!isShort()) model.truncate?.(this.lines.weakVariables(MARGIN * this.noise));
    const isLong = !isShort();
    // The rounding that is assumed for a large term may not occur, so a step that is lost in it deserves a try.
    const isLost = newton.decrease <= NOISE_MARGIN * this.noise;
    const isLeft = isLong && !isLost && (occasion === 'near' || this.isMethodAtFault(occasion));
    if (!(newton.decrease > 0 && newton.decrease < Infinity) || isLeft) return false;
    evaluator.monitor.checkIterations();
    evaluator.place(trial, 1, newton.step);
    yield* evaluator.evaluate(trial);
    const ratio = (current.value - trial.value) / newton.decrease;
    const isBorneOut = ratio >= 1 / 2 && (ratio <= 2 || !isLost);
    const isWanted = isLong ? isBorneOut : trial.value <= current.value + NOISE_MARGIN * this.noise;
    if (!(isWanted && (yield* evaluator.differentiate(trial)))) return false;
    evaluator.acceptTrial();
    this.outputNoise = undefined;
    yield* optional(evaluator.completeIteration());
    yield* optional(isLong ? model.measure() : model.solve());
    this.hasMoved = !isLong;
    return true;
  }

  /**
   * Whether the method is stuck though a step of ordinary length would gain much. Its parts or the user's derivatives are
   * then at fault, and the certificate must not cover that up by solving the problem itself.
   */
  private isMethodAtFault(occasion: Occasion): boolean {
    const { current, typical, valueScale } = this.evaluator;
    const { step, decrease } = this.model.newton;
    const isOrdinary = step.sizeRelativeTo(current.x, typical) <= 1 / LONGEST_EXCUSED;
    return occasion === 'stuck' && isOrdinary && decrease > LONGEST_EXCUSED * valueScale;
  }

  private isStepNegligible(): boolean {
    const { step, decrease } = this.model.newton;
    const { noise } = this;
    return decrease < Infinity && step.values.every((move, i) => this.isNegligible(i, move, noise));
  }

  private isNegligible(i: number, move: number, noise: number): boolean {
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

  private isDecreaseNegligible(): boolean {
    const { current, tolerance } = this.evaluator;
    return this.model.newton.decrease <= Math.max(tolerance * Math.abs(current.value), NOISE_MARGIN * this.noise);
  }

  private get margin(): number {
    return MARGIN * (this.noise + (this.isSettled ? this.model.newton.decrease : 0));
  }

  /** Whether one value, at a distance where the model's rise is far above the margin, is as the model predicts. */
  private *isConfirmed(): Task<boolean> {
    const { evaluator, model, witness } = this;
    const { current, probe, typical, tolerance } = evaluator;
    const left = model.newton.decrease + this.noise;
    const isNeeded = current.value !== 0 && left > tolerance * Math.abs(current.value);
    const curvature = yield* perform(model.witness(witness, isNeeded));
    if (curvature === undefined) return true;
    const length = witness.sizeRelativeTo(current.x, typical);
    if (length === 0) return false;
    const visible = Math.sqrt((MARGIN * this.witnessMargin) / Math.abs(curvature || this.effect(1, witness)));
    const multiple = Math.min(Math.max(visible || 0, SLIVER / length), 1 / length);
    witness.setScaled(multiple, witness);
    if (!(curvature > 0)) {
      return (
        Number.isNaN(curvature) && ['rising', 'level'].includes(yield* this.lines.along(witness, this.witnessMargin))
      );
    }
    // Differences across a kink or a jump can agree with one value by chance, but not with two.
    for (const t of evaluator.differences ? [1, -1 / 4] : [1]) {
      evaluator.place(probe, t, witness);
      yield* evaluator.evaluate(probe);
      const rise = (curvature * (t * multiple) ** 2) / 2;
      const miss = probe.value - current.value - t * current.gradient.dot(witness) - rise;
      if (!(Math.abs(miss) <= AGREEMENT * rise)) return false;
    }
    return true;
  }

  /** A supplied gradient need not be right to the last digit, so a move by a few tolerances may gain a little. */
  private get witnessMargin(): number {
    const { tolerance, trustsUser } = this.evaluator;
    return Math.max(this.margin, trustsUser ? (MARGIN * tolerance) ** 2 * (this.leastEffect() ?? 0) : 0);
  }

  private findOversized(factor?: number): [number, number][] {
    const { evaluator } = this;
    const { current } = evaluator;
    const terms = this.noise / Number.EPSILON + this.effect(1, current.x);
    const byCurvature = (i: number): number => Math.sqrt(terms / this.model.newton.curvatures.values[i]);
    const bySlope = (i: number): number => terms / Math.abs(current.gradient.values[i]);
    const reach = (i: number): number =>
      Math.min(byCurvature(i), evaluator.isActive(current, i) ? Infinity : bySlope(i));
    return findOversized(evaluator, reach, factor);
  }

  /** Lowers the typical sizes of tiny variables, unless f is too noisy to resolve them. */
  private *rescale(): Task<boolean> {
    if (this.findOversized().length === 0) return false;
    yield* this.measureNoise(this.noise);
    return yield* resize(this.evaluator, this.findOversized());
  }

  private *measureNoise(wanted: number): Task<void> {
    const { evaluator } = this;
    if (this.outputNoise !== undefined) return;
    const { current, isSumOfSquares } = evaluator;
    const least = isSumOfSquares ? Math.sqrt(wanted + current.value) - Math.sqrt(current.value) : wanted;
    const each = current.outputs.values.map(() => least / Math.sqrt(current.outputs.length));
    const noise = yield* sampleNoise(evaluator, this.lines.direction, each);
    this.outputNoise = noise.reduce((norm, entry) => Math.hypot(norm, entry), 0);
    if (!(this.outputNoise > 0 && evaluator.differences)) return;
    evaluator.differences.recalibrateFor(this.outputNoise);
    evaluator.forgetCurvature();
    if (yield* evaluator.differentiate(current)) yield* this.model.measure();
  }

  private *judgeDegenerate(occasion: Occasion): Task<Outcome> {
    const { evaluator, model, lines, witness, isSettled } = this;
    const { newton } = model;
    if (this.hasMoved) yield* model.measure();
    if (!isSettled) {
      model.truncate?.(this.lines.weakVariables(MARGIN * this.noise));
      witness.copyFrom(newton.step);
    }
    const isExcused = (yield* this.isExcused()) && (yield* this.isResolved());
    const margin = isExcused ? this.witnessMargin : MARGIN * this.noise;
    const isProbed = isExcused || !this.isMethodAtFault(occasion);
    const trend = isProbed ? yield* lines.along(witness, margin) : undefined;
    if (trend === 'plateau') return DIVERGED;
    if (!evaluator.isSumOfSquares && (yield* isAtPole(evaluator, witness))) return UNBOUNDED;
    if (!isExcused) {
      if (occasion === 'stuck' && (yield* this.isBesideJump())) return JUMP;
      this.isModelInDoubt = true;
      return (isProbed && trend !== 'falling' && (yield* lines.search(margin, 'doubts'))) || NO_PROGRESS;
    }
    const outcome = yield* this.judge(
      isSettled && this.isDecreaseNegligible() ? CONVERGED : CONVERGED_TO_NOISE,
      'doubts',
    );
    if (outcome.status !== 'converged' || !evaluator.differences) return outcome;
    if (yield* this.isBesideJump()) return JUMP;
    return !evaluator.isSumOfSquares && (yield* isOnCrease(evaluator, witness)) ? KINK : outcome;
  }

  private *isBesideJump(): Task<boolean> {
    const { evaluator, witness } = this;
    // The noise of the model's own terms is no guide here, since a jump inflates those.
    const margin = (): number =>
      MARGIN * (Number.EPSILON * Math.abs(evaluator.current.value) + (this.outputNoise ? this.noise : 0));
    if (!evaluator.differences || !(yield* isBesideJump(evaluator, witness, margin()))) return false;
    yield* this.measureNoise(Number.EPSILON * Math.abs(evaluator.current.value));
    return !this.outputNoise || (yield* isBesideJump(evaluator, witness, margin()));
  }

  /** Whether what is left to gain is lost in the noise, or is no more than the tolerance allows. */
  private *isExcused(): Task<boolean> {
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
  private *isResolved(): Task<boolean> {
    const { evaluator, noise } = this;
    const { current, probe } = evaluator;
    const { direction } = this.lines;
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

  /**
   * Whether f, and what is left to gain, are no more than a move by the tolerance would add to a minimum of zero. Near a
   * singular one the steps creep, and f has no noise to end at.
   */
  private hasVanished(): boolean {
    const { current, tolerance, valueScale, isSumOfSquares } = this.evaluator;
    // Gauss-Newton steps do not creep.
    if (isSumOfSquares && !this.isSettled) return false;
    const least = Math.min(this.leastEffect() ?? 0, valueScale);
    return Math.max(Math.abs(current.value), this.model.newton.decrease) <= tolerance ** 2 * least;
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

  /** Gives `success`, unless the probe objects or a lower point is known. */
  private *judge(success: Outcome, scope: 'valleys' | 'doubts'): Task<Outcome> {
    const { evaluator, lines, model } = this;
    const hasLostPrecision = this.isCoarse && this.noise > MARGIN * evaluator.startNoise;
    if (hasLostPrecision && hasRunOff(evaluator, model.newton)) return DIVERGED;
    for (;;) {
      const objection = yield* lines.search(this.margin, scope);
      if (objection && objection !== NO_PROGRESS) return objection;
      // A nonmonotone run may also have left a deeper basin behind.
      const gain = evaluator.current.value - evaluator.best.value;
      if ((!objection && gain <= this.witnessMargin) || this.isCreeping(gain)) return success;
      if (this.outputNoise !== undefined || gain > LONGEST_EXCUSED * evaluator.valueScale) break;
      yield* this.measureNoise(gain / MARGIN);
      if (gain > this.margin) break;
      success = CONVERGED_TO_NOISE;
    }
    // Finer differences may resolve a direction that these took for one without effect.
    yield* model.raiseOrder();
    return NO_PROGRESS;
  }

  /** Whether the best point is only a little lower, and close by, in a bowl whose floor has vanished. */
  private isCreeping(gain: number): boolean {
    const { current, best, typical } = this.evaluator;
    const { direction } = this.lines;
    direction.setCombination(1, best.x, -1, current.x);
    const length = direction.sizeRelativeTo(current.x, typical);
    return gain <= Math.abs(current.value) / 2 && length <= LONGEST_EXCUSED && this.hasVanished();
  }
}
