/** Ways to apply the pseudoinverse of A. In all of them, T is the taller of A and Aᵀ. */
import type { Vector } from '../../bindings/arrays.js';
import type { GradedElimination } from '../../bindings/dense/graded-elimination.js';
import { Qr } from '../../bindings/dense/qr.js';
import type { Workspace } from '../../bindings/workspace.js';
import { timesPowerOfTwo } from './equilibration.js';

/** Gives A⁺b, and leaves b unchanged. */
export type Pseudoinverse = (b: Float64Array) => Float64Array;

/** For a T of full rank, given the pseudoinverse for T with column j multiplied by 2^exponents[j]. */
export function unscaled(inverse: Pseudoinverse, exponents: Int32Array, isWide: boolean): Pseudoinverse {
  const scale = (x: Float64Array): Float64Array => x.map((value, j) => timesPowerOfTwo(value, exponents[j]));
  return isWide ? (b) => inverse(scale(b)) : (b) => scale(inverse(b));
}

/** For a T of full rank, from its pivoted QR. `work` is as long as a column of T. */
export function invertByQr(qr: Qr, isWide: boolean, work: Vector): Pseudoinverse {
  const order = qr.permutation.values.slice();
  return (b) => {
    if (isWide) {
      work.values.set(gather(b, order));
      solveShortest(qr, order.length, work);
      return work.values.slice();
    }
    work.values.set(b);
    solveNearest(qr, order.length, work);
    return scatter(work.values, order);
  };
}

/**
 * For dependent columns, from the pivoted QR of T. With the first `rank` rows S of R, TP = QS, and a second QR of Sᵀ
 * completes the orthogonal decomposition. `work` is as long as a column of T.
 */
export function invertByTwoQrs(
  workspace: Workspace,
  qr: Qr,
  rank: number,
  isWide: boolean,
  work: Vector,
): Pseudoinverse {
  const order = qr.permutation.values.slice();
  const second = new Qr(workspace, order.length, rank);
  const [from, to] = [qr.factors.values, second.factors.values];
  for (let i = 0; i < rank; i++) {
    for (let j = i; j < order.length; j++) to[i * order.length + j] = from[j * work.length + i];
  }
  second.factor(false);
  return (b) => {
    if (isWide) {
      work.values.set(gather(b, order));
      solveNearest(second, rank, work);
      work.values.fill(0, rank);
      qr.applyQ(work);
      return work.values.slice();
    }
    work.values.set(b);
    qr.applyQTransposed(work);
    solveShortest(second, rank, work);
    return scatter(work.values, order);
  };
}

/**
 * For any rank, from the elimination of Tᵀ. A is then BDCᵀ with well-conditioned B and C, so that A⁺ = C⁺ᵀD⁻¹B⁺ is
 * accurate however the entries of D differ. Castro-González, Ceballos, Dopico and Molera, "Accurate solution of
 * structured least squares problems via rank-revealing decompositions".
 */
export function invertByElimination(
  workspace: Workspace,
  elimination: GradedElimination,
  isWide: boolean,
): Pseudoinverse {
  const { rank, rowOrder, columnOrder } = elimination;
  const [x, y] = (['X', 'Y'] as const).map((name) => {
    const order = (name === 'X' ? rowOrder : columnOrder).values.slice();
    return { name, order, qr: new Qr(workspace, order.length, rank), work: workspace.vector(order.length) };
  });
  const [left, right] = isWide ? [x, y] : [y, x];
  const side = workspace.vector(left.order.length);
  for (const { name, qr } of [x, y]) {
    elimination.copyFactor(name, qr.factors);
    // The elimination has put the large rows first, and a pivoting of the columns would mix them into the small ones.
    qr.factor(false);
  }
  return (b) => {
    left.work.values.set(gather(b, left.order));
    side.copyFrom(left.work);
    solveNearest(left.qr, rank, left.work);
    elimination.divideByPivots(left.name, side, left.work);
    right.work.part(0, rank).copyFrom(left.work);
    solveShortest(right.qr, rank, right.work);
    return scatter(right.work.values, right.order);
  };
}

/** Sets the head of v to the least-squares solution for the first `rank` columns of QR. */
function solveNearest(qr: Qr, rank: number, v: Vector): void {
  qr.applyQTransposed(v);
  qr.solveR(rank, v);
}

/** Sets v to the shortest solution of the transposed system, whose right side is the head of v. */
function solveShortest(qr: Qr, rank: number, v: Vector): void {
  v.values.fill(0, rank);
  qr.solveRTransposed(rank, v);
  qr.applyQ(v);
}

function gather(x: Float64Array, order: Int32Array): Float64Array {
  return x.map((_, i) => x[order[i]]);
}

/** Undoes `gather`. */
function scatter(x: Float64Array, order: Int32Array): Float64Array {
  const out = new Float64Array(order.length);
  order.forEach((position, i) => (out[position] = x[i]));
  return out;
}
