import { MoreSorensen } from '../../bindings/steps/more-sorensen.js';
import { withWorkspace } from '../../bindings/workspace.js';
import type { MatrixInput } from '../api/input/matrix.js';
import { numberError, type VectorInput } from '../api/input/vector.js';
import { loadSymmetric, loadVector, overflowError, squareOrder, unloadVector } from './operands.js';

/** What {@link trustRegionStep} returns. */
export interface TrustRegionStepResult {
  /** The minimizer s. Where a singular H leaves a choice inside the region, the shortest. */
  step: Float64Array;
  /** −(gᵀs + ½sᵀHs), which is never negative. */
  predictedDecrease: number;
  /** The λ ≥ 0 for which (H + λI)s = −g and H + λI is positive semidefinite. It is 0 inside the region. */
  multiplier: number;
  /** Whether the radius limits the step. */
  onBoundary: boolean;
}

/**
 * The global minimizer s of gᵀs + ½sᵀHs subject to ‖s‖ ≤ radius, by the method of Moré and Sorensen. H is any symmetric
 * matrix, and may be indefinite or singular; the hard case is handled.
 *
 * @param radius Positive and finite.
 * @throws RangeError If H is not symmetric. The message gives the position.
 */
export function trustRegionStep(H: MatrixInput, g: VectorInput, radius: number): TrustRegionStepResult {
  const n = squareOrder('H', H);
  if (!(Number.isFinite(radius) && radius > 0)) throw numberError('radius', 'a positive finite number', radius);
  return withWorkspace((workspace) => {
    const hessian = workspace.matrix(n, n);
    const gradient = workspace.vector(n);
    const step = workspace.vector(n);
    const solver = new MoreSorensen(workspace, n);
    loadSymmetric('H', H, hessian);
    loadVector('g', g, gradient);
    const { predictedDecrease, multiplier, onBoundary } = solver.solve(hessian, gradient, radius, step);
    if (!Number.isFinite(predictedDecrease) || !Number.isFinite(multiplier)) throw overflowError();
    return { step: unloadVector(step), predictedDecrease, multiplier, onBoundary };
  });
}
