/** Tells when the trials of a trust-region method have stopped achieving anything. */
import type { Evaluator } from '../problem/evaluator.js';
import type { Proposal } from './convergence.js';

/** A predicted decrease within this many rounding errors of f cannot be confirmed by f. */
export const WITHIN_NOISE = 10;
/** So many such trials in a row end a run, unless the gradient keeps falling. */
export const PATIENCE = 4;
/** No variable is resolved more finely than this fraction of its typical size. */
const FINEST_STEP = Number.EPSILON ** 3;
/** Enough for a radius that halves to cross the range of floating point. A rule that needs more does not shrink it. */
const MOST_REJECTIONS = 2000;

/** What the loop knows of a finished trial. */
interface Trial {
  readonly radius: number;
  readonly length: number;
  readonly onBoundary: boolean;
  readonly predictedDecrease: number;
  readonly noise: number;
  readonly accepted: boolean;
  readonly rescued: boolean;
  readonly taken: number;
}

export class Progress {
  private idleTrials = 0;
  private rejections = 0;
  private leastOptimality = Infinity;
  private leastValue = Infinity;
  private hasVanished = false;

  constructor(private readonly evaluator: Evaluator) {}

  get isStuck(): boolean {
    return this.hasVanished || this.idleTrials >= PATIENCE || this.rejections > MOST_REJECTIONS;
  }

  reset(): void {
    this.idleTrials = this.rejections = 0;
    this.leastOptimality = this.evaluator.current.optimality;
    this.leastValue = this.evaluator.current.value;
    this.hasVanished = false;
  }

  /** Takes a finished trial, and the next radius. */
  observe(trial: Trial, { size, predictedDecrease }: Readonly<Proposal>, radius: number): void {
    const { current, tolerance, valueScale } = this.evaluator;
    const { optimality, value } = current;
    // A nonmonotone rule accepts steps that inexact derivatives spoil, and would wander around the minimum for ever.
    const isAdrift = trial.accepted && value >= this.leastValue && predictedDecrease <= tolerance ** 2 * valueScale;
    this.leastValue = Math.min(this.leastValue, value);
    const isInvisible =
      isAdrift ||
      trial.predictedDecrease * (trial.rescued ? trial.taken : 1) <= WITHIN_NOISE * trial.noise ||
      !this.evaluator.resolves(size, predictedDecrease);
    const gradientFell = optimality < 0.9 * this.leastOptimality;
    // A step that only the radius kept short is not idle while the radius grows, nor a long one before it is cut.
    const isRegionOnItsWay = trial.onBoundary
      ? radius > trial.radius
      : !trial.accepted && radius < trial.radius && radius > trial.length;
    if (gradientFell || (trial.accepted && !isInvisible)) {
      this.leastOptimality = optimality;
      this.idleTrials = 0;
    } else if (isInvisible && !isRegionOnItsWay) {
      this.idleTrials++;
    }
    this.rejections = trial.accepted ? 0 : this.rejections + 1;
    this.hasVanished = !(radius > 0) || (!trial.accepted && !(size > FINEST_STEP));
  }
}
