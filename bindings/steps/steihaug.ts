import type { Vector } from '../arrays.js';
import type { Resumable } from '../budget.js';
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
  /** A unit vector, downhill from the current step. */
  readonly direction: Vector;
  /** Where the caller puts B·direction before each `advance`. */
  readonly product: Vector;
  private readonly lastReport = emptyReport();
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

  /** The report is current after every `advance`, as the step is. */
  get report(): StepReport {
    return readReport(this.state, this.lastReport);
  }

  /** ‖Bs + g‖/‖g‖, and 0 for g = 0. */
  get residualRatio(): number {
    return this.state.values[REPORT_ENTRIES];
  }

  /** Begins a solve. Returns whether a product is wanted. */
  start(g: Vector, radius: number, relativeTolerance: number, maxProducts: number, step: Vector): boolean {
    const { state, n } = this;
    const { steihaugStart } = this.workspace.kernels;
    this.step = step;
    return Boolean(steihaugStart(state.pointer, n, g.pointer, radius, relativeTolerance, maxProducts, step.pointer));
  }

  /** Uses the `product` that the caller has computed. Returns whether another is wanted. */
  advance(): boolean {
    if (!this.step) return false;
    this.workspace.budget.spend(VECTOR_PASSES * this.n);
    return Boolean(this.workspace.kernels.steihaugAdvance(this.state.pointer, this.step.pointer));
  }

  /** The rest of a solve that has begun, with all its products taken inside the kernel. */
  completeWith({ kind, pointer }: Operator): Resumable {
    const { workspace, state } = this;
    const step = this.step as Vector;
    return (budget) => workspace.kernels.steihaugResume(state.pointer, kind, pointer, step.pointer, budget);
  }
}
