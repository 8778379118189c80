import type { Matrix, Vector } from '../arrays.js';
import type { Resumable } from '../budget.js';
import { allKernels, type Workspace } from '../workspace.js';
import { emptyReport, readReport, REPORT_ENTRIES, type StepReport } from './report.js';

/** See `ActiveSet` in assembly/steps/levenberg-marquardt-state.ts. */
const HEADER_ENTRIES = 16;

/** A block of rows with this many entries fills a first-level cache of 32 KiB. */
const BLOCK_ENTRIES = 4096;

/**
 * Each block is factored together with the n rows of the triangle. With this many times n rows, those add little work.
 */
const SMALLEST_BLOCK_RATIO = 4;

/** Minimizes ½‖Js + r‖² within ‖Ds‖ ≤ radius and bounds, for an m × n Jacobian J of any shape and rank. */
export class LevenbergMarquardtSolver {
  /** Rᵀ, with RᵀR = JᵀJ: row j is column j of R, for variable j. When m < n, the rows end in zeros. */
  readonly triangle: Matrix;
  /** The norms of the columns of J. */
  readonly columnNorms: Vector;
  private readonly lastReport = emptyReport();
  private readonly state: Vector;
  private readonly bufferHeight: number;
  private readonly buffer: Vector;

  constructor(
    private readonly workspace: Workspace,
    private readonly m: number,
    private readonly n: number,
  ) {
    this.triangle = workspace.matrix(n, n);
    this.state = workspace.vector(30 + n * (4 * n + 22));
    this.columnNorms = this.state.part(HEADER_ENTRIES, n);
    this.bufferHeight = Math.min(m, n + Math.max(SMALLEST_BLOCK_RATIO * n, Math.floor(BLOCK_ENTRIES / (n + 1))));
    this.buffer = workspace.vector((this.bufferHeight + 1) * (n + 1));
  }

  /** The report of the last step. */
  get report(): StepReport {
    return readReport(this.state, this.lastReport);
  }

  /** The rank of the columns that the last `solve` left free. */
  get rank(): number {
    return this.state.values[REPORT_ENTRIES];
  }

  /** Reduces the problem to n rows, after which no `solve` depends on m. Row j of the n × m matrix is column j of J. */
  factor(jacobianTransposed: Matrix, residuals: Vector): void {
    this.workspace.budget.spend(this.m * this.n * this.n);
    allKernels(this.workspace).levenbergMarquardtFactor(
      this.state.pointer,
      this.m,
      this.n,
      jacobianTransposed.pointer,
      residuals.pointer,
      this.triangle.pointer,
      this.bufferHeight,
      this.buffer.pointer,
    );
  }

  /**
   * The columns of R⁻¹, one after the other, for J with its columns divided by `norms`. They are not finite if R is
   * singular, and absent if J has too few rows. They stay valid until the next `factor`.
   */
  invertTriangle(norms: Vector): Vector | undefined {
    const { m, n, triangle, buffer } = this;
    if (m < n) return undefined;
    allKernels(this.workspace).invertLower(n, triangle.pointer, norms.pointer, buffer.pointer);
    return buffer.part(0, n * n);
  }

  /**
   * Sets the step for the last `factor`. Its length ‖Ds‖ is within 10% of the radius when it is on the boundary.
   *
   * @param scale D, which is positive.
   * @param radius May be infinite, for the Gauss-Newton step.
   * @param rankTolerance A column of unit length this near to the span of the others depends on them. Among the steps
   *   that are then equally good, the one of least length is taken.
   * @param lower Bounds on the step, with lower ≤ 0 ≤ upper. An entry that ends on a bound equals it exactly.
   */
  solve(
    scale: Vector,
    radius: number,
    rankTolerance: number,
    lower: Vector | undefined,
    upper: Vector | undefined,
    step: Vector,
  ): StepReport {
    this.workspace.budget.finish(this.start(scale, radius, rankTolerance, lower, upper, step));
    return this.report;
  }

  /** Begins the same solve, for a caller that runs its slices. */
  start(
    scale: Vector,
    radius: number,
    rankTolerance: number,
    lower: Vector | undefined,
    upper: Vector | undefined,
    step: Vector,
  ): Resumable {
    const { state, triangle } = this;
    const kernels = allKernels(this.workspace);
    kernels.levenbergMarquardtStart(
      state.pointer,
      triangle.pointer,
      scale.pointer,
      radius,
      rankTolerance,
      lower?.pointer ?? 0,
      upper?.pointer ?? 0,
      step.pointer,
    );
    return (budget) => kernels.levenbergMarquardtResume(state.pointer, triangle.pointer, step.pointer, budget);
  }
}
