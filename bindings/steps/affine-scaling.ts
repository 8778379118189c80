import type { Vector } from '../arrays.js';
import { allKernels, type Workspace } from '../workspace.js';
import type { Box } from './box.js';
import type { Conic } from './conic.js';
import { emptyReport, readReport, type StepReport } from './report.js';

/** See assembly/steps/affine-scaling.ts. */
const HEADER_ENTRIES = 6;

/** Steps for a conic model that stay inside a box around zero. D_i is the distance to the bound that −g_i heads for. */
export class AffineScalingSolver {
  /** After `prepare`, Newton's step on the quadratic model with the curvature that the bounds add. */
  readonly newton: Vector;
  private readonly report = emptyReport();
  private readonly state: Vector;

  constructor(
    private readonly workspace: Workspace,
    private readonly conic: Conic,
    private readonly box: Box,
  ) {
    const n = conic.gradient.length;
    this.state = workspace.vector(HEADER_ENTRIES + n * (n + 8));
    this.newton = this.state.part(HEADER_ENTRIES, n);
  }

  /**
   * The costly phase, once for each B, g and box.
   *
   * @param farthest The largest D_i.
   * @param shapesRegion Whether the region is ‖D^(−1/2)s‖ ≤ radius, and not ‖s‖ ≤ radius.
   * @param corrections How often Newton's step is solved again, with the variables that it took beyond a bound on it.
   */
  prepare(farthest: number, shapesRegion: boolean, corrections: number): void {
    const { factor, gradient } = this.conic;
    const { lower, upper } = this.box;
    const { workspace, state } = this;
    const n = gradient.length;
    const kernels = allKernels(workspace);
    const problem = [factor.pointer, gradient.pointer, lower.pointer, upper.pointer] as const;
    if (!kernels.affineScalingPrepare(state.pointer, n, ...problem, farthest, shapesRegion)) return;
    for (let count = 0; count <= Math.min(corrections, n); count++) {
      workspace.budget.spend(n ** 3 / 6);
      if (kernels.affineScalingNewton(state.pointer, ...problem)) return;
    }
  }

  /** The dogleg step, for the horizon shortened to radius·‖a‖ ≤ reach. The report's length is ‖s‖ in either region. */
  solve(reach: number, radius: number, step: Vector): StepReport {
    const { factor, gradient, horizon } = this.conic;
    const { lower, upper } = this.box;
    allKernels(this.workspace).affineScalingStep(
      this.state.pointer,
      factor.pointer,
      gradient.pointer,
      horizon.pointer,
      lower.pointer,
      upper.pointer,
      reach,
      radius,
      step.pointer,
    );
    return readReport(this.state, this.report);
  }
}
