/** The best combination of a few curves, by the modified Gram-Schmidt process. */
import { GramSchmidt } from '../../../bindings/dense/gram-schmidt.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import type { Sample } from './sample.js';

/** A curve in t. */
export type Term = (t: number) => number;

/** A term is left out if less than this fraction of it is new: its coefficient would be mostly rounding error. */
const DEPENDENT = 1e-11;

export const constant: Term = () => 1;

/** Fits terms to one sample again and again. */
export class Projection {
  /** Weighted, and valid until the next fit. */
  readonly residuals: Float64Array;

  constructor(private readonly sample: Sample) {
    this.residuals = new Float64Array(sample.t.length);
  }

  /** Gives a coefficient for each term. */
  fit(terms: readonly Term[]): number[] {
    const { t, y, weights } = this.sample;
    const m = t.length;
    return withWorkspace((workspace) => {
      const basis = new GramSchmidt(workspace, terms.length, m);
      const [residuals, coefficients] = [workspace.vector(m), workspace.vector(terms.length)];
      const [rows, side] = [basis.rows.values, residuals.values];
      for (let i = 0; i < m; i++) side[i] = weights[i] * y[i];
      terms.forEach((term, j) => {
        for (let i = 0; i < m; i++) rows[j * m + i] = weights[i] * term(t[i]);
      });
      basis.factor(DEPENDENT);
      basis.solve(residuals, coefficients);
      this.residuals.set(side);
      return Array.from(coefficients.values);
    });
  }

  sumOfSquares(terms: readonly Term[]): number {
    this.fit(terms);
    return this.residuals.reduce((sum, residual) => sum + residual * residual, 0);
  }
}
