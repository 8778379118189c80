import { refuseParameters } from '../../../api/input/parameters.js';
import { perform } from '../../../run/task.js';
import type { StepPart } from '../parts.js';
import { exactStep } from './exact-step.js';
import { steihaugCg } from './steihaug.js';

/** The step from the gradient is preferred if it promises this fraction of the exact one's decrease. */
const FAIR_SHARE = 0.25;

/**
 * The exact step, unless the model is indefinite and conjugate gradients do nearly as well. There the exact step
 * follows the most negative curvature wherever it leads, and often leaves the basin that the gradient points into.
 */
export function cautiousStep(...none: []): StepPart {
  refuseParameters('cautiousStep', none);
  return (context, model) => {
    const [exact, fromGradient] = [exactStep()(context, model), steihaugCg()(context, model)];
    const other = context.vector();
    return {
      prepare: () => exact.prepare?.(),
      *solve(radius, step) {
        const best = yield* perform(exact.solve(radius, step));
        if (!best.negativeCurvature) return best;
        const fair = yield* perform(fromGradient.solve(radius, other));
        if (!(fair.predictedDecrease >= FAIR_SHARE * best.predictedDecrease)) return best;
        step.copyFrom(other);
        return fair;
      },
    };
  };
}
