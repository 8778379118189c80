import { MoreSorensen } from '../../../../bindings/steps/more-sorensen.js';
import { fraction, readParameters } from '../../../api/input/parameters.js';
import { finishStep } from '../../../run/slices.js';
import { objectiveFrame } from '../frame.js';
import type { StepPart } from '../parts.js';
import { ModelMatrix } from '../models/model-matrix.js';

/** The parameters of {@link exactStep}. */
export interface ExactStepParameters {
  /** The relative accuracy of the step's length and of its model value. Default 0.01: a closer fit buys nothing. */
  tolerance?: number;
}

/** @internal */
export const EXACT_TOLERANCE = 0.01;

/**
 * The global minimizer within the region, which follows negative curvature even where the gradient is zero. It takes
 * O(n³) work per trial. Moré and Sorensen, "Computing a trust region step".
 */
export function exactStep(parameters?: ExactStepParameters): StepPart {
  const { tolerance } = readParameters('exactStep', parameters, { tolerance: fraction(EXACT_TOLERANCE) });
  return (context, model) => {
    const { evaluator } = objectiveFrame(context);
    const solver = new MoreSorensen(evaluator.workspace, context.n);
    const dense = new ModelMatrix(context, model);
    return {
      prepare: () => dense.refresh(),
      solve: (radius, step) =>
        finishStep(evaluator, solver.start(dense.matrix, context.gradient, radius, step, tolerance), solver),
    };
  };
}
