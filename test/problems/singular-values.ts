/** Inverse singular value problems of the kind in the paper of Bai, Morini and Xu. */
import { inverseSingularValues } from '../../src/api/inverse-singular-values.js';
import { svd } from '../../src/linalg.js';
import { cayleyNewton } from '../../src/methods/cayley-newton.js';
import { uniform } from '../seeded.js';

const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));

export const distance = (a, b) => Math.hypot(...Array.from(a, (value, i) => value - b[i]));

export const combine = (basis, x, constant?) =>
  basis[0].map((row, i) => row.map((_, k) => basis.reduce((sum, A, j) => sum + x[j] * A[i][k], constant?.[i][k] ?? 0)));

export const singularValuesAt = (basis, x, constant?) => svd(combine(basis, x, constant)).singularValues;

/** The paper prints no matrices. These have its sizes, with the solution and the start of its case (b). */
export function fixture(state = 2) {
  const next = () => (2 * (state = (16807 * state) % 2147483647)) / 2147483647 - 1;
  const basis = list(4, () => list(7, () => list(4, next)));
  const solution = [1.0987, 0.45028, 1.0739, -0.75681];
  return { basis, solution, targets: singularValuesAt(basis, solution), start: [1.6498, 0.76865, 1.6628, -0.5157] };
}

/**
 * Standard normal matrices and solutions, with starts off by uniform noise. Given `targets`, the first matrix is made
 * such that the solution has them.
 */
export function randomProblems(total, seed, { rows = 7, columns = 4, count = 4, noise = [-1, 1], targets } = {}) {
  const random = uniform(seed);
  const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  return list(total, () => {
    const basis = list(count, () => list(rows, () => list(columns, normal)));
    const solution = list(count, normal);
    if (targets) {
      const { U, V } = svd(basis[0]);
      const n = targets.length;
      const entry = (i, k) => targets.reduce((sum, t, l) => sum + t * U.values[i * n + l] * V.values[k * n + l], 0);
      const wanted = list(rows, (i) => list(columns, (k) => entry(i, k)));
      basis[0] = combine(
        basis,
        solution.map((x, j) => (j > 0 ? -x : 0)),
        wanted,
      );
      solution[0] = 1;
    }
    const start = solution.map((x) => x + noise[0] + (noise[1] - noise[0]) * random());
    return { basis, solution, start, targets: targets ?? singularValuesAt(basis, solution) };
  });
}

export const solve = ({ basis, targets, start }, options?) => inverseSingularValues(basis, targets, start, options);

/** Counts the successes that an SVD outside the solver confirms. */
export function countSolved(problems, options?) {
  return problems.filter((problem) => {
    const { success, x } = solve(problem, options);
    const { basis, targets } = problem;
    return success && distance(singularValuesAt(basis, x), targets) <= 1e-11 * targets[0];
  }).length;
}

export const published = (more?) => cayleyNewton({ form: 'full', restartThreshold: Infinity, ...more });

/** A run on the fixture, with each iterate, the method's own residual and the error in the singular values. */
export function traceFixture(method) {
  const problem = fixture();
  const steps = [];
  const result = solve(problem, {
    method,
    onIteration: ({ x, value }) =>
      steps.push({ x, value, error: distance(singularValuesAt(problem.basis, x), problem.targets) }),
  });
  return { result, steps };
}

/** The ratio of successive errors when they first fall below 1e-9. */
export function errorRatio(steps) {
  const k = steps.findIndex(({ error }) => error < 1e-9);
  return steps[k].error / steps[k - 1].error;
}
