import { fraction, readParameters } from '../../../api/input/parameters.js';
import { perform } from '../../../run/task.js';
import type { StepPart } from '../parts.js';
import { growthFactor } from '../radii/classical.js';
import { exactStep } from './exact-step.js';

/** The parameters of {@link hookStep}. */
export interface HookStepParameters {
  /** The Newton step is taken if it is within this multiple of the radius. Default 1.5. */
  overshoot?: number;
  /** The relative accuracy of any other step, as in `exactStep`. Default 0.01. */
  tolerance?: number;
}

/**
 * The Newton step even if it is somewhat outside the region, and else the minimizer within the region. It takes O(n³)
 * work per trial. After Dennis and Schnabel, Numerical Methods for Unconstrained Optimization and Nonlinear Equations.
 */
export function hookStep(parameters?: HookStepParameters): StepPart {
  const { overshoot, tolerance } = readParameters('hookStep', parameters, {
    overshoot: growthFactor(1.5),
    tolerance: fraction(0.01),
  });
  return (context, model) => {
    const exact = exactStep({ tolerance })(context, model);
    return {
      prepare: () => exact.prepare?.(),
      *solve(radius, step) {
        const wide = yield* perform(exact.solve(overshoot * radius, step));
        return wide.onBoundary ? yield* perform(exact.solve(radius, step)) : wide;
      },
    };
  };
}
