import { nnls } from 'dogleg';
import { fcnnlsVector } from 'ml-fcnnls';
import { nonnegativeProblem, times } from '../../test/problems/nonnegative.js';
import { python } from './external.js';
import { type Benchmark, contender, digitsOfError, perScale } from './harness.js';

/** Noise this large holds about half of the variables at zero. */
const NOISE = 30;

/** With entries of either sign, or with positive ones as spectra have. Growth is in the rows. */
export const nnlsBenchmarks = (['signed', 'positive'] as const).map((kind): Benchmark => {
  const problem = perScale((scale) => nonnegativeProblem(kind, scale * 2000, 500, NOISE, 1));

  /** How well x meets the optimality conditions, relative to the gradient at zero. */
  function digitsOf(x: number[]): number {
    const { A, b } = problem();
    const gradientOf = (r: number[]): number[] =>
      x.map((_, j) => r.reduce((sum, entry, i) => sum + A[i][j] * entry, 0));
    const gradient = gradientOf(times(A, x).map((entry, i) => entry - b[i]));
    const faults = gradient.map((g, j) => (x[j] > 0 ? Math.abs(g) : x[j] === 0 ? -g : Infinity));
    return digitsOfError(Math.max(...faults) / Math.max(...gradientOf(b).map(Math.abs)));
  }

  return {
    name: `nnls, 2000 × 500: ${kind}`,
    requiredDigits: 12,
    order: 1,
    dogleg(scale) {
      const { A, b } = problem(scale);
      return contender('Dogleg', () => Array.from(nnls(A, b).x), digitsOf);
    },
    peers() {
      const { A, b } = problem();
      return [
        { ...python('SciPy nnls', 'nnls', { a: A, b }, digitsOf), target: 2 },
        { ...contender('ml-fcnnls', () => fcnnlsVector(A, b).K.to1DArray(), digitsOf), target: 30 },
      ];
    },
  };
});
