/**
 * The least-squares solution of least norm, X = A⁺B, by a complete orthogonal decomposition.
 *
 * Let T be the taller of A and Aᵀ. Pivoted QR of T, with its columns scaled alike so that their units do not decide the
 * rank, picks independent columns T₁ and expresses the others by them: TP = T₁[I W]. Both factors have full rank, so
 * (TP)⁺ = [I W]⁺T₁⁺, and the first of these, which a second QR gives, is needed only if there are dependent columns.
 */
import type { Matrix, Vector } from '../../bindings/arrays.js';
import { transpose } from '../../bindings/dense/product.js';
import { Qr } from '../../bindings/dense/qr.js';
import type { Workspace } from '../../bindings/workspace.js';
import { applyScaling, rowExponents, timesPowerOfTwo } from './equilibration.js';

/** The rank cutoff is ε times the longer dimension, as is usual, but tiny matrices carry a few roundings too. */
const FEWEST_ROUNDINGS = 10;

/** The pseudoinverse of a matrix M, and its transpose. Neither changes its argument. */
interface Pseudoinverse {
  apply(x: Float64Array): Float64Array;
  applyTransposed(x: Float64Array): Float64Array;
}

export class RectangularSystem {
  private readonly qr: Qr;
  private readonly work: Vector;
  private readonly cutoff: number;

  constructor(
    private readonly workspace: Workspace,
    rows: number,
    columns: number,
  ) {
    const length = Math.max(rows, columns);
    this.qr = new Qr(workspace, length, Math.min(rows, columns));
    this.work = workspace.vector(length);
    this.cutoff = Math.max(length, FEWEST_ROUNDINGS) * Number.EPSILON;
  }

  /** Returns the rank of A. */
  solve(a: Matrix, b: Matrix, x: Matrix): number {
    const wide = a.rows < a.columns;
    if (wide) this.qr.factors.entries.copyFrom(a.entries);
    else transpose(a, this.qr.factors);
    const inverse = this.invert();
    const count = b.columns;
    const side = new Float64Array(b.rows);
    const [sides, solutions] = [b.values, x.values];
    for (let j = 0; j < count; j++) {
      for (let i = 0; i < side.length; i++) side[i] = sides[i * count + j];
      const solution = wide ? inverse.applyTransposed(side) : inverse.apply(side);
      for (let i = 0; i < solution.length; i++) solutions[i * count + j] = solution[i];
    }
    return this.rank();
  }

  /** T⁺. */
  private invert(): Pseudoinverse {
    const { qr, work } = this;
    const { factors } = qr;
    const unordered = rowExponents(factors);
    applyScaling(factors, { rows: unordered, columns: new Int32Array(factors.columns) }, factors.values);
    qr.factor(true);
    const order = qr.permutation.values.slice();
    const exponents = order.map((j) => unordered[j]);
    const rank = this.rank();

    const independent = invertFactors(qr, rank, work);
    const scale = (x: Float64Array): Float64Array => x.map((value, j) => timesPowerOfTwo(value, exponents[j]));
    const spread = rank < order.length ? this.invertDependence(rank, exponents) : undefined;
    return {
      apply(x) {
        const basic = scale(independent.apply(x));
        return scatter(spread?.applyTransposed(basic) ?? basic, order);
      },
      applyTransposed(x) {
        const ordered = gather(x, order);
        return independent.applyTransposed(scale(spread?.apply(ordered) ?? ordered));
      },
    };
  }

  private rank(): number {
    const { rows, columns, values } = this.qr.factors;
    let rank = 0;
    while (rank < rows && Math.abs(values[rank * columns + rank]) > this.cutoff * Math.abs(values[0])) rank++;
    return rank;
  }

  /** The pseudoinverse of [I W]ᵀ. */
  private invertDependence(rank: number, exponents: Int32Array): Pseudoinverse {
    const rows = Array.from(exponents, (_, j) => this.coefficients(j, rank, exponents));
    // With the large rows first, and column pivoting, the small rows are not drowned (Cox and Higham, "Stability of
    // Householder QR Factorization for Weighted Least Squares Problems").
    const sizes = rows.map((row) => row.reduce((most, value) => Math.max(most, Math.abs(value)), 0));
    const rowOrder = exponents.map((_, j) => j).sort((i, j) => sizes[j] - sizes[i]);

    const qr = new Qr(this.workspace, rows.length, rank);
    const { values } = qr.factors;
    rowOrder.forEach((j, position) => rows[j].forEach((value, i) => (values[i * rows.length + position] = value)));
    qr.factor(true);
    const columnOrder = qr.permutation.values.slice();
    const inverse = invertFactors(qr, rank, this.work.part(0, rows.length));
    return {
      apply: (x) => scatter(inverse.apply(gather(x, rowOrder)), columnOrder),
      applyTransposed: (x) => scatter(inverse.applyTransposed(gather(x, columnOrder)), rowOrder),
    };
  }

  /** Column j of [I W]: column j of TP in terms of the independent ones. */
  private coefficients(j: number, rank: number, exponents: Int32Array): Float64Array {
    if (j < rank) return new Float64Array(rank).fill(1, j, j + 1);
    const scaled = this.work.part(0, rank);
    scaled.copyFrom(this.qr.factors.row(j));
    this.qr.solveR(rank, scaled);
    // Undoing the scaling could turn rounding noise into a large coefficient.
    return scaled.values.map((value, i) =>
      Math.abs(value) > this.cutoff ? timesPowerOfTwo(value, exponents[i] - exponents[j]) : 0,
    );
  }
}

/** The pseudoinverse of the first `rank` columns of QR. `work` is as long as a column. */
function invertFactors(qr: Qr, rank: number, work: Vector): Pseudoinverse {
  return {
    apply(x) {
      work.values.set(x);
      qr.applyQTransposed(work);
      qr.solveR(rank, work);
      return work.values.slice(0, rank);
    },
    applyTransposed(x) {
      work.values.fill(0).set(x);
      qr.solveRTransposed(rank, work);
      qr.applyQ(work);
      return work.values.slice();
    },
  };
}

function gather(x: Float64Array, order: Int32Array): Float64Array {
  return x.map((_, i) => x[order[i]]);
}

/** Undoes `gather`. */
function scatter(x: Float64Array, order: Int32Array): Float64Array {
  const out = new Float64Array(x.length);
  order.forEach((position, i) => (out[position] = x[i]));
  return out;
}
