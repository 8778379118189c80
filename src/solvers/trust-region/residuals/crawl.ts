/**
 * Tells when Gauss-Newton steps crawl because of the curvature Σ r_i∇²r_i that their model leaves out. That is so when
 * they promise little, miss even that, and leave an error that no second-order correction removes. In a curved valley
 * steps are short too, but there the correction works, and does better than a secant estimate.
 */
import type { Vector } from '../../../../bindings/arrays.js';
import type { Residuals } from '../../../problem/residuals.js';
import { NO_PROGRESS, type Outcome } from '../../../run/outcome.js';
import { after } from '../../../run/stages.js';
import type { Work } from '../../../run/task.js';
import type { Composition, Correction, DrivenModel } from '../composition.js';
import type { Trial } from '../parts.js';

/** A step promises little if it is below this fraction of f. */
const SMALL_PROMISE = 0.01;
/** For a full step, |1 − ratio| is the rate of linear convergence along it. From this rate on that is slow. */
const SLOW_RATE = 0.25;
/** Below this many rounding errors of f, a ratio says nothing of the model. */
const LEAST_PROMISE = 1e4;
/** With fewer such steps, a new start costs about as much as it saves. See `npm run bench:least-squares`. */
const PATIENCE = 6;

export const CRAWLING: Outcome = { status: 'stalled', message: NO_PROGRESS.message, isInterruption: true };

/** The same method, but its descent ends with {@link CRAWLING} once it crawls. */
export function watchedForCrawl<M extends DrivenModel>(parts: Composition<Residuals, M>): Composition<Residuals, M> {
  return { ...parts, correction: (frame, model) => new CrawlWatch(parts.correction?.(frame, model)) };
}

class CrawlWatch implements Correction {
  private slowSteps = 0;

  constructor(private readonly correction: Correction | undefined) {}

  propose(trial: Trial): Work<Vector | undefined> {
    return after(this.correction?.propose(trial), (corrected) => this.observe(trial, corrected));
  }

  interruption(): Outcome | undefined {
    if (this.slowSteps < PATIENCE) return undefined;
    this.slowSteps = 0;
    return CRAWLING;
  }

  private observe(trial: Trial, corrected?: Vector): Vector | undefined {
    const { predictedDecrease, decrease, ratio, reference, noise } = trial;
    const isMissed = decrease > 0 && Math.abs(1 - ratio) > SLOW_RATE && predictedDecrease > LEAST_PROMISE * noise;
    if (corrected || predictedDecrease > SMALL_PROMISE * reference) this.slowSteps = 0;
    else if (isMissed) this.slowSteps++;
    return corrected;
  }
}
