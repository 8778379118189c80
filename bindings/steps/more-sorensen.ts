import type { Matrix, Vector } from '../arrays.js';
import type { Resumable } from '../budget.js';
import type { Workspace } from '../workspace.js';
import { emptyReport, readReport, type StepReport } from './report.js';

/** The global minimum of gᵀs + ½sᵀHs within ‖s‖ ≤ radius, for any symmetric H. */
export class MoreSorensen {
  private readonly lastReport = emptyReport();
  /** See `Search` in assembly/steps/more-sorensen.ts. */
  private readonly state: Vector;

  constructor(
    private readonly workspace: Workspace,
    private readonly n: number,
  ) {
    this.state = workspace.vector(16 + n * (2 * n + 5));
  }

  /** The report of the last step. */
  get report(): StepReport {
    return readReport(this.state, this.lastReport);
  }

  /**
   * Where a singular H leaves a choice of steps inside the region, takes the shortest. `negativeCurvature` says that H,
   * scaled to a unit diagonal, is not semidefinite to working precision.
   *
   * @param radius May be infinite if the model is bounded below.
   * @param tolerance Relative, on the length and on the model value.
   */
  solve(hessian: Matrix, g: Vector, radius: number, step: Vector, tolerance = 1e-10): StepReport {
    this.workspace.budget.finish(this.start(hessian, g, radius, step, tolerance));
    return this.report;
  }

  /** Begins the same solve, for a caller that runs its slices. */
  start(hessian: Matrix, g: Vector, radius: number, step: Vector, tolerance: number): Resumable {
    const { workspace, state, n } = this;
    workspace.kernels.moreSorensenStart(state.pointer, n, hessian.pointer, g.pointer, radius, tolerance, step.pointer);
    return (budget) =>
      workspace.kernels.moreSorensenResume(state.pointer, hessian.pointer, g.pointer, step.pointer, budget);
  }
}
