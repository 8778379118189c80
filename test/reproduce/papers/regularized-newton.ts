import { degenerateNnls } from '../../problems/degenerate-nnls.js';
import { sparseForm } from '../../problems/nonnegative.js';
import { publishedRun, spectra } from '../interior-newton.js';

export const citation =
  'Bellavia, Gondzio and Morini, "Regularization and preconditioning of KKT systems arising in nonnegative least-squares problems"';

// Iterations, inner iterations and factorizations of an independent implementation.
const FORMS = [
  ['direct, vanishing δ', { solver: 'direct', regularization: 'vanishing' }, [8, 0, 8]],
  ['direct, δ by (5.2)', { solver: 'direct' }, [11, 0, 11]],
  ['PPCG with freezing', {}, [13, 77, 2]],
];

export function tables() {
  const { A: dense, b, minimum } = degenerateNnls();
  const A = sparseForm(dense);
  const counts = FORMS.map(([name, changes, check]) => {
    const { iterations, diagnostics, value } = publishedRun(A, b, { ...changes, stop: 'gradient' });
    const ours = [iterations, diagnostics.innerIterations, diagnostics.factorizations];
    const isNear = ours.every((count, k) => Math.abs(count - check[k]) <= [1, 8, 1][k]);
    return {
      cells: [name, check.join('/'), ours.join('/'), value.toFixed(7)],
      holds: isNear && Math.abs(value / minimum - 1) <= 1e-8,
    };
  });
  const ranges = publishedRun(A, b, { freezing: false, stop: 'gradient' }).points.map((x, k) => {
    const { plain, preconditioned, bounds } = spectra(A, b, x);
    const shown = [bounds, preconditioned].map((range) => range.map((value) => value.toFixed(3)).join(' to '));
    return {
      cells: [k + 1, ...shown, (plain[1] / plain[0]).toFixed(0)],
      holds: preconditioned[0] >= bounds[0] - 1e-9 && preconditioned[1] <= bounds[1] + 1e-9,
    };
  });
  return [
    {
      title: 'A generated degenerate problem: iterations / inner iterations / factorizations, until ‖Dg‖ ≤ 1e-9',
      note:
        "The paper's problems are data files: npm run conformance has those of Harwell-Boeing. These counts are held\n" +
        'within 1 / 8 / 1 of an independent implementation, and the minimum to 1e-8.',
      header: ['Form', 'Check', 'Dogleg', 'Minimum'],
      rows: counts,
    },
    {
      title: 'The spectrum of the preconditioned matrix on that problem',
      note: 'Held within the bounds of (4.16), whose lower one is adapted to δ by (5.2).',
      header: ['Iterate', 'Bounds', 'Dogleg', 'Condition without'],
      rows: ranges,
    },
  ];
}
