/** The best combination of a few curves, by the modified Gram-Schmidt process. */
import type { Sample } from './sample.js';

/** A curve in t. */
export type Term = (t: number) => number;

/** A term is left out if less than this fraction of it is new: its coefficient would be mostly rounding error. */
const DEPENDENT = 1e-11;

export const constant: Term = () => 1;

/** Fits terms to one sample again and again, in the same memory. */
export class Projection {
  /** Weighted, and valid until the next fit. */
  readonly residuals: Float64Array;
  private readonly columns: Float64Array[] = [];

  constructor(private readonly sample: Sample) {
    this.residuals = new Float64Array(sample.t.length);
  }

  /** Gives a coefficient for each term. */
  fit(terms: readonly Term[]): number[] {
    const { t, y, weights } = this.sample;
    const { columns, residuals } = this;
    for (let i = 0; i < t.length; i++) residuals[i] = weights[i] * y[i];
    const squares: number[] = [];
    const removeEarlier = (column: Float64Array): number[] =>
      squares.map((square, k) => {
        const earlier = columns[k];
        const multiple = dot(earlier, column) / square;
        for (let i = 0; i < column.length; i++) column[i] -= multiple * earlier[i];
        return multiple;
      });

    const triangle = terms.map((term, j) => {
      const column = (columns[j] ??= new Float64Array(t.length));
      for (let i = 0; i < t.length; i++) column[i] = weights[i] * term(t[i]);
      const whole = dot(column, column);
      const multiples = removeEarlier(column);
      const rest = dot(column, column);
      squares.push(rest > DEPENDENT ** 2 * whole ? rest : Infinity);
      return multiples;
    });
    const coefficients = removeEarlier(residuals);
    for (let j = terms.length - 1; j > 0; j--) {
      for (let k = 0; k < j; k++) coefficients[k] -= triangle[j][k] * coefficients[j];
    }
    return coefficients;
  }

  sumOfSquares(terms: readonly Term[]): number {
    this.fit(terms);
    return dot(this.residuals, this.residuals);
  }
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
