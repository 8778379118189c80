import { leastSquares } from '../../../src/index.js';
import { lmls } from '../../../src/methods/lmls.js';
import { blackBoxes } from '../../problems/sampled.js';
import { norm } from '../counts.js';

export const citation = 'Kimiaei and Neumaier, "A new limited memory method for unconstrained nonlinear least squares"';

const SUBSPACE_SIZES = [3, 10, 30, 100];
const SEEDS = [0, 1, 2, 3, 4];
const SEPARABLE = ['Strictly convex', 'Logarithmic'];

/** The reference's evaluations for each size of subspace. Infinity is over the budget of 50n. */
const TABLE = [
  ['Strictly convex', 32, [162, 142, 134, 133]],
  ['Logarithmic', 32, [173, 145, 137, 133]],
  ['Broyden tridiagonal', 32, [588, 394, 134, 100]],
  ['Chained Powell', 32, [780, 433, 202, 199]],
  ['Extended Rosenbrock', 32, [Infinity, Infinity, 170, 100]],
  ['Strictly convex', 400, [1063, 881, 829, 809]],
  ['Broyden tridiagonal', 400, [2767, 2223, 2060, 1819]],
];

function evaluationsToTarget({ residuals, start }, parameters) {
  const n = start.length;
  const target = (n <= 100 ? 1e-8 : 1e-3) * norm(residuals(start)) ** 2;
  let count = Infinity;
  leastSquares(residuals, start, {
    method: lmls({ ...parameters, scaled: false }),
    maxEvaluations: 50 * n,
    onIteration({ value, evaluations }) {
      if (value > target) return undefined;
      count = evaluations.function;
      return 'stop';
    },
  });
  return count;
}

function rowsOf([name, n, reference]) {
  return SUBSPACE_SIZES.map((subspaceSize, k) => {
    const counts = SEEDS.map((seed) => evaluationsToTarget(blackBoxes[name](n), { subspaceSize, seed }));
    const ours = counts.sort((a, b) => a - b)[2];
    const tolerance = SEPARABLE.includes(name) || subspaceSize >= n ? 0.1 : 0.4;
    return {
      cells: [name, n, `LMLS${k + 1}`, ...[reference[k], ours].map((count) => (count < Infinity ? count : 'over'))],
      holds: reference[k] < Infinity ? Math.abs(ours / reference[k] - 1) <= tolerance : undefined,
    };
  });
}

export function tables() {
  return [
    {
      title: 'Evaluations until f has fallen by 1e-8 (n = 32) or 1e-3 (n = 400), the median of five seeds',
      note:
        'The paper gives only totals; the reference is an independent implementation. Counts must be within 10% of it\n' +
        'on separable problems and where one set holds every variable, and within 40% otherwise.',
      header: ['Problem', 'n', 'Variant', 'Reference', 'Dogleg'],
      rows: TABLE.flatMap(rowsOf),
    },
  ];
}
