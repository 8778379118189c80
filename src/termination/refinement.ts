/** The last Newton steps of a run, which the certificate takes itself since it has the true second derivatives. */
import { NOISE_MARGIN } from '../problem/noise.js';
import { optional, type Task } from '../run/task.js';
import type { Occasion } from './convergence.js';
import type { Lines } from './lines.js';
import type { LocalModel, Merit } from './local-model.js';
import { LONGEST_EXCUSED, MARGIN, type Remainder } from './remainder.js';
import { isVanishing, tryZeros } from './zeros.js';

/** After a step of this relative size the last Hessian still serves. */
const SHORT = 1e-3;
/** Each step must cut the predicted decrease by this factor. */
const LEAST_GAIN = 4;
const MOST_STEPS = 30;

export class Refinement {
  /** Whether the point has moved since the second derivatives were measured. */
  hasMoved = false;

  constructor(
    private readonly evaluator: Merit,
    private readonly model: LocalModel,
    private readonly remainder: Remainder,
    private readonly lines: Lines,
    private readonly takesSteps: boolean,
  ) {}

  /** Takes the last, short Newton steps, and gives whether the one that is left is negligible. */
  *refine(occasion: Occasion): Task<boolean> {
    const { evaluator, model } = this;
    let [hasTriedZeros, last] = [false, Infinity];
    this.hasMoved = false;
    yield* model.measure();
    for (let count = 0; !this.remainder.isStepNegligible(); count++) {
      const { decrease, step } = model.newton;
      const { noise } = this.remainder;
      const isAtZeros = step.values.every(
        (move, i) => isVanishing(evaluator, i) || this.remainder.isNegligible(i, move, noise),
      );
      const isWorthAStep = this.takesSteps && decrease < last / LEAST_GAIN && count < MOST_STEPS;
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

  /** Whether the Newton step is long though no value could show its gain, so that a method would only wander. */
  get isAdrift(): boolean {
    const { current, typical } = this.evaluator;
    const { step, decrease } = this.model.newton;
    return decrease <= this.remainder.noise && step.sizeRelativeTo(current.x, typical) > SHORT;
  }

  /**
   * Whether the method is stuck though a step of ordinary length would gain much. Its parts or the user's derivatives are
   * then at fault, and the certificate must not cover that up by solving the problem itself.
   */
  isMethodAtFault(occasion: Occasion): boolean {
    const { current, typical, valueScale } = this.evaluator;
    const { step, decrease } = this.model.newton;
    const isOrdinary = step.sizeRelativeTo(current.x, typical) <= 1 / LONGEST_EXCUSED;
    return occasion === 'stuck' && isOrdinary && decrease > LONGEST_EXCUSED * valueScale;
  }

  /** A long step is left to a method that is under way. */
  private *takeStep(occasion: Occasion): Task<boolean> {
    const { evaluator, model } = this;
    const { current, trial, typical } = evaluator;
    const { newton } = model;
    const isShort = (): boolean => newton.step.sizeRelativeTo(current.x, typical) <= SHORT;
    if (!isShort()) model.truncate?.(this.lines.weakVariables(MARGIN * this.remainder.noise));
    const isLong = !isShort();
    // The rounding that is assumed for a large term may not occur, so a step that is lost in it deserves a try.
    const isLost = newton.decrease <= NOISE_MARGIN * this.remainder.noise;
    const isLeft = isLong && !isLost && (occasion === 'near' || this.isMethodAtFault(occasion));
    if (!(newton.decrease > 0 && newton.decrease < Infinity) || isLeft) return false;
    evaluator.monitor.checkIterations();
    evaluator.place(trial, 1, newton.step);
    yield* evaluator.evaluate(trial);
    const ratio = (current.value - trial.value) / newton.decrease;
    const isBorneOut = ratio >= 1 / 2 && (ratio <= 2 || !isLost);
    const isWanted = isLong ? isBorneOut : trial.value <= current.value + NOISE_MARGIN * this.remainder.noise;
    if (!(isWanted && (yield* evaluator.differentiate(trial)))) return false;
    evaluator.acceptTrial();
    this.remainder.outputNoise = undefined;
    yield* optional(evaluator.completeIteration());
    yield* optional(isLong ? model.measure() : model.solve());
    this.hasMoved = !isLong;
    return true;
  }
}
