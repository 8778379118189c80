// Each kernel that can pause, on a random problem of size n. A run gives all the numbers that the kernel produced.
import { SparseCholesky } from '../../bindings/sparse/cholesky.js';
import { SparseGram } from '../../bindings/sparse/gram.js';
import { Lsmr } from '../../bindings/sparse/lsmr.js';
import { PreconditionedCg } from '../../bindings/sparse/preconditioned-cg.js';
import { SparseQr } from '../../bindings/sparse/qr.js';
import { QrAnalysis } from '../../bindings/sparse/qr-analysis.js';
import { ConjugateGradientPath } from '../../bindings/steps/conjugate-gradient-path.js';
import { LevenbergMarquardtSolver } from '../../bindings/steps/levenberg-marquardt.js';
import { MoreSorensen } from '../../bindings/steps/more-sorensen.js';
import { DenseOperator } from '../../bindings/steps/operator.js';
import { SteihaugCg } from '../../bindings/steps/steihaug.js';
import { kinds, solutionOf, solverOf } from './quadratic/programs.js';
import { listed, patternOf, randomSparse, sparseOf } from './sparse/support.js';
import {
  entries,
  magnitude,
  matrixOf,
  randomBasis,
  randomDefinite,
  randomMatrix,
  randomVector,
  range,
  solveByCg,
  vectorOf,
  withSpectrum,
} from './steps/support.js';

const quadraticPrograms = Object.entries(kinds).map(([kind, draw]) => [
  `the quadratic program, ${kind}`,
  (n, random, workspace) => {
    const qp = solverOf(workspace, draw(random, n));
    const start = entries(qp.x);
    return [false, true].map((warm) => {
      qp.x.values.set(start);
      if (warm) qp.gradient.values.set(randomVector(random, qp.gradient.length));
      return [qp.solve(warm), qp.iterations, solutionOf(qp)];
    });
  },
]);

const boundedStep = (rowsFor) => (n, random, workspace) => {
  const m = rowsFor(n);
  const solver = new LevenbergMarquardtSolver(workspace, m, n);
  const [scale, lower, upper] = [1, -1, 1].map((sign) =>
    vectorOf(
      workspace,
      range(n).map(() => sign * magnitude(random, 1)),
    ),
  );
  const step = workspace.vector(n);
  solver.factor(matrixOf(workspace, randomMatrix(random, n, m)), vectorOf(workspace, randomVector(random, m)));
  return [Infinity, 1, 0.01].map((radius) => {
    const report = solver.solve(scale, radius, 1e-12, lower, upper, step);
    return [{ ...report }, solver.rank, entries(step)];
  });
};

function sparseSystem(n, random, workspace, dominance = 2) {
  const matrix = sparseOf(workspace, listed(randomSparse(random, n, dominance)));
  const ones = vectorOf(workspace, new Array(n).fill(1));
  return { matrix, ones, b: vectorOf(workspace, randomVector(random, n)), x: workspace.vector(n) };
}

function denseSystem(n, random, workspace, rows = randomDefinite(random, n)) {
  return { matrix: matrixOf(workspace, rows), b: vectorOf(workspace, randomVector(random, n)), x: workspace.vector(n) };
}

export const longKernels = {
  ...Object.fromEntries(quadraticPrograms),
  'the bounded step of a tall problem': boundedStep((n) => 2 * n),
  'the bounded step of a wide problem': boundedStep((n) => Math.ceil(n / 2)),
  'the exact step'(n, random, workspace) {
    const eigenvalues = randomVector(random, n).map((value) => (random() < 0.2 ? 0 : value + 0.8));
    const { matrix, b, x } = denseSystem(n, random, workspace, withSpectrum(eigenvalues, randomBasis(random, n)));
    const solver = new MoreSorensen(workspace, n);
    return [0.1, 1e3].map((radius) => [{ ...solver.solve(matrix, b, radius, x) }, entries(x)]);
  },
  'conjugate gradients'(n, random, workspace) {
    const { matrix, b, x } = denseSystem(n, random, workspace);
    const solver = new SteihaugCg(workspace, n);
    return [solveByCg(solver, new DenseOperator(matrix), b, 1e3, 1e-12, 2 * n, x), entries(x)];
  },
  'the path of conjugate gradients'(n, random, workspace) {
    const { matrix, b, x } = denseSystem(n, random, workspace);
    const path = new ConjugateGradientPath(workspace, n, 4);
    if (path.start(b, 1e3, 1e-12, 2 * n)) workspace.budget.finish(path.completeWith(new DenseOperator(matrix)));
    return [path.pointAt(1, x), entries(x)];
  },
  'preconditioned conjugate gradients'(n, random, workspace) {
    const { matrix, ones, b } = sparseSystem(n, random, workspace);
    const solver = new PreconditionedCg(workspace, n, 0);
    solver.factor(matrix, ones);
    return [solver.solve(b, 1e3, 1e-12, 2 * n, b), solver.products, entries(b)];
  },
  LSMR(n, random, workspace) {
    const { matrix, b, x } = sparseSystem(n, random, workspace);
    const solver = new Lsmr(workspace, n, n);
    solver.solve(matrix, b, { tolerance: 1e-12, maxIterations: 2 * n }, x);
    return [solver.iterations, entries(x)];
  },
  'the sparse Gram matrix'(n, random, workspace) {
    const { matrix, ones } = sparseSystem(n, random, workspace);
    const gram = new SparseGram(matrix);
    return [gram.form(ones, n), gram.form(ones), entries(gram.matrix.entries), entries(gram.matrix.columnIndices)];
  },
  'the sparse QR factorization with its analysis'(n, random, workspace) {
    const { matrix, ones, b, x } = sparseSystem(n, random, workspace);
    const plan = new QrAnalysis(workspace, patternOf(matrix), n).plan('banded', Infinity);
    const qr = new SparseQr(workspace, n, ones);
    qr.adopt(plan);
    workspace.budget.finish(qr.start(matrix, ones, 1e-8, 2));
    qr.solve(b, x);
    return [plan, qr.smallestPivot, entries(x)];
  },
  'the sparse Cholesky factorization with its ordering'(n, random, workspace) {
    const { matrix, b, x } = sparseSystem(n, random, workspace, 0.3);
    const cholesky = new SparseCholesky(workspace, n);
    cholesky.analyze(matrix);
    const strict = [cholesky.factor(), cholesky.failedPivot];
    cholesky.factor(undefined, { dropsRows: true });
    cholesky.solve(b, x);
    return [strict, cholesky.count, cholesky.failedPivot, entries(x)];
  },
};
