import type { Vector } from '../arrays.js';
import type { Resumable } from '../budget.js';
import { allKernels, type Workspace } from '../workspace.js';
import type { Operator } from './operator.js';
import { emptyReport, readReport, type StepReport } from './report.js';
import { HEADER_ENTRIES as ITERATION_HEADER_ENTRIES, VECTOR_PASSES } from './steihaug.js';

/** See `Path` in assembly/steps/conjugate-gradient-path.ts. */
const HEADER_ENTRIES = 8;
/** The first leg, the last one, and a chord between them. */
export const FEWEST_LEGS = 3;

/**
 * The polygon that Steihaug's conjugate gradients trace within a radius, from which the step for any smaller radius
 * is read without a product. Beyond `capacity` legs, chords replace some of the inner ones.
 */
export class ConjugateGradientPath {
  /** The vector whose product is wanted. */
  readonly direction: Vector;
  /** Where the caller puts B·direction before each `advance`. */
  readonly product: Vector;
  private readonly report = emptyReport();
  private readonly state: Vector;
  private readonly tip: Vector;

  /** @param capacity At least {@link FEWEST_LEGS}. */
  constructor(
    private readonly workspace: Workspace,
    private readonly n: number,
    private readonly capacity: number,
  ) {
    const directionStart = HEADER_ENTRIES + (capacity + 1) * (n + 3) + ITERATION_HEADER_ENTRIES;
    this.state = workspace.vector(directionStart + 3 * n);
    this.direction = this.state.part(directionStart, n);
    this.product = this.state.part(directionStart + n, n);
    this.tip = workspace.vector(n);
  }

  /** Begins a path, which ends as `SteihaugCg` does. Returns whether a product is wanted. */
  start(g: Vector, radius: number, relativeTolerance: number, maxProducts: number): boolean {
    const { state, n, capacity, tip } = this;
    const { pathStart } = allKernels(this.workspace);
    return Boolean(
      pathStart(state.pointer, n, capacity, g.pointer, radius, relativeTolerance, maxProducts, tip.pointer),
    );
  }

  /** Uses the `product` that was wanted. Returns whether another is. */
  advance(): boolean {
    this.workspace.budget.spend(VECTOR_PASSES * this.n);
    return Boolean(allKernels(this.workspace).pathAdvance(this.state.pointer, this.tip.pointer));
  }

  /** The rest of a path that has begun, with all its products taken inside the kernel. */
  completeWith({ kind, pointer }: Operator): Resumable {
    const { workspace, state, tip } = this;
    const { pathResume } = allKernels(workspace);
    return (budget) => pathResume(state.pointer, kind, pointer, tip.pointer, budget);
  }

  /** step ← the point of the finished path at this distance, or its end if that is nearer. */
  pointAt(radius: number, step: Vector): StepReport {
    allKernels(this.workspace).pathPoint(this.state.pointer, radius, step.pointer);
    return readReport(this.state, this.report);
  }
}
