import type { Matrix } from '../../bindings/arrays.js';
import { Lu } from '../../bindings/dense/lu.js';
import { multiply } from '../../bindings/dense/product.js';
import type { Workspace } from '../../bindings/workspace.js';
import { applyScaling, matchScaling, rowExponents, type Scaling, withScaledColumns } from './equilibration.js';

/** Below this reciprocal condition number half the digits are at risk, and the costlier scaling is worth a try. */
const DOUBTFUL_CONDITION = Math.sqrt(Number.EPSILON);

/** Solves AX = B by LU on the equilibrated matrix, so that the units of rows and columns do not count as singularity. */
export class SquareSystem {
  private readonly lu: Lu;
  private readonly correction: Matrix;

  constructor(workspace: Workspace, n: number, rightSides: number) {
    this.lu = new Lu(workspace, n);
    this.correction = workspace.matrix(n, rightSides);
  }

  /** Overwrites `a` and `b` with their scaled forms. */
  solve(a: Matrix, b: Matrix, x: Matrix): void {
    const scaling = this.factor(a);
    const rightScaling = withScaledColumns(b, scaling.rows);
    applyScaling(a, scaling, a.values);
    applyScaling(b, rightScaling, b.values);
    x.entries.copyFrom(b.entries);
    this.lu.solveInPlace(x);
    this.refine(a, b, x);
    applyScaling(x, { rows: scaling.columns, columns: rightScaling.columns.map((exponent) => -exponent) }, x.values);
  }

  /**
   * One step makes the backward error small entry by entry, so that the accuracy no longer rests on the choice of
   * scaling (Skeel, "Iterative Refinement Implies Numerical Stability for Gaussian Elimination").
   */
  private refine(a: Matrix, b: Matrix, x: Matrix): void {
    const { correction } = this;
    multiply(a, x, correction);
    correction.entries.addScaled(-1, b.entries);
    this.lu.solveInPlace(correction);
    x.entries.addScaled(-1, correction.entries);
  }

  /** Factors A under the better of two scalings, and returns that scaling. */
  private factor(a: Matrix): Scaling {
    const byMaxima = withScaledColumns(a, rowExponents(a));
    const first = this.factorScaled(a, byMaxima);
    if (first >= DOUBTFUL_CONDITION) return byMaxima;

    const matched = { rows: byMaxima.rows.slice(), columns: byMaxima.columns.slice() };
    const second = matchScaling(a, matched) ? this.factorScaled(a, matched) : 0;
    const best = Math.max(first, second);
    if (best < Number.EPSILON) {
      throw new RangeError(
        `A is singular to working precision: with its rows and columns scaled, its reciprocal condition number is ` +
          `${best.toPrecision(2)}. Use svd for a solution of least norm.`,
      );
    }
    if (second >= first) return matched;
    this.factorScaled(a, byMaxima);
    return byMaxima;
  }

  /** Returns the reciprocal condition number. */
  private factorScaled(a: Matrix, scaling: Scaling): number {
    const { lu } = this;
    applyScaling(a, scaling, lu.factors.values);
    return lu.factor(lu.factors) ? lu.reciprocalCondition() : 0;
  }
}
