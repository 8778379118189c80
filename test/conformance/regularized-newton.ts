// Sets 1 and 2 of Bellavia, Gondzio and Morini. Their paper has only plots, so the counts are an independent code's.
import { formatTable } from '../../scripts/table.js';
import { nnls } from '../../src/index.js';
import { regularizedNewton } from '../../src/methods.js';
import { augmentedCondition, publishedRun } from '../reproduce/interior-newton.js';
import { readProblem } from './harwell-boeing.js';

// The matrix, its set, the minimum of ½‖Ax − b‖², and the direct solver's iterations with δ = 0 and with (5.2).
const CASES = [
  ['illc1033', 1, 1881016.678, 35, 37],
  ['illc1850', 1, 2120021.724, 16, 18],
  ['illc1033', 2, 162527.0607, 48, 16],
  ['illc1850', 2, 143986.7551, 69, 18],
];

/** Set 2 has the rows from the (n − 1)-th on multiplied by 16⁻⁵. */
function problemOf(folder, name, set) {
  const { forms, b } = readProblem(folder, name);
  const A = forms.sparse;
  if (set === 1) return { A, b };
  const first = A.columns - 2;
  const damped = (from) => (value, k) => (k < from ? value : value * 16 ** -5);
  return { A: { ...A, values: A.values.map(damped(A.rowPointers[first])) }, b: b.map(damped(first)) };
}

/** Prints a row for each check, and returns whether each passed. */
export function checkRegularizedNewton(folder) {
  const checks = CASES.flatMap(([name, set, minimum, plain, regularized]) => {
    const { A, b } = problemOf(folder, name, set);
    const label = `${name}, set ${set}`;
    const [without, bounded] = ['none', 'bounded'].map((regularization) =>
      publishedRun(A, b, { solver: 'direct', regularization }),
    );
    const { success, residualNorm } = nnls(A, b, { method: regularizedNewton() });
    const value = residualNorm ** 2 / 2;
    const counted = (what, check, { iterations }) => [
      label,
      what,
      check,
      iterations,
      Math.abs(iterations - check) <= 3,
    ];
    const rows = [
      [
        label,
        'minimum at the defaults',
        minimum,
        value.toPrecision(10),
        success && Math.abs(value / minimum - 1) <= 1e-8,
      ],
      counted('iterations, δ by (5.2)', regularized, bounded),
      counted('iterations, δ = 0', plain, without),
    ];
    if (name !== 'illc1033' || set !== 2) return rows;

    // With δ = 0 this system is singular to working precision, so rounding decides the count. The check factors (3.6).
    rows[2][4] = without.iterations > 2 * bounded.iterations;
    const [low, high] = [true, false].map((isOn) => augmentedCondition(A, b, bounded.x, isOn));
    return [
      ...rows,
      [label, 'condition of (3.6), δ by (5.2)', '< 1e4', low.toExponential(1), low < 1e4],
      [label, 'condition of (3.6), δ = 0', '> 1e12', high.toExponential(1), high > 1e12],
    ];
  });

  console.log(
    '\nregularizedNewton: minima are held to 1e-8, and iterations within 3. The count of the singular system,',
  );
  console.log('illc1033 of set 2 with δ = 0, is held only to be over twice the regularized one.\n');
  const lines = checks.map((row) => [...row.slice(0, 4), row[4] ? 'ok' : 'FAILED']);
  console.log(formatTable([['Problem', 'Figure', 'Check', 'Dogleg', 'Result'], ...lines]));
  return checks.map((row) => row[4]);
}
