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
import { perform, type Task } from '../run/task.js';
import type { Occasion, Verdict } from './convergence.js';
import { hasRunOff, RUN_OFF } from './divergence.js';
import { isBesideJump, isOnCrease } from './kink.js';
import { Lines, SLIVER } from './lines.js';
import type { LocalModel, Merit } from './local-model.js';
import { isAtPole } from './pole.js';
import { Refinement } from './refinement.js';
import { LONGEST_EXCUSED, MARGIN, Remainder } from './remainder.js';
import { resize } from './zeros.js';

/** The model is confirmed where its predicted rise is right to this fraction. */
const AGREEMENT = 0.25;
/** From a step that is too long by this factor on, only differences of fourth order meet the default tolerance. */
const COARSE_STEP = 16;

export class Certificate {
  /** Whether the last failure was a Newton step that the values do not bear out, so that the model may be at fault. */
  isModelInDoubt = false;
  private readonly lines: Lines;
  private readonly witness: Vector;
  private readonly remainder: Remainder;
  private readonly refinement: Refinement;

  /** @param takesSteps - Whether the certificate may improve the point by Newton steps of its own. */
  constructor(
    private readonly evaluator: Merit,
    private readonly model: LocalModel,
    takesSteps = true,
  ) {
    this.lines = new Lines(evaluator, model);
    this.witness = evaluator.workspace.vector(evaluator.n);
    this.remainder = new Remainder(evaluator, model, this.lines.direction);
    this.refinement = new Refinement(evaluator, model, this.remainder, this.lines, takesSteps);
  }

  *examine(occasion: Occasion): Task<Verdict> {
    const { evaluator, model, remainder } = this;
    remainder.outputNoise = undefined;
    this.isModelInDoubt = false;
    let isConfirmed: boolean;
    for (let isFirst = true; ; isFirst = false) {
      remainder.isSettled = yield* this.refinement.refine(occasion);
      // Differences with far too long a step may be wrong in a way that no single value shows.
      if ((evaluator.differences || model.isDifferenced) && (yield* this.rescale())) return 'restart';
      const isBlurred = isFirst && evaluator.differences && remainder.findOversized(COARSE_STEP).length > 0;
      if (isBlurred && remainder.isSettled && (yield* model.raiseOrder())) continue;
      isConfirmed = remainder.isSettled && !this.isSuspect() && (yield* this.isConfirmed());
      if (isConfirmed) break;
      if (yield* this.rescale()) return 'restart';
      const isPremature = occasion === 'near' && !remainder.isSettled;
      if (isPremature || !isFirst || !(yield* model.raiseOrder())) break;
    }
    const isFinal = remainder.isSettled
      ? isConfirmed || remainder.isDecreaseNegligible() || remainder.hasVanished()
      : this.refinement.isAdrift;
    if (occasion === 'near' && !isFinal) return 'continue';

    if (isConfirmed && model.isPartial && this.isSteep() && (yield* this.isBesideJump())) return JUMP;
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

  /** Whether the huge terms of a far point may hide a valley from a Hessian. */
  private isSuspect(): boolean {
    return this.remainder.isCoarse || (!this.model.isPartial && hasRunOff(this.evaluator, this.model.newton));
  }

  /** Whether the model rises by far more within the sizes of the variables than the run has gained, as across a jump. */
  private isSteep(): boolean {
    const { typical, valueScale } = this.evaluator;
    return this.remainder.effect(1 / RUN_OFF, typical) > valueScale;
  }

  /** Whether one value, at a distance where the model's rise is far above the margin, is as the model predicts. */
  private *isConfirmed(): Task<boolean> {
    const { evaluator, model, witness, remainder } = this;
    const { current, probe, typical, tolerance } = evaluator;
    const left = model.newton.decrease + remainder.noise;
    const isNeeded = current.value !== 0 && left > tolerance * Math.abs(current.value);
    const curvature = yield* perform(model.witness(witness, isNeeded));
    if (curvature === undefined) return true;
    const length = witness.sizeRelativeTo(current.x, typical);
    if (length === 0) return false;
    const visible = Math.sqrt((MARGIN * remainder.witnessMargin) / Math.abs(curvature || remainder.effect(1, witness)));
    const multiple = Math.min(Math.max(visible || 0, SLIVER / length), 1 / length);
    witness.setScaled(multiple, witness);
    if (!(curvature > 0)) {
      return (
        Number.isNaN(curvature) &&
        ['rising', 'level'].includes(yield* this.lines.along(witness, remainder.witnessMargin))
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

  /** Lowers the typical sizes of tiny variables, unless f is too noisy to resolve them. */
  private *rescale(): Task<boolean> {
    if (this.remainder.findOversized().length === 0) return false;
    yield* this.remainder.measureNoise(this.remainder.noise);
    return yield* resize(this.evaluator, this.remainder.findOversized());
  }

  private *judgeDegenerate(occasion: Occasion): Task<Outcome> {
    const { evaluator, model, lines, witness, remainder } = this;
    const { isSettled } = remainder;
    const { newton } = model;
    if (this.refinement.hasMoved) yield* model.measure();
    if (!isSettled) {
      model.truncate?.(this.lines.weakVariables(MARGIN * remainder.noise));
      witness.copyFrom(newton.step);
    }
    const isExcused = (yield* remainder.isExcused()) && (yield* remainder.isResolved());
    const margin = isExcused ? remainder.witnessMargin : MARGIN * remainder.noise;
    const isProbed = isExcused || !this.refinement.isMethodAtFault(occasion);
    const trend = isProbed ? yield* lines.along(witness, margin) : undefined;
    if (trend === 'plateau') return DIVERGED;
    if (!evaluator.isSumOfSquares && (yield* isAtPole(evaluator, witness))) return UNBOUNDED;
    if (!isExcused) {
      if (occasion === 'stuck' && (yield* this.isBesideJump())) return JUMP;
      this.isModelInDoubt = true;
      return (isProbed && trend !== 'falling' && (yield* lines.search(margin, 'doubts'))) || NO_PROGRESS;
    }
    const outcome = yield* this.judge(
      isSettled && remainder.isDecreaseNegligible() ? CONVERGED : CONVERGED_TO_NOISE,
      'doubts',
    );
    if (outcome.status !== 'converged' || !evaluator.differences) return outcome;
    if (yield* this.isBesideJump()) return JUMP;
    return !evaluator.isSumOfSquares && (yield* isOnCrease(evaluator, witness)) ? KINK : outcome;
  }

  private *isBesideJump(): Task<boolean> {
    const { evaluator, witness, remainder } = this;
    // The noise of the model's own terms is no guide here, since a jump inflates those.
    const margin = (): number =>
      MARGIN * (Number.EPSILON * Math.abs(evaluator.current.value) + (remainder.outputNoise ? remainder.noise : 0));
    if (!evaluator.differences || !(yield* isBesideJump(evaluator, witness, margin()))) return false;
    yield* remainder.measureNoise(Number.EPSILON * Math.abs(evaluator.current.value));
    return (
      !remainder.outputNoise || !(yield* remainder.isResolved()) || (yield* isBesideJump(evaluator, witness, margin()))
    );
  }

  /** Gives `success`, unless the probe objects or a lower point is known. */
  private *judge(success: Outcome, scope: 'valleys' | 'doubts'): Task<Outcome> {
    const { evaluator, lines, model, remainder } = this;
    const hasLostPrecision = remainder.isCoarse && remainder.noise > MARGIN * evaluator.startNoise;
    if (hasLostPrecision && hasRunOff(evaluator, model.newton)) return DIVERGED;
    for (;;) {
      const objection = yield* lines.search(remainder.margin, scope);
      if (objection && objection !== NO_PROGRESS) return objection;
      // A nonmonotone run may also have left a deeper basin behind.
      const gain = evaluator.current.value - evaluator.best.value;
      if ((!objection && gain <= remainder.witnessMargin) || this.isCreeping(gain)) return success;
      if (remainder.outputNoise !== undefined || gain > LONGEST_EXCUSED * evaluator.valueScale) break;
      yield* remainder.measureNoise(gain / MARGIN);
      if (gain > remainder.margin) break;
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
    return gain <= Math.abs(current.value) / 2 && length <= LONGEST_EXCUSED && this.remainder.hasVanished();
  }
}
