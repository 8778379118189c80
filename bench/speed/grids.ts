// Quadratics with bounds from Lin and Moré's table, on 100 × 100 grids, beside L-BFGS-B.
import { minimize, type MinimizeOptions } from 'dogleg';
import { journalBearing, type SparseMinimization, torsion } from '../../test/problems/index.js';
import { python } from './external.js';
import { type Benchmark, contender, digitsOfError, perScale } from './harness.js';

const SIDE = 100;
/** Those of f, relative to its fall. More are rounding, and SciPy is not asked to match them. */
const REQUIRED_DIGITS = 12;

const DERIVATIVES = {
  Hessian: ({ hessian }) => ({ hessian }),
  pattern: ({ pattern }) => ({ hessianPattern: pattern }),
  gradient: () => ({}),
} satisfies Record<string, (problem: SparseMinimization) => MinimizeOptions>;

function solve(problem: SparseMinimization, options: MinimizeOptions) {
  const { value, start, lower, upper, fillGradient } = problem;
  return minimize(value, start, { gradient: fillGradient, lower, upper, ...options });
}

function benchmark(
  name: string,
  make: (side: number) => SparseMinimization,
  given: keyof typeof DERIVATIVES,
): Benchmark {
  const problem = perScale((scale) => make(Math.round(SIDE * Math.sqrt(scale))));
  const range = perScale(() => {
    const lowest = solve(problem(), { ...DERIVATIVES.Hessian(problem()), tolerance: 1e-12 }).value;
    return { lowest, fall: problem().value(problem().start) - lowest };
  });
  const digitsOf = (x: ArrayLike<number>): number =>
    digitsOfError(Math.abs(problem().value(x) - range().lowest) / range().fall);
  return {
    name: `${name}, n = ${(SIDE ** 2).toLocaleString('en')}: ${given}`,
    requiredDigits: REQUIRED_DIGITS,
    // A grid that is twice as fine takes twice as many inner iterations.
    order: 1.5,
    dogleg(scale) {
      const options = DERIVATIVES[given](problem(scale));
      return contender(
        'Dogleg',
        () => solve(problem(scale), options),
        ({ success, x }) => (success ? digitsOf(x) : 0),
      );
    },
    peers() {
      const { start, lower, upper, gradient, hessian } = problem();
      const { rowPointers, columnIndices, values } = hessian(start);
      const matrix = { values, column_indices: columnIndices, row_pointers: rowPointers };
      const goal = range().lowest + 10 ** -REQUIRED_DIGITS * range().fall;
      const quadratic = { ...matrix, linear: gradient(start.map(() => 0)), start, lower, upper, goal };
      const peer = python('SciPy L-BFGS-B', 'bounded_quadratic', quadratic, digitsOf);
      return [{ ...peer, target: 2, settings: `a stop at ${REQUIRED_DIGITS} digits` }];
    },
  };
}

export const gridBenchmarks = [
  ...(['Hessian', 'pattern', 'gradient'] as const).map((given) => benchmark('torsion', torsion, given)),
  benchmark('journal bearing', journalBearing, 'Hessian'),
];
