/** Calls that put numbers from both ends of the range into every kernel, through each solver and each method. */
import * as dogleg from '../../../../src/index.js';
import * as linalg from '../../../../src/linalg.js';
import * as methods from '../../../../src/methods.js';
import * as models from '../../../../src/models.js';
import { Random } from '../../../../src/run/random.js';

const EXTREMES = [Number.MAX_VALUE, 1e308, 1e200, 1e154, 1e-154, 1e-200, 2e-308, 5e-324, 0];
const LIMITS = { maxIterations: 15, maxEvaluations: 400 };

/** A problem with one, some or all of its numbers extreme. */
function draw(seed) {
  const random = new Random(seed);
  const pick = (list) => list[Math.floor(random.uniform() * list.length)];
  const n = pick([1, 2, 3, 5, 9]);
  const vector = (length, share = pick([0, 0, 0.2, 1]), common = pick([undefined, pick(EXTREMES)])) =>
    Array.from({ length }, () => {
      const sign = pick([1, 1, -1]);
      return sign * (random.uniform() < share ? (common ?? pick(EXTREMES)) : 0.1 + random.uniform());
    });
  const matrix = (rows, entries = vector(rows * n)) =>
    Array.from({ length: rows }, (_, i) => entries.slice(i * n, (i + 1) * n));
  const A = matrix(n);
  const H = A.map((row, i) => row.map((entry, j) => (i === j ? Math.abs(entry) : A[Math.min(i, j)][Math.max(i, j)])));
  const [b, start, first, second] = [n, n, n, n].map((length) => vector(length));
  const bounds = {
    lower: first.map((v, i) => Math.min(v, second[i])),
    upper: first.map((v, i) => Math.max(v, second[i])),
  };
  const affine = (M) => (x) => M.map((row, i) => row.reduce((sum, entry, j) => sum + entry * x[j], -b[i]));
  const form = pick([(M) => M, sparse]);
  const data = { x: vector(8).map(Math.abs), y: vector(8), sigma: pick([undefined, vector(8).map(Math.abs)]) };
  return { pick, n, A, H, tall: matrix(n + 2), b, start, bounds: pick([{}, bounds]), affine, form, data, vector };
}

function sparse(M) {
  const n = M.length;
  const rowPointers = Array.from({ length: n + 1 }, (_, i) => i * n);
  return { rows: n, columns: n, rowPointers, columnIndices: M.flatMap((row) => [...row.keys()]), values: M.flat() };
}

function residualRun(solver) {
  return ({ pick, A, start, bounds, affine, form }, method) =>
    solver(affine(A), start, { ...LIMITS, ...bounds, method, jacobian: pick([undefined, () => form(A)]) });
}

const SOLVERS = {
  minimize({ pick, H, A, b, start, bounds, affine, form }, method) {
    const gradient = affine(H);
    const f = (x) => gradient(x).reduce((sum, entry, i) => sum + (x[i] / 2) * (entry - b[i]), 0);
    const derivatives = pick([{}, { gradient }, { gradient, hessian: () => form(H) }]);
    const constraints =
      method?.name === 'nonmonotonePenalty'
        ? [
            pick([
              { matrix: A, upper: b },
              { value: affine(A), equals: 0 },
            ]),
          ]
        : undefined;
    return dogleg.minimize(f, start, { ...LIMITS, ...bounds, ...derivatives, method, constraints });
  },
  leastSquares: residualRun(dogleg.leastSquares),
  findRoot: residualRun(dogleg.findRoot),
  solveComplementarity: residualRun(dogleg.solveComplementarity),
  nnls: ({ A, b, form }, method) => dogleg.nnls(form(A), b, { ...LIMITS, method }),
  inverseSingularValues({ A, b, start }, method) {
    const basis = A.map((_, k) => A.map((row, i) => row.map((entry, j) => ((i + j) % A.length === k ? entry : 0))));
    return dogleg.inverseSingularValues(basis, b.map(Math.abs), start, { ...LIMITS, method });
  },
};

const FORMULA = 'a * exp(-b * x) + log(x) * sin(b * x) + x^a / tanh(b)';

const OTHERS = {
  multiply: ({ tall, A }) => linalg.multiply(tall, A),
  solve: ({ A, b }) => linalg.solve(A, b),
  'solve, tall': ({ tall, n, vector }) => linalg.solve(tall, vector(n + 2)),
  cholesky: ({ H }) => linalg.cholesky(H),
  lu: ({ tall }) => linalg.lu(tall),
  qr: ({ tall, pick }) => linalg.qr(tall, { pivoting: pick([true, false]) }),
  svd: ({ tall }) => linalg.svd(tall),
  symmetricEigen: ({ H }) => linalg.symmetricEigen(H),
  trustRegionStep: ({ H, b, start }) => linalg.trustRegionStep(H, b, Math.abs(start[0])),
  minimizeScalar: ({ b, vector }) => dogleg.minimizeScalar((x) => Math.abs(x - b[0]), vector(2)),
  findScalarRoot: ({ b, vector }) => dogleg.findScalarRoot((x) => x - b[0], vector(2)),
  checkDerivatives: ({ A, affine, start, bounds }) =>
    dogleg.checkDerivatives(affine(A), start, { ...bounds, jacobian: () => A }),
  'curveFit of a formula'({ data, vector, pick }) {
    const [a, b] = vector(2);
    const fit = dogleg.curveFit(FORMULA, data, { a, b }, { ...LIMITS, loss: pick([undefined, 'cauchy']) });
    return [fit.summary(), fit.confidenceBand(vector(3))];
  },
  'curveFit of a function'({ data, vector }) {
    const fit = dogleg.curveFit((x, p) => p[0] * x + p[1], data, vector(2), LIMITS);
    return [fit.summary(), fit.confidenceBand(vector(3))];
  },
};

const made = Object.entries(methods).flatMap(([name, factory]) => (name === 'safeguarded' ? [] : [factory()]));

/** [title, a function of a seed] */
export const EXTREME_RUNS = [
  ...Object.entries(SOLVERS).flatMap(([solver, run]) =>
    [undefined, ...made.filter((method) => method.solves?.[solver])].map((method) => [
      `${solver} by ${method?.name ?? 'default'}`,
      (seed) => run(draw(seed), method),
    ]),
  ),
  ...Object.entries(OTHERS).map(([title, run]) => [title, (seed) => run(draw(seed))]),
  ...Object.entries(models).map(([name, model]) => [
    `curveFit of ${name}`,
    (seed) => dogleg.curveFit(model(name === 'polynomial' ? 2 : undefined), draw(seed).data, {}, LIMITS),
  ]),
];
