import type { Matrix, Vector } from '../arrays.js';
import { allKernels, type Workspace } from '../workspace.js';
import { emptyReport, type StepReport } from './report.js';

/** The minimum of gᵀs + ½sᵀBs within ‖s‖ ≤ radius, for B = Σ λ_i v_i v_iᵀ with k positive λ_i, however small. */
export class SpectralSolver {
  readonly report = emptyReport();
  /** The λ_i, for the caller to fill. */
  readonly eigenvalues: Vector;
  /** The v_iᵀg, for the caller to fill. */
  readonly gradient: Vector;
  private readonly coordinates: Vector;

  constructor(
    private readonly workspace: Workspace,
    private readonly k: number,
  ) {
    this.eigenvalues = workspace.vector(k);
    this.gradient = workspace.vector(k);
    this.coordinates = workspace.vector(k);
  }

  /** Row i of `vectors` is v_i. */
  solve(vectors: Matrix, radius: number, step: Vector): StepReport {
    const { k, eigenvalues, gradient, coordinates, report } = this;
    const kernels = allKernels(this.workspace);
    const shift = kernels.solveSecularEquation(k, eigenvalues.pointer, gradient.pointer, radius, coordinates.pointer);
    vectors.multiplyTransposed(coordinates, step);
    report.length = coordinates.norm();
    report.multiplier = shift;
    report.onBoundary = shift > 0;
    report.predictedDecrease = (shift * report.length * report.length - gradient.dot(coordinates)) / 2;
    if (!Number.isFinite(report.predictedDecrease)) {
      step.fill(0);
      report.predictedDecrease = NaN;
    }
    return report;
  }
}
