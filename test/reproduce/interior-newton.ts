// Runs of regularizedNewton in the forms of its paper, and the matrices that the paper makes claims about.
import { InteriorScaling } from '../../bindings/steps/interior-newton.js';
import { withWorkspace } from '../../bindings/workspace.js';
import { readSettings } from '../../src/api/input/settings.js';
import { cholesky, multiply, symmetricEigen } from '../../src/linalg.js';
import { regularizedNewton } from '../../src/methods/regularized-newton.js';
import { nnls } from '../../src/api/nnls.js';
import { AugmentedSystem } from '../../src/solvers/nonnegative/newton-systems.js';
import { NnlsProblem } from '../../src/solvers/nonnegative/problem.js';
import { ShiftedGram } from '../../src/solvers/nonnegative/shifted-gram.js';

export const PUBLISHED = {
  solver: 'augmentedCg',
  regularization: 'bounded',
  mostHalvings: 0,
  scaled: false,
  stop: 'progress',
};
export const THRESHOLD = 0.1;

/** The result of the published form with these changes, and its iterates. */
export function publishedRun(A, b, changes) {
  const points = [];
  const method = regularizedNewton({ ...PUBLISHED, ...changes });
  const result = nnls(A, b, { method, maxIterations: 100, onIteration: ({ x }) => void points.push(x) });
  return { ...result, points, value: result.residualNorm ** 2 / 2 };
}

/** Gives `look` the method's state at x, for a sparse A and these limits on δ. */
function atPoint(A, b, x, limits, look) {
  return withWorkspace((workspace) => {
    const problem = new NnlsProblem(workspace, { A, b, shape: A }, readSettings('nnls', false, {}, A.columns), true);
    const scaling = new InteriorScaling(workspace, A.columns);
    problem.x.values.set(x);
    problem.evaluate();
    scaling.update(problem.x, problem.gradient, 1, THRESHOLD);
    scaling.regularize(...limits);
    return look(problem, scaling);
  });
}

function extremes(values) {
  return [Math.min(...values), Math.max(...values)];
}

/** The extreme eigenvalues of F and of G⁻¹F, by the method's own operators, and the bounds of (4.16) on the latter. */
export function spectra(A, b, x) {
  return atPoint(A, b, x, [1e-3, 1e-2], (problem, scaling) => {
    const { m, n, workspace } = problem;
    const setting = { problem, scaling, factor: new ShiftedGram(problem), mostInnerIterations: 1 };
    const system = new AugmentedSystem(setting, false);
    const [v, out, p, held] = [m, m, n, n].map((length) => workspace.vector(length));
    setting.factor.factor(scaling.free, scaling.shifts);
    const matrixOf = (apply) => {
      const rows = Array.from({ length: m }, (_, i) => {
        v.fill(0);
        v.values[i] = 1;
        apply();
        return [...out.values];
      });
      return rows.map((row, i) => row.map((entry, j) => (entry + rows[j][i]) / 2));
    };
    const F = matrixOf(() => system.multiply(v, out));
    const inverse = matrixOf(() => system.precondition(v, out));
    const lower = cholesky(F).L;
    const upper = F.map((_, i) => F.map((__, j) => lower.values[j * m + i]));

    const [free, shifts, diagonal] = [scaling.free, scaling.shifts, scaling.diagonal].map(({ values }) => [...values]);
    held.values.set(scaling.scales.values.map((s, j) => (free[j] ? 0 : s * s)));
    const ofHeld = matrixOf(() => {
      problem.a.multiplyTransposed(v, p);
      p.setProducts(p, held);
      problem.a.multiply(p, out);
    });
    const range = (matrix) => extremes(symmetricEigen(matrix).values);
    const least = Math.min(...shifts.map((shift, j) => (free[j] ? shift / diagonal[j] : 1)));
    return {
      plain: range(F),
      preconditioned: range(multiply(upper, multiply(inverse, lower))),
      bounds: [least, 1 + range(ofHeld)[1] / THRESHOLD],
    };
  });
}

/** The condition of the augmented matrix [I, AS; SAᵀ, −C] of (3.6), with δ by (5.2) or with none. */
export function augmentedCondition(A, b, x, isRegularized) {
  return atPoint(A, b, x, isRegularized ? [1e-3, 1e-2] : [0, 0], ({ m, n }, { scales, diagonal }) => {
    const size = m + n;
    const values = new Float64Array(size * size);
    for (let i = 0; i < m; i++) {
      values[i * size + i] = 1;
      for (let k = A.rowPointers[i]; k < A.rowPointers[i + 1]; k++) {
        const j = A.columnIndices[k];
        values[i * size + m + j] = values[(m + j) * size + i] = A.values[k] * scales.values[j];
      }
    }
    for (let j = 0; j < n; j++) values[(m + j) * (size + 1)] = -diagonal.values[j] * scales.values[j] ** 2;
    const [least, most] = extremes(symmetricEigen({ rows: size, columns: size, values }).values.map(Math.abs));
    return most / least;
  });
}
