import type { Matrix } from '../../bindings/arrays.js';
import { Lu } from '../../bindings/dense/lu.js';
import { multiply } from '../../bindings/dense/product.js';
import type { Workspace } from '../../bindings/workspace.js';
import { applyScaling, matchScaling, rowExponents, type Scaling, withScaledColumns } from './equilibration.js';
import { RectangularSystem } from './rectangular-system.js';

/** Below this reciprocal condition number half the digits are at risk, and the costlier scaling is worth a try. */
const DOUBTFUL_CONDITION = Math.sqrt(Number.EPSILON);

/**
 * The scaling of a matching leaves other entries as large as the matched ones, by an accident of the units. A pivot
 * among those mixes equations of very different sizes and drowns the small ones, so the matched pivots are preferred.
 */
const MATCHED_LEEWAY = 4;

/** Refinement makes up for growth of the entries in elimination only while that leaves half the digits. */
const LARGEST_GROWTH = 1 / Math.sqrt(Number.EPSILON);

/** Solves AX = B by LU on the equilibrated matrix, so that bad units do not count as singularity. */
export class SquareSystem {
  private readonly lu: Lu;
  private readonly correction: Matrix;

  constructor(
    private readonly workspace: Workspace,
    n: number,
    rightSides: number,
  ) {
    this.lu = new Lu(workspace, n);
    this.correction = workspace.matrix(n, rightSides);
  }

  /** Overwrites `a` and `b` with their scaled and reordered forms. */
  solve(a: Matrix, b: Matrix, x: Matrix): void {
    const scaling = this.factor(a, b);
    const rightScaling = withScaledColumns(b, scaling.rows);
    applyScaling(a, scaling, a.values);
    applyScaling(b, rightScaling, b.values);
    if (this.isStable()) this.solveByLu(a, b, x);
    else solveByQr(this.workspace, a, b, x);
    applyScaling(x, { rows: scaling.columns, columns: rightScaling.columns.map((exponent) => -exponent) }, x.values);
  }

  /**
   * One step of refinement makes the backward error small entry by entry, so that the accuracy rests less on the
   * scaling (Skeel, "Iterative Refinement Implies Numerical Stability for Gaussian Elimination").
   */
  private solveByLu(a: Matrix, b: Matrix, x: Matrix): void {
    const { correction } = this;
    x.entries.copyFrom(b.entries);
    this.lu.solveInPlace(x);
    multiply(a, x, correction);
    correction.entries.addScaled(-1, b.entries);
    this.lu.solveInPlace(correction);
    x.entries.addScaled(-1, correction.entries);
  }

  /** Factors A under the better of two scalings, and returns that scaling. May reorder the equations. */
  private factor(a: Matrix, b: Matrix): Scaling {
    const byMaxima = withScaledColumns(a, rowExponents(a));
    const first = this.factorScaled(a, byMaxima);
    if (first >= DOUBTFUL_CONDITION || !this.isStable()) return byMaxima;

    const matched = { rows: byMaxima.rows.slice(), columns: byMaxima.columns.slice() };
    const order = matchScaling(a, matched);
    if (!order) throw singularError('its zeros alone make it so');
    for (const values of [a.values, b.values, byMaxima.rows, matched.rows]) reorderRows(values, order);
    const second = this.factorScaled(a, matched, MATCHED_LEEWAY);
    const best = Math.max(first, second);
    if (best < Number.EPSILON) {
      throw singularError(
        `with its rows and columns scaled, its reciprocal condition number is ${best.toPrecision(2)}`,
      );
    }
    if (second >= first) return matched;
    this.factorScaled(a, byMaxima);
    return byMaxima;
  }

  /** The entries of the scaled matrix are about 1, so the largest entry of its factors is their growth. */
  private isStable(): boolean {
    return this.lu.factors.entries.maxNorm() < LARGEST_GROWTH;
  }

  /** Returns the reciprocal condition number. */
  private factorScaled(a: Matrix, scaling: Scaling, leeway?: number): number {
    const { lu } = this;
    applyScaling(a, scaling, lu.factors.values);
    return lu.factor(lu.factors, leeway) ? lu.reciprocalCondition() : 0;
  }
}

/** Moves row `order[i]` to row i. */
function reorderRows(values: Float64Array | Int32Array, order: Int32Array): void {
  const width = values.length / order.length;
  const before = values.slice();
  order.forEach((row, i) => values.set(before.subarray(row * width, (row + 1) * width), i * width));
}

function solveByQr(workspace: Workspace, a: Matrix, b: Matrix, x: Matrix): void {
  const n = a.rows;
  const rank = new RectangularSystem(workspace, n, n).solve(a, b, x);
  if (rank < n) throw singularError(`it is ${n} × ${n} and has rank ${rank}`);
}

function singularError(evidence: string): RangeError {
  return new RangeError(`A is singular to working precision: ${evidence}. Use svd for a solution of least norm.`);
}
