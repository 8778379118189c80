/**
 * Tells when Gauss-Newton steps crawl because of the curvature Σ r_i∇²r_i that their model leaves out. That is so when
 * they promise little, miss even that, and leave an error that no second-order correction removes. In a curved valley
 * steps are short too, but there the correction works, and does better than a secant estimate.
 */
import type { Vector } from '../../../../bindings/arrays.js';
import { after } from '../../../run/stages.js';
import type { Correction } from '../composition.js';
import type { Trial } from '../parts.js';

/** A step promises little if it is below this fraction of f. */
const SMALL_PROMISE = 0.01;
/** For a full step, |1 − ratio| is the rate of linear convergence along it. From this rate on that is slow. */
const SLOW_RATE = 0.25;
/** Below this many rounding errors of f, a ratio says nothing of the model. */
const LEAST_PROMISE = 1e4;
/** With fewer such steps, a new start costs about as much as it saves. See `npm run bench:least-squares`. */
const PATIENCE = 6;

export class CrawlWatch {
  private slowSteps = 0;

  get isCrawling(): boolean {
    return this.slowSteps >= PATIENCE;
  }

  reset(): void {
    this.slowSteps = 0;
  }

  /** The same correction, which also reports here. */
  around(correction: Correction | undefined): Correction {
    return { propose: (trial) => after(correction?.propose(trial), (corrected) => this.observe(trial, corrected)) };
  }

  private observe(trial: Trial, corrected?: Vector): Vector | undefined {
    const { predictedDecrease, decrease, ratio, reference, noise } = trial;
    const isMissed = decrease > 0 && Math.abs(1 - ratio) > SLOW_RATE && predictedDecrease > LEAST_PROMISE * noise;
    if (corrected || predictedDecrease > SMALL_PROMISE * reference) this.reset();
    else if (isMissed) this.slowSteps++;
    return corrected;
  }
}
