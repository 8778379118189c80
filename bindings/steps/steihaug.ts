import type { Vector } from '../arrays.js';
import type { Workspace } from '../workspace.js';
import type { Operator } from './operator.js';
import { emptyReport, readReport, REPORT_ENTRIES, type StepReport } from './report.js';

/** See `Iteration` in assembly/steps/steihaug.ts. */
export const HEADER_ENTRIES = 14;

/** An iteration passes about this often over vectors, besides its product. */
export const VECTOR_PASSES = 10;

/**
 * Steihaug's conjugate gradients on gᵀs + ½sᵀBs within ‖s‖ ≤ radius. It ends on the boundary, after `maxProducts`
 * products, or once a step has brought ‖Bs + g‖ down to relativeTolerance·‖g‖.
 *
 * Nonpositive curvature leads to the boundary. With an infinite radius it ends the iteration where it is, and
 * `direction` keeps that direction. A product that is not finite also ends it where it is, or, if it is the first,
 * with the steepest-descent step to a finite boundary.
 */
export class SteihaugCg {
  /** Current after every `advance`, as the step is. */
  readonly report = emptyReport();
  /** A unit vector, downhill from the current step. */
  readonly direction: Vector;
  /** Where the caller puts B·direction before each `advance`. */
  readonly product: Vector;
  private readonly state: Vector;
  private step: Vector | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly n: number,
  ) {
    this.state = workspace.vector(HEADER_ENTRIES + 3 * n);
    this.direction = this.state.part(HEADER_ENTRIES, n);
    this.product = this.state.part(HEADER_ENTRIES + n, n);
  }

  /** ‖Bs + g‖/‖g‖, and 0 for g = 0. */
  get residualRatio(): number {
    return this.state.values[REPORT_ENTRIES];
  }

  solve(
    { kind, pointer }: Operator,
    g: Vector,
    radius: number,
    relativeTolerance: number,
    maxProducts: number,
    step: Vector,
  ): StepReport {
    const { workspace, state, n } = this;
    const { kernels } = workspace;
    kernels.steihaugStart(state.pointer, n, g.pointer, radius, relativeTolerance, maxProducts, step.pointer);
    workspace.budget.finish((budget) => kernels.steihaugResume(state.pointer, kind, pointer, step.pointer, budget));
    return readReport(state, this.report);
  }

  /** Begins a solve whose products the caller computes. Returns whether one is wanted. */
  start(g: Vector, radius: number, relativeTolerance: number, maxProducts: number, step: Vector): boolean {
    const { state, n } = this;
    const { kernels } = this.workspace;
    this.step = step;
    const wanted = kernels.steihaugStart(
      state.pointer,
      n,
      g.pointer,
      radius,
      relativeTolerance,
      maxProducts,
      step.pointer,
    );
    readReport(state, this.report);
    return Boolean(wanted);
  }

  /** Uses `product`. Returns whether another is wanted. */
  advance(): boolean {
    if (!this.step) return false;
    this.workspace.budget.spend(VECTOR_PASSES * this.n);
    const wanted = this.workspace.kernels.steihaugAdvance(this.state.pointer, this.step.pointer);
    readReport(this.state, this.report);
    return Boolean(wanted);
  }
}
