/**
 * The least-squares solution of least norm, X = A⁺B.
 *
 * Let T be the taller of A and Aᵀ. If T has full rank, the sizes of its columns have no effect on X, so they are scaled
 * alike, and pivoted QR serves. The sizes of its rows do bear on X, and with dependent columns so do theirs. Where such
 * sizes differ widely, QR would let the rounding errors of the large ones drown the small ones. An elimination then
 * takes over that follows the rounding error of each entry.
 */
import type { Matrix, Vector } from '../../bindings/arrays.js';
import { GradedElimination } from '../../bindings/dense/graded-elimination.js';
import { transpose } from '../../bindings/dense/product.js';
import { Qr } from '../../bindings/dense/qr.js';
import type { Workspace } from '../../bindings/workspace.js';
import { applyScaling, rowExponents } from './equilibration.js';
import { invertByElimination, invertByQr, invertByTwoQrs, type Pseudoinverse, unscaled } from './pseudoinverses.js';

/** The rank cutoff is ε times the longer dimension, as is usual, but tiny matrices carry a few roundings too. */
const FEWEST_ROUNDINGS = 10;

/**
 * ε^¼. The error of least squares grows as the square of the condition number, so from here half the digits are at
 * risk.
 */
const DOUBTFUL_RATIO = 2 ** -13;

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
    const { rank, inverse } = this.invert(a);
    const count = b.columns;
    const side = new Float64Array(b.rows);
    const [sides, solutions] = [b.values, x.values];
    for (let j = 0; j < count; j++) {
      for (let i = 0; i < side.length; i++) side[i] = sides[i * count + j];
      const solution = inverse(side);
      for (let i = 0; i < solution.length; i++) solutions[i * count + j] = solution[i];
    }
    return rank;
  }

  private invert(a: Matrix): { rank: number; inverse: Pseudoinverse } {
    const { workspace, qr, cutoff } = this;
    const { factors } = qr;
    const isWide = a.rows < a.columns;
    const load = (out: Matrix): void => (isWide ? out.entries.copyFrom(a.entries) : transpose(a, out));
    load(factors);
    const exponents = rowExponents(factors);
    const equilibrate = (out: Matrix): void =>
      applyScaling(out, { rows: exponents, columns: new Int32Array(out.columns) }, out.values);
    equilibrate(factors);
    const isGraded = this.hasGradedRows();
    qr.factor(true);
    const [rank, full] = [this.countPivotsAbove(cutoff), factors.rows];

    let elimination: GradedElimination | undefined;
    // A condition number that is large only through the sizes of the rows need not cost any digits, or the rank.
    if (isGraded && this.countPivotsAbove(DOUBTFUL_RATIO) < full) {
      elimination = new GradedElimination(workspace, full, factors.columns, cutoff);
      load(elimination.matrix);
      equilibrate(elimination.matrix);
      elimination.factor(rank);
      if (elimination.rank === full) {
        return {
          rank: full,
          inverse: unscaled(invertByElimination(workspace, elimination, isWide), exponents, isWide),
        };
      }
    }
    if (rank === full) return { rank, inverse: unscaled(invertByQr(qr, isWide, this.work), exponents, isWide) };

    // Where the singular values fade into the cutoff, orthogonal factors leave out less than an elimination does.
    if (areAlike(exponents) && !elimination?.hasClearRank) {
      load(factors);
      qr.factor(true);
      return { rank, inverse: invertByTwoQrs(workspace, qr, rank, isWide, this.work) };
    }
    elimination ??= new GradedElimination(workspace, full, factors.columns, cutoff);
    load(elimination.matrix);
    elimination.factor(rank);
    return { rank: elimination.rank, inverse: invertByElimination(workspace, elimination, isWide) };
  }

  /** Whether the rows of the scaled T that are not zero differ widely in size. */
  private hasGradedRows(): boolean {
    const { work: sizes } = this;
    const { factors } = this.qr;
    sizes.fill(0);
    for (let j = 0; j < factors.rows; j++) sizes.addAbsolute(1, factors.row(j));
    const small = DOUBTFUL_RATIO * sizes.maxNorm();
    return sizes.values.some((size) => size > 0 && size < small);
  }

  /** The number of pivots of the QR factorization that exceed this fraction of the first. */
  private countPivotsAbove(fraction: number): number {
    const { rows, columns, values } = this.qr.factors;
    let count = 0;
    while (count < rows && Math.abs(values[count * columns + count]) > fraction * Math.abs(values[0])) count++;
    return count;
  }
}

/** Whether the powers of two with these exponents are of similar size. */
function areAlike(exponents: Int32Array): boolean {
  const sorted = exponents.slice().sort();
  return 2 ** (sorted[0] - sorted[sorted.length - 1]) >= DOUBTFUL_RATIO;
}
