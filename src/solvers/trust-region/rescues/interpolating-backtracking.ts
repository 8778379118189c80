/**
 * A line search along a rejected step d, until f(x + αd) ≤ reference + γα·gᵀd. Amini, Shiker and Kimiaei, "A line
 * search trust-region algorithm with nonmonotone adaptive radius for a system of nonlinear equations", (5).
 */
import type { RescuePart } from '../parts.js';

export interface InterpolationRule {
  /** γ. */
  readonly slopeShare: number;
  /** σ_1 and σ_2, the limits of the factor on α. */
  readonly leastContraction: number;
  readonly largestContraction: number;
}

/** The paper has no limit. With its constants, so many trials shorten the step by 10⁹ at least. */
const MOST_TRIALS = 30;

/** Each α is the minimum of the parabola through the last value. The whole step must have failed the test already. */
export function interpolatingBacktracking(rule: InterpolationRule): RescuePart<unknown> {
  return (context) => ({
    *rescue({ step, slope, reference, noise, value }, out) {
      let multiple = 1;
      for (let trials = 0; trials < MOST_TRIALS; trials++) {
        // A value that is not finite gives 0 here, and so the strongest contraction.
        const minimum = (-multiple * slope) / (2 * (value - context.value - multiple * slope));
        multiple *= Math.min(Math.max(minimum, rule.leastContraction), rule.largestContraction);
        if (!(-multiple * slope > noise)) break;
        out.setScaled(multiple, step);
        value = yield* context.valueAt(out);
        if (value <= reference + rule.slopeShare * multiple * slope) return true;
      }
      return false;
    },
  });
}
