import type { Matrix, Vector } from '../arrays.js';
import { allKernels, type Workspace } from '../workspace.js';
import { emptyReport, readReport, REPORT_ENTRIES, type StepReport } from './report.js';

/** The model φ(s) = gᵀw + ½wᵀRᵀRw, where w = s/(1 − aᵀs). */
export interface Conic {
  /** R, upper triangular. */
  readonly factor: Matrix;
  readonly gradient: Vector;
  /** a. */
  readonly horizon: Vector;
}

/** Steps for a conic model within ‖s‖ ≤ radius, in O(n²) work. A report's predicted decrease is −φ(s). */
export class ConicSolver {
  private readonly report = emptyReport();
  private readonly state: Vector;
  private readonly work: Vector;

  constructor(
    private readonly workspace: Workspace,
    private readonly conic: Conic,
  ) {
    this.state = workspace.vector(REPORT_ENTRIES);
    this.work = workspace.vector(4 * conic.gradient.length);
  }

  /** Minimizes along a with |1 − aᵀs| ≥ margin, and then takes a dogleg step across a. */
  alternate(margin: number, radius: number, step: Vector): StepReport {
    allKernels(this.workspace).conicAlternatingStep(
      ...this.operands(),
      margin,
      radius,
      step.pointer,
      this.work.pointer,
    );
    return readReport(this.state, this.report);
  }

  /** Follows the dogleg between the model's Cauchy and Newton points. */
  dogleg(radius: number, step: Vector): StepReport {
    allKernels(this.workspace).conicDoglegStep(...this.operands(), radius, step.pointer, this.work.pointer);
    return readReport(this.state, this.report);
  }

  private operands(): [state: number, n: number, r: number, g: number, a: number] {
    const { factor, gradient, horizon } = this.conic;
    return [this.state.pointer, gradient.length, factor.pointer, gradient.pointer, horizon.pointer];
  }
}
