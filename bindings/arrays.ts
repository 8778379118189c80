/** Handles of arrays in WebAssembly memory. Arrays that meet in one operation must share their workspace. */
import type { Block } from './heap.js';
import type { Workspace } from './workspace.js';

export class Vector {
  private view: Float64Array | undefined;
  private viewed: Block | undefined;

  constructor(
    readonly workspace: Workspace,
    private readonly offset: number,
    readonly length: number,
  ) {}

  get pointer(): number {
    return this.workspace.block.start + this.offset;
  }

  /** A view of the entries, valid until the workspace's next reservation. It must never reach a user. */
  get values(): Float64Array {
    const { block } = this.workspace;
    if (block !== this.viewed) {
      this.view = new Float64Array(block.heap.buffer, block.start + this.offset, this.length);
      this.viewed = block;
    }
    return this.view as Float64Array;
  }

  /** A handle of `length` entries of this vector, from `start`. */
  part(start: number, length: number): Vector {
    return new Vector(this.workspace, this.offset + 8 * start, length);
  }

  dot(other: Vector): number {
    return this.workspace.kernels.dot(this.length, this.pointer, other.pointer);
  }

  /** Σ |this_i·other_i|. */
  absoluteDot(other: Vector): number {
    return this.workspace.kernels.absoluteDot(this.length, this.pointer, other.pointer);
  }

  norm(): number {
    return this.workspace.kernels.norm(this.length, this.pointer);
  }

  /** The largest magnitude; NaN if any entry is. */
  maxNorm(): number {
    return this.workspace.kernels.maxNorm(this.length, this.pointer);
  }

  /** The largest |this_i| / max(|x_i|, floor_i). */
  sizeRelativeTo(x: Vector, floor: Vector): number {
    return this.workspace.kernels.relativeSize(this.length, this.pointer, x.pointer, floor.pointer);
  }

  fill(value: number): void {
    this.workspace.kernels.fill(this.length, value, this.pointer);
  }

  /** this ← x. */
  copyFrom(x: Vector): void {
    this.workspace.kernels.copy(this.length, x.pointer, this.pointer);
  }

  /** this ← αx. */
  setScaled(alpha: number, x: Vector): void {
    this.workspace.kernels.scale(this.length, alpha, x.pointer, this.pointer);
  }

  /** this ← this + αx. */
  addScaled(alpha: number, x: Vector): void {
    this.workspace.kernels.axpy(this.length, alpha, x.pointer, this.pointer);
  }

  /** this_i ← this_i + α|x_i|. */
  addAbsolute(alpha: number, x: Vector): void {
    this.workspace.kernels.addAbsolute(this.length, alpha, x.pointer, this.pointer);
  }

  /** this ← αx + βy. */
  setCombination(alpha: number, x: Vector, beta: number, y: Vector): void {
    this.workspace.kernels.combine(this.length, alpha, x.pointer, beta, y.pointer, this.pointer);
  }

  /** this_i ← x_i·y_i. */
  setProducts(x: Vector, y: Vector): void {
    this.workspace.kernels.multiplyEntries(this.length, x.pointer, y.pointer, this.pointer);
  }

  /** this_i ← x_i / y_i. */
  setQuotients(x: Vector, y: Vector): void {
    this.workspace.kernels.divideEntries(this.length, x.pointer, y.pointer, this.pointer);
  }
}

/** A dense matrix, row by row with no gaps. */
export class Matrix {
  /** All entries as one vector. */
  readonly entries: Vector;
  private readonly rowHandles: Vector[] = [];

  constructor(
    readonly workspace: Workspace,
    offset: number,
    readonly rows: number,
    readonly columns: number,
  ) {
    this.entries = new Vector(workspace, offset, rows * columns);
  }

  get pointer(): number {
    return this.entries.pointer;
  }

  /** See {@link Vector.values}. */
  get values(): Float64Array {
    return this.entries.values;
  }

  row(i: number): Vector {
    return (this.rowHandles[i] ??= this.entries.part(i * this.columns, this.columns));
  }

  /** out ← Ax. */
  multiply(x: Vector, out: Vector): void {
    const { rows, columns } = this;
    this.workspace.kernels.multiplyVector(rows, columns, this.pointer, columns, x.pointer, out.pointer);
  }

  /** out ← Aᵀx. */
  multiplyTransposed(x: Vector, out: Vector): void {
    const { rows, columns } = this;
    this.workspace.kernels.multiplyTransposedVector(rows, columns, this.pointer, columns, x.pointer, out.pointer);
  }
}

/** 32-bit integers, such as a permutation. */
export class Indices {
  constructor(
    readonly workspace: Workspace,
    private readonly offset: number,
    readonly length: number,
  ) {}

  get pointer(): number {
    return this.workspace.block.start + this.offset;
  }

  /** See {@link Vector.values}. */
  get values(): Int32Array {
    return new Int32Array(this.workspace.block.heap.buffer, this.pointer, this.length);
  }
}
