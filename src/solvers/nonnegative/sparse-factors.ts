/** Sparse Cholesky factors of the faces of a sparse matrix, each in an order of its own. */
import type { Vector } from '../../../bindings/arrays.js';
import { SparseCholesky } from '../../../bindings/sparse/cholesky.js';
import { SparseGram } from '../../../bindings/sparse/gram.js';
import { CsrMatrix } from '../../../bindings/sparse/matrix.js';
import type { FaceFactors } from './face.js';
import type { ShiftedFactorization } from './interior-guess.js';

/** Added to the diagonal, so that dependent columns can be factored. It is well above the rounding error of AᵀA. */
const FIRST_SHIFT = 1e-13;
const SHIFT_GROWTH = 100;
/** AᵀA and its factor may have this many entries for each one of A, or else as many as take 120 MB. */
const MOST_FILL = 16;
const ALWAYS_ALLOWED = 1e7;
/** A row is long if it alone gives AᵀA more than this many entries for each one of A. */
const LONG = 4;
/**
 * Columns that are independent only through long rows would leave the factors too far from AᵀA with a smaller shift.
 */
const SHIFT_WITHOUT_LONG_ROWS = 1e-8;

export class SparseFactors implements FaceFactors {
  private readonly gram: SparseGram;
  private readonly cholesky: SparseCholesky;
  private readonly shifts: Vector;
  private readonly size: number;
  private readonly omitsRows: boolean;
  private shift: number;

  /** @param a - Has columns of lengths near 1. */
  constructor(a: CsrMatrix) {
    const { workspace, columns: n } = a;
    this.size = a.count + n;
    const short = withoutLongRows(a, Math.sqrt(LONG * this.size));
    this.omitsRows = short !== a;
    this.shift = this.omitsRows ? SHIFT_WITHOUT_LONG_ROWS : FIRST_SHIFT;
    this.gram = new SparseGram(short);
    this.cholesky = new SparseCholesky(workspace, n);
    this.shifts = workspace.vector(n);
  }

  plan(free: Vector): number {
    const { gram, cholesky, size } = this;
    const room = Math.max(MOST_FILL * size, ALWAYS_ALLOWED);
    // A step multiplies by A and by its transpose.
    return gram.form(free, room) && cholesky.analyze(gram.matrix, room) ? cholesky.cost / (2 * size) : Infinity;
  }

  planWhole(): ShiftedFactorization | undefined {
    this.shifts.fill(1);
    if (this.omitsRows || this.plan(this.shifts) === Infinity) return undefined;
    return (shifts) => {
      this.factorWith(shifts);
      return (right) => this.solve(right, right);
    };
  }

  factor(): void {
    this.factorWith(undefined);
  }

  private factorWith(further: Vector | undefined): void {
    const { shifts } = this;
    for (; ; this.shift *= SHIFT_GROWTH) {
      shifts.fill(this.shift);
      if (further) shifts.addScaled(1, further);
      if (this.cholesky.factor(shifts)) return;
    }
  }

  solve(right: Vector, out: Vector): void {
    this.cholesky.solve(right, out);
  }
}

/** Each row that is left out costs conjugate gradients a step or two. */
function withoutLongRows(a: CsrMatrix, longest: number): CsrMatrix {
  const starts = a.rowPointers.values.slice();
  const kept = new Int32Array(a.rows + 1);
  for (let i = 0; i < a.rows; i++) {
    const length = starts[i + 1] - starts[i];
    kept[i + 1] = kept[i] + (length > longest ? 0 : length);
  }
  if (kept[a.rows] === a.count) return a;
  const short = new CsrMatrix(a.workspace, a.rows, a.columns, kept[a.rows]);
  short.rowPointers.values.set(kept);
  const [indices, values] = [short.columnIndices.values, short.storage.values];
  const [givenIndices, givenValues] = [a.columnIndices.values, a.storage.values];
  for (let i = 0; i < a.rows; i++) {
    for (let k = kept[i], from = starts[i]; k < kept[i + 1]; k++, from++) {
      indices[k] = givenIndices[from];
      values[k] = givenValues[from];
    }
  }
  return short;
}
