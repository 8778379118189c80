import type { Vector } from '../arrays.js';
import type { Workspace } from '../workspace.js';
import { emptyReport, readReport, REPORT_ENTRIES, type StepReport } from './report.js';

/** Powell's dogleg step for gᵀs + ½sᵀBs within ‖s‖ ≤ radius, with B positive definite. */
export class Dogleg {
  readonly report = emptyReport();
  private readonly state: Vector;
  private readonly work: Vector;

  constructor(
    private readonly workspace: Workspace,
    private readonly n: number,
  ) {
    this.state = workspace.vector(REPORT_ENTRIES);
    this.work = workspace.vector(n);
  }

  /**
   * B·newton = −g, and `curvature` is gᵀBg/gᵀg. If `newton` is not finite, the step is the best along −g.
   * `step` is a vector of its own.
   */
  solve(g: Vector, newton: Vector, curvature: number, radius: number, step: Vector): StepReport {
    const { state, n, work } = this;
    const { kernels } = this.workspace;
    kernels.doglegStep(state.pointer, n, g.pointer, newton.pointer, curvature, radius, step.pointer, work.pointer);
    return readReport(state, this.report);
  }
}
