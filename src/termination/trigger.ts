/**
 * The cheap test that decides when a point is worth the certificate. It proves nothing, so it may go by the solver's own
 * step and by how far f has fallen since the start.
 */
import type { Vector } from '../../bindings/arrays.js';
import type { Evaluator } from '../problem/evaluator.js';
import type { Occasion, Proposal, Verdict } from './convergence.js';

/** A step that is not Newton's must be within this fraction of the tolerance. */
const CAUTION = 0.1;
/** Within this many tolerances a gradient needs central differences, and the certificate's own steps are cheaper. */
const HASTE = 100;
/** After a false alarm the predicted decrease must fall by this factor, and after each further one by that again. */
const BACK_OFF = 100;
/** Convergence is rapid while each predicted decrease is below this fraction of the one before. */
const RAPID = 0.01;
/** A run lingers once it has gained next to nothing for this many steps, and again after half as many more each time. */
const PATIENCE = 15;
/** A fit, or a run whose certificate is costly, gets this many more waits while it gains, by this fraction of f. */
const [REPRIEVES, GAINING] = [4, 1e-4];
/** A step that takes less than this fraction from a sum of squares is next to nothing. */
export const CRAWL = 1e-6;

export class Trigger {
  private readonly floors: Vector;
  private readonly factor: number;
  private alarmLevel = Infinity;
  private backOff = 1;
  private lastPrediction = 0;
  /** The iteration from which on the run lingers. */
  private deadline = Infinity;
  private interval = 0;
  private isLingering = false;
  private reprieves: number;
  /** The figures of the point at which the wait began. */
  private valueBefore = NaN;
  private optimalityBefore = NaN;

  /** @param isNewton - Whether the solver's step is Newton's, and so a true measure of the way that is left. */
  constructor(
    private readonly evaluator: Evaluator,
    isNewton: boolean,
  ) {
    const isCostly = evaluator.differences && !evaluator.isSumOfSquares;
    this.factor = isCostly ? HASTE : isNewton ? 1 : CAUTION;
    this.reprieves = isCostly || evaluator.isSumOfSquares ? REPRIEVES : 0;
    this.floors = evaluator.workspace.vector(evaluator.n);
  }

  /** @param isRounding - Whether the step is known to be no more than rounding. */
  isNear({ move, predictedDecrease, onBoundary, negativeCurvature }: Readonly<Proposal>, isRounding = false): boolean {
    const { evaluator, floors } = this;
    const { current, typical, valueScale, monitor } = evaluator;
    const tolerance = this.factor * evaluator.tolerance;
    const isRapid = evaluator.isSumOfSquares || predictedDecrease < RAPID * this.lastPrediction;
    const isPlunging = isRapid && predictedDecrease > Math.abs(current.value) / 2;
    this.lastPrediction = predictedDecrease;
    const isSmall = isRounding || predictedDecrease <= tolerance ** 2 * valueScale;
    // A sum of squares has a true zero, so its own size tells when steps gain next to nothing.
    if (!isSmall && !(evaluator.isSumOfSquares && predictedDecrease <= CRAWL * current.value)) return false;
    if (this.deadline === Infinity) this.wait(isSmall ? Math.max(PATIENCE, monitor.iterations / 2) : PATIENCE);
    if (monitor.iterations >= this.deadline && this.reprieves > 0 && this.isGaining(move)) {
      this.reprieves--;
      this.wait(this.interval);
    }
    if (monitor.iterations >= this.deadline) return (this.isLingering = true);
    if (!isSmall || predictedDecrease > this.alarmLevel) return false;
    // Rounding gives a singular Hessian a negative eigenvalue, and the step then roams along a level valley.
    if (isRounding || (onBoundary && negativeCurvature)) return true;
    if (onBoundary && evaluator.isSumOfSquares) return false;
    floors.setScaled(
      Math.max(Math.sqrt(Math.abs(current.value) / valueScale), Math.sqrt(evaluator.tolerance)),
      typical,
    );
    // Where f plunges to zero, a step or two more give all the digits there are.
    const isWorthMore = isPlunging && (evaluator.isSumOfSquares || !evaluator.differences);
    return move.sizeRelativeTo(current.x, floors) <= (isWorthMore ? finest(tolerance) : tolerance);
  }

  /** Notes that the point is being examined, and gives the reason. */
  fire(isStuck: boolean): Occasion {
    const { isLingering } = this;
    if (!isStuck) this.alarmLevel = this.lastPrediction / (this.backOff *= BACK_OFF);
    if (isLingering) this.wait(1.5 * this.interval);
    this.isLingering = false;
    return isStuck ? 'stuck' : isLingering ? 'lingers' : 'near';
  }

  /** Passes a verdict on. False alarms count only within one descent. */
  note(verdict: Verdict): Verdict {
    if (verdict !== 'continue') [this.alarmLevel, this.backOff] = [Infinity, 1];
    return verdict;
  }

  /** Whether the run is still on its way, though its gains are small beside f or its fall from the start. */
  private isGaining(move: Vector): boolean {
    const { current, typical, tolerance, isSumOfSquares } = this.evaluator;
    const hasFallen = this.valueBefore - current.value > GAINING * Math.abs(current.value);
    // Large residuals hide the last gains of a fit, but its gradient shows them.
    const isOnItsWay = isSumOfSquares ? !hasFallen && current.optimality < RAPID * this.optimalityBefore : hasFallen;
    return isOnItsWay && move.sizeRelativeTo(current.x, typical) > this.factor * tolerance;
  }

  private wait(steps: number): void {
    this.valueBefore = this.evaluator.current.value;
    this.optimalityBefore = this.evaluator.current.optimality;
    this.interval = steps;
    this.deadline = this.evaluator.monitor.iterations + steps;
  }
}

/** The accuracy that one more step gives where convergence is quadratic. */
function finest(tolerance: number): number {
  return Math.max(tolerance ** 2, 10 * Number.EPSILON);
}
