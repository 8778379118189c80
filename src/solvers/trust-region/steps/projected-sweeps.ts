/**
 * Sweeps of projected over-relaxation after the Cauchy step, for a sparse Hessian. They are not in Lin and Moré's paper.
 *
 * A Cauchy step frees only the variables whose own slope points inward. On a grid that is one layer of nodes, so the
 * iterations, each with its factorization, grow with the side of the grid. In a sweep each freed variable pulls the
 * next one along. Kočvara and Zowe, "An iterative two-step algorithm for linear complementarity problems", choose
 * their faces in this way. The model only falls, so the step keeps the decrease that convergence rests on.
 */
import type { Vector } from '../../../../bindings/arrays.js';
import type { CsrMatrix } from '../../../../bindings/sparse/matrix.js';
import { relaxWithin } from '../../../../bindings/sparse/relaxation.js';
import type { Box } from '../../../../bindings/steps/box.js';

/**
 * Together these cost about half a factorization. Factors from 1.5 to 1.8 did alike on grids and on random sparse
 * problems. The last sweep takes back the variables that only the overshoot has put on a bound.
 */
const FACTORS = [1.8, 1.8, 1];

export class ProjectedSweeps {
  /** `candidate` and `scratch` are overwritten by each call. */
  constructor(
    private readonly matrix: CsrMatrix,
    private readonly box: Box,
    private readonly candidate: Vector,
    private readonly scratch: Vector,
  ) {}

  /** Improves the Cauchy step, and the model's `slope` there, unless that would take it out of the region. */
  improve(gradient: Vector, radius: number, step: Vector, slope: Vector): void {
    const { matrix, box, candidate, scratch } = this;
    if (!this.freesVariables(step)) return;
    candidate.copyFrom(step);
    for (const factor of FACTORS) relaxWithin(matrix, gradient, box, factor, candidate);
    matrix.multiply(candidate, scratch);
    if (!(candidate.norm() <= radius && Number.isFinite(candidate.dot(scratch)))) return;
    step.copyFrom(candidate);
    slope.setCombination(1, gradient, 1, scratch);
  }

  /** Once no variable leaves its bound, as near a solution, the iteration is the paper's. */
  private freesVariables(step: Vector): boolean {
    const { box, candidate: wasFree, scratch: isFree } = this;
    wasFree.fill(0);
    return box.markInterior(wasFree, wasFree) < step.length && box.markInterior(step, isFree) > isFree.dot(wasFree);
  }
}
