import type { Indices, Matrix, Vector } from '../arrays.js';
import { transpose } from '../dense/product.js';
import { allKernels, type Workspace } from '../workspace.js';

/** Qᵀ[A b], for a Q that makes a triangle of the columns of the free variables. At first none is free. */
export class Tableau {
  private freeCount = 0;
  /** The entries of a column. A tall matrix is first cut down to its triangle. */
  private readonly height: number;
  private readonly columns: Matrix;
  private readonly order: Indices;
  private readonly work: Vector;

  /** @param norms - The lengths of the columns of A. */
  constructor(
    workspace: Workspace,
    a: Matrix,
    b: Vector,
    private readonly norms: Vector,
  ) {
    const { rows: m, columns: n } = a;
    this.columns = workspace.matrix(n + 1, m);
    this.order = workspace.indices(n);
    this.work = workspace.vector(n + 1);
    const { columns, order, work } = this;
    transpose(a, columns);
    columns.row(n).copyFrom(b);
    order.values.set(order.values.map((_, j) => j));
    // The blocked factorization costs about as much as freeing a quarter of the columns one by one.
    const height = (this.height = m > 2 * n ? n + 1 : m);
    if (height === m) return;
    workspace.budget.spend(m * n * n);
    workspace.kernels.qr(m, n + 1, columns.pointer, m, work.pointer);
    const { values } = columns;
    for (let j = 0; j <= n; j++) {
      values.copyWithin(j * height, j * m, j * m + j + 1);
      values.fill(0, j * height + j + 1, (j + 1) * height);
    }
  }

  /**
   * The active column along which ‖r‖ falls most steeply, or −1. The cosine of its angle with r must be over
   * `leastCosine`, and freeing it must move r by more than `leastGain`.
   */
  choose(leastCosine: number, leastGain: number): number {
    const { norms, work } = this;
    return allKernels(work.workspace).tableauChoose(
      ...this.state(),
      norms.pointer,
      leastCosine,
      leastGain,
      work.pointer,
    );
  }

  /** Frees a column that is independent of the free ones. The columns after it keep their places. */
  free(column: number): void {
    this.spendOnPasses(1);
    allKernels(this.work.workspace).tableauFree(...this.state(), column);
    this.freeCount++;
  }

  /** Moves x to the minimum over the free variables, fixing those that reach zero or end with a `negligible` term. */
  descend(x: Vector, negligible: number): void {
    const { norms, work } = this;
    const kernels = allKernels(work.workspace);
    for (let before = -1; this.freeCount !== before;) {
      before = this.freeCount;
      this.spendOnPasses(2);
      this.freeCount = kernels.tableauStep(...this.state(), norms.pointer, negligible, x.pointer, work.pointer);
    }
  }

  private spendOnPasses(passes: number): void {
    this.work.workspace.budget.spend(passes * this.height * this.order.length);
  }

  private state(): [m: number, n: number, k: number, tableau: number, order: number] {
    return [this.height, this.order.length, this.freeCount, this.columns.pointer, this.order.pointer];
  }
}
