import type { Matrix, Vector } from '../arrays.js';
import type { Workspace } from '../workspace.js';
import { emptyReport, readReport, type StepReport } from './report.js';

/** The global minimum of gᵀs + ½sᵀHs within ‖s‖ ≤ radius, for any symmetric H. */
export class MoreSorensen {
  readonly report = emptyReport();
  /** See `Search` in assembly/steps/more-sorensen.ts. */
  private readonly state: Vector;

  constructor(
    private readonly workspace: Workspace,
    private readonly n: number,
  ) {
    this.state = workspace.vector(16 + n * (2 * n + 5));
  }

  /**
   * Where a singular H leaves a choice of steps inside the region, takes the shortest. `negativeCurvature` says that H,
   * scaled to a unit diagonal, is not semidefinite to working precision.
   *
   * @param radius May be infinite if the model is bounded below.
   * @param tolerance Relative, on the length and on the model value.
   */
  solve(hessian: Matrix, g: Vector, radius: number, step: Vector, tolerance = 1e-10): StepReport {
    const { workspace, state, n } = this;
    const { moreSorensenStart, moreSorensenResume } = workspace.kernels;
    moreSorensenStart(state.pointer, n, hessian.pointer, g.pointer, radius, tolerance, step.pointer);
    workspace.budget.finish((budget) =>
      moreSorensenResume(state.pointer, hessian.pointer, g.pointer, step.pointer, budget),
    );
    return readReport(state, this.report);
  }
}
