import type { Vector } from '../arrays.js';
import { allKernels, type Workspace } from '../workspace.js';
import type { CsrMatrix } from './matrix.js';

/** See `Lsmr` in assembly/sparse/lsmr.ts. */
const HEADER_ENTRIES = 18;
const ITERATIONS = 6;
const GRADIENT_RATIO = 7;
const IS_TRANSPOSED = 8;

export interface LsmrSettings {
  /** The iteration ends once the gradient, Aᵀr without scale and damping, has fallen by this factor. */
  readonly tolerance: number;
  readonly maxIterations: number;
  /** The rows of A, where it has fewer than the m for which there is room. */
  readonly rows?: number;
  readonly damping?: number;
  /** Multiplies the columns of A. A zero fixes its variable at zero. */
  readonly scale?: Vector | undefined;
  /** It also ends before a step along a singular value of the scaled matrix below this, which counts as zero. */
  readonly cutoff?: number;
}

/**
 * Minimizes ‖Ax − b‖² + damping²·‖x/scale‖² for an m × n matrix of any shape and rank. Among equally good solutions
 * it tends to the one of least ‖x/scale‖. Input that is not finite ends it where it is.
 * Fong and Saunders, "LSMR: an iterative algorithm for sparse least-squares problems".
 */
export class Lsmr {
  private readonly state: Vector;
  /** The operand and the result of a product with A, and of one with Aᵀ. */
  private operands: Record<'plain' | 'transposed', readonly [Vector, Vector]>;
  private running: { scale: Vector | undefined; x: Vector } | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly m: number,
    private readonly n: number,
  ) {
    this.state = workspace.vector(HEADER_ENTRIES + 2 * m + 5 * n);
    this.operands = this.layOut(m);
  }

  /** Of the last solve. Each takes one product with A and one with Aᵀ, and the start takes one with Aᵀ. */
  get iterations(): number {
    return this.state.values[ITERATIONS];
  }

  /**
   * The factor by which the gradient has fallen: 0 if there was none or after a cutoff, NaN for input that is not
   * finite.
   */
  get gradientRatio(): number {
    return this.state.values[GRADIENT_RATIO];
  }

  /** Whether the product that is wanted is with Aᵀ. */
  get isTransposed(): boolean {
    return this.state.values[IS_TRANSPOSED] !== 0;
  }

  /** What to multiply. Do not change it. */
  get direction(): Vector {
    return this.operands[this.isTransposed ? 'transposed' : 'plain'][0];
  }

  /** Where the caller puts the product before each `advance`. */
  get product(): Vector {
    return this.operands[this.isTransposed ? 'transposed' : 'plain'][1];
  }

  solve({ rowPointers, columnIndices, storage }: CsrMatrix, b: Vector, settings: LsmrSettings, x: Vector): void {
    if (!this.start(b, settings, x)) return;
    const { workspace, state } = this;
    const { lsmrResume } = allKernels(workspace);
    const scale = settings.scale?.pointer ?? 0;
    workspace.budget.finish((budget) =>
      lsmrResume(state.pointer, rowPointers.pointer, columnIndices.pointer, storage.pointer, scale, x.pointer, budget),
    );
  }

  /** Begins a solve whose products the caller computes. Returns whether one is wanted. */
  start(b: Vector, settings: LsmrSettings, x: Vector): boolean {
    this.configure(settings);
    this.running = { scale: settings.scale, x };
    return Boolean(allKernels(this.workspace).lsmrStart(this.state.pointer, b.pointer, x.pointer));
  }

  /** Uses `product`, and keeps x current. Returns whether another is wanted. */
  advance(): boolean {
    if (!this.running) return false;
    const { scale, x } = this.running;
    this.workspace.budget.spend(this.state.length);
    return Boolean(allKernels(this.workspace).lsmrAdvance(this.state.pointer, scale?.pointer ?? 0, x.pointer));
  }

  private configure({ rows = this.m, damping = 0, tolerance, maxIterations, cutoff = 0 }: LsmrSettings): void {
    this.state.values.set([rows, this.n, damping, tolerance, maxIterations, cutoff]);
    if (rows !== this.operands.transposed[0].length) this.operands = this.layOut(rows);
  }

  private layOut(m: number): Lsmr['operands'] {
    const { state, n } = this;
    return {
      plain: [state.part(HEADER_ENTRIES + 2 * m, n), state.part(HEADER_ENTRIES + m, m)],
      transposed: [state.part(HEADER_ENTRIES, m), state.part(HEADER_ENTRIES + 2 * m + n, n)],
    };
  }
}
