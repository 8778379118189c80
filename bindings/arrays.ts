/**
 * Handles of arrays in WebAssembly memory. Arrays that meet in one operation must share their workspace.
 *
 * V8 inlines only so much bytecode into one function. So an operation looks its block up once, and rare paths are
 * calls.
 */
import type { Block } from './heap.js';
import type { WorkspaceMemory } from './memory.js';

/** n numbers in WebAssembly memory, for the length of one run. An operand may be the vector itself. */
export class Vector {
  private view: Float64Array | undefined = undefined;
  private viewed: Block | undefined = undefined;

  /** @internal */
  readonly workspace: WorkspaceMemory;
  /** The number of entries. */
  readonly length: number;
  private readonly offset: number;

  /** @internal */
  constructor(workspace: WorkspaceMemory, offset: number, length: number) {
    this.workspace = workspace;
    this.offset = offset;
    /** The number of entries. */
    this.length = length;
  }

  /** @internal */
  get pointer(): number {
    return this.workspace.block.start + this.offset;
  }

  /** A view of the entries. Take it anew after any `yield*` or reservation, either of which may move them. */
  get values(): Float64Array {
    return this.workspace.block === this.viewed ? (this.view as Float64Array) : this.makeView();
  }

  /** @internal A handle of `length` entries of this vector, from `start`. */
  part(start: number, length: number): Vector {
    return new Vector(this.workspace, this.offset + 8 * start, length);
  }

  /** Σ this_i·other_i. */
  dot(other: Vector): number {
    const { heap, start } = this.workspace.block;
    return heap.kernels.dot(this.length, start + this.offset, start + this.offsetOf(other));
  }

  /** @internal Σ |this_i·other_i|. */
  absoluteDot(other: Vector): number {
    const { heap, start } = this.workspace.block;
    return heap.kernels.absoluteDot(this.length, start + this.offset, start + this.offsetOf(other));
  }

  /** The Euclidean norm. */
  norm(): number {
    const { heap, start } = this.workspace.block;
    return heap.kernels.norm(this.length, start + this.offset);
  }

  /** The largest magnitude; NaN if any entry is. */
  maxNorm(): number {
    const { heap, start } = this.workspace.block;
    return heap.kernels.maxNorm(this.length, start + this.offset);
  }

  /** @internal The largest |this_i| / max(|x_i|, floor_i). */
  sizeRelativeTo(x: Vector, floor: Vector): number {
    const { heap, start } = this.workspace.block;
    return heap.kernels.relativeSize(
      this.length,
      start + this.offset,
      start + this.offsetOf(x),
      start + this.offsetOf(floor),
    );
  }

  /** Sets every entry to the value. */
  fill(value: number): void {
    const { heap, start } = this.workspace.block;
    heap.kernels.fill(this.length, value, start + this.offset);
  }

  /** this ← x. */
  copyFrom(x: Vector): void {
    const { heap, start } = this.workspace.block;
    heap.kernels.copy(this.length, start + this.offsetOf(x), start + this.offset);
  }

  /** this ← αx. */
  setScaled(alpha: number, x: Vector): void {
    const { heap, start } = this.workspace.block;
    heap.kernels.scale(this.length, alpha, start + this.offsetOf(x), start + this.offset);
  }

  /** this ← this + αx. */
  addScaled(alpha: number, x: Vector): void {
    const { heap, start } = this.workspace.block;
    heap.kernels.axpy(this.length, alpha, start + this.offsetOf(x), start + this.offset);
  }

  /** @internal this_i ← this_i + α|x_i|. */
  addAbsolute(alpha: number, x: Vector): void {
    const { heap, start } = this.workspace.block;
    heap.kernels.addAbsolute(this.length, alpha, start + this.offsetOf(x), start + this.offset);
  }

  /** this ← αx + βy. */
  setCombination(alpha: number, x: Vector, beta: number, y: Vector): void {
    const { heap, start } = this.workspace.block;
    heap.kernels.combine(
      this.length,
      alpha,
      start + this.offsetOf(x),
      beta,
      start + this.offsetOf(y),
      start + this.offset,
    );
  }

  /** this_i ← x_i·y_i. */
  setProducts(x: Vector, y: Vector): void {
    const { heap, start } = this.workspace.block;
    heap.kernels.multiplyEntries(this.length, start + this.offsetOf(x), start + this.offsetOf(y), start + this.offset);
  }

  /** this_i ← x_i / y_i. */
  setQuotients(x: Vector, y: Vector): void {
    const { heap, start } = this.workspace.block;
    heap.kernels.divideEntries(this.length, start + this.offsetOf(x), start + this.offsetOf(y), start + this.offset);
  }

  /** @internal this ← α·g∘d, and change ← α·(g − before)∘d. */
  setScaledWithChange(alpha: number, g: Vector, before: Vector, d: Vector, change: Vector): void {
    const { kernels } = this.workspace;
    kernels.scaleWithChange(this.length, alpha, g.pointer, before.pointer, d.pointer, this.pointer, change.pointer);
  }

  private makeView(): Float64Array {
    const block = (this.viewed = this.workspace.block);
    return (this.view = new Float64Array(block.heap.buffer, block.start + this.offset, this.length));
  }

  /** A kernel would take anything else for an address, and read what happens to be there. */
  private offsetOf(operand: Vector): number {
    return operand.workspace === this.workspace ? operand.offset : refuseOperand();
  }
}

function refuseOperand(): never {
  throw new TypeError('An operand must be a vector of the same run, such as context.vector() gives');
}

/** @internal A dense matrix, row by row with no gaps. */
export class Matrix {
  /** All entries as one vector. */
  readonly entries: Vector;
  private readonly rowHandles: Vector[] = [];

  constructor(
    readonly workspace: WorkspaceMemory,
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

  /** Replaces a square matrix by the mean of it and its transpose. */
  symmetrize(): void {
    const { rows: n, values } = this;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < i; j++) values[i * n + j] = values[j * n + i] = values[i * n + j] / 2 + values[j * n + i] / 2;
    }
  }

  /** out ← Ax. */
  multiply(x: Vector, out: Vector): void {
    const { rows, columns } = this;
    this.workspace.budget.charge(rows * columns);
    this.workspace.kernels.multiplyVector(rows, columns, this.pointer, columns, x.pointer, out.pointer);
  }

  /** out ← Aᵀx. */
  multiplyTransposed(x: Vector, out: Vector): void {
    const { rows, columns } = this;
    this.workspace.budget.charge(rows * columns);
    this.workspace.kernels.multiplyTransposedVector(rows, columns, this.pointer, columns, x.pointer, out.pointer);
  }
}

/** @internal 32-bit integers, such as a permutation. */
export class Indices {
  constructor(
    readonly workspace: WorkspaceMemory,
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
