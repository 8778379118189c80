import type { Vector } from '../arrays.js';
import type { Workspace } from '../workspace.js';
import { type Operator, OperatorKind } from './operator.js';

/** See `Pairs` in assembly/steps/limited-memory-bfgs.ts. */
const HEADER_ENTRIES = 6;

/**
 * The positive definite matrix B that BFGS updates with the last `memory` pairs make of curvature·I. It starts as I.
 */
export class LimitedMemoryBfgs implements Operator {
  readonly kind = OperatorKind.limitedMemoryBfgs;
  private readonly state: Vector;
  private started = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly n: number,
    private readonly memory: number,
  ) {
    if (!Number.isInteger(memory) || memory < 1) {
      throw new RangeError(`memory must be a positive integer, but it is ${memory}.`);
    }
    this.state = workspace.vector(HEADER_ENTRIES + memory * (2 * n + 3 * memory + 2));
  }

  get pointer(): number {
    // The constructor cannot write the state: that would take memory before the workspace has its full size.
    if (!this.started) this.reset(1);
    return this.state.pointer;
  }

  get curvature(): number {
    return this.started ? this.state.values[0] : 1;
  }

  /** The number of pairs in use. */
  get pairs(): number {
    return this.state.values[1];
  }

  /** B ← curvature·I, with no pairs. */
  reset(curvature: number): void {
    this.workspace.kernels.limitedMemoryReset(this.state.pointer, this.n, this.memory, curvature);
    this.started = true;
  }

  /**
   * Makes Bs = y, and sets the curvature to yᵀy/sᵀy. Returns false, with B unchanged, unless sᵀy is positive beyond
   * its rounding error.
   */
  update(s: Vector, y: Vector): boolean {
    return Boolean(this.workspace.kernels.limitedMemoryUpdate(this.pointer, s.pointer, y.pointer));
  }

  /** Drops the oldest pairs, down to `least`, while no symmetric matrix fits both them and the newest. */
  forget(least: number, tolerance: number): void {
    this.workspace.kernels.limitedMemoryForget(this.pointer, least, tolerance);
  }

  /** B ← factor·B, for a positive factor. */
  scale(factor: number): void {
    this.workspace.kernels.limitedMemoryScale(this.pointer, factor);
  }

  /** out ← B⁻¹v. */
  solve(v: Vector, out: Vector): void {
    this.workspace.kernels.limitedMemorySolve(this.pointer, v.pointer, out.pointer);
  }

  /**
   * out ← Bv. The first product after an update drops the oldest pairs if they make B singular to working precision.
   * Where a product and a solve must belong to the same B, take the product first.
   */
  multiply(v: Vector, out: Vector): void {
    this.workspace.kernels.limitedMemoryMultiply(this.pointer, v.pointer, out.pointer);
  }
}
