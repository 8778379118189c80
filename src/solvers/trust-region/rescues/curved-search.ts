import { count, fraction, readParameters } from '../../../api/input/parameters.js';
import type { Task } from '../../../run/task.js';
import type { RescuePart } from '../parts.js';
import { DescentPair } from '../steps/descent-pair.js';

/** The parameters of {@link curvedSearch}. */
export interface CurvedSearchParameters {
  /** ρ, the fraction of the predicted decrease by which f must fall below the reference value. Default 1e-3. */
  threshold?: number;
  /** The factor on the steplength α after each failure. Default 0.5. */
  contraction?: number;
  /** The most values of f in one search. Default 200. */
  mostTrials?: number;
}

/** @internal */
export const searchReaders = { threshold: fraction(1e-3), contraction: fraction(0.5), mostTrials: count(200, 1) };

/**
 * Backtracks along the curve αs + √α·d of `descentPair`, and along any other step in a straight line. McCormick's
 * second-order Armijo rule, as (2.4) of Zhou and Sun, "A nonmonotone second-order steplength method for unconstrained
 * minimization".
 */
export function curvedSearch(parameters?: CurvedSearchParameters): RescuePart<unknown> {
  const { threshold, contraction, mostTrials } = readParameters('curvedSearch', parameters, searchReaders);
  return (context, _model, step) => ({
    *rescue(trial, out): Task<boolean> {
      const { reference, predictedDecrease, noise } = trial;
      for (let i = 0, share = contraction; i < mostTrials; i++, share *= contraction) {
        if (step instanceof DescentPair) step.shorten(share, out);
        else out.setScaled(share, trial.step);
        const value = yield* context.valueAt(out);
        if (reference - value >= threshold * share * predictedDecrease && value < reference) return true;
        // f could not confirm the decrease of a shorter step.
        if (share * predictedDecrease <= noise && value < Infinity) break;
      }
      return false;
    },
  });
}
