import type { Gateway } from '../gateway/gateway.js';
import type { Trial } from './parts.js';

/** A predicted decrease within this many rounding errors of f cannot be confirmed by f. */
const WITHIN_NOISE = 10;
/** So many such trials in a row end a run, unless the gradient keeps falling. */
const PATIENCE = 4;
/** No variable is resolved more finely than this share of its size at the start. */
const FINEST_STEP = Number.EPSILON ** 3;

/** Tells when trials have stopped achieving anything. */
export class Progress {
  private idleTrials = 0;
  private leastOptimality = Infinity;
  private hasVanished = false;

  constructor(private readonly gateway: Gateway) {}

  get isStuck(): boolean {
    return this.hasVanished || this.idleTrials >= PATIENCE;
  }

  reset(): void {
    this.idleTrials = 0;
    this.leastOptimality = this.gateway.current.optimality;
    this.hasVanished = false;
  }

  /** Takes a finished trial, the noise in f before it, the relative size of its step, and the next radius. */
  observe(trial: Readonly<Trial>, noise: number, size: number, radius: number): void {
    const { optimality } = this.gateway.current;
    const isInvisible =
      trial.predictedDecrease <= WITHIN_NOISE * noise || !this.gateway.resolves(size, trial.predictedDecrease);
    const gradientFell = optimality < 0.9 * this.leastOptimality;
    if (gradientFell || (trial.accepted && !isInvisible)) {
      this.leastOptimality = optimality;
      this.idleTrials = 0;
    } else if (isInvisible && !(trial.onBoundary && radius > trial.radius)) {
      // A step that only the radius kept short is not idle while the radius grows.
      this.idleTrials++;
    }
    this.hasVanished = !trial.accepted && !(size > FINEST_STEP);
  }
}
