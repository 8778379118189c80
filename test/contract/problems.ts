/**
 * A mild problem in two variables for each solver, all with one start and one solution.
 *
 * `main` is the solver's first argument. `figures` gives what a result must report at a point, `measure` names the
 * figure that the solver reduces, and `slope` is the gradient whose largest entry is `optimality`.
 */
export const START = Object.freeze([2.5, 1.25]);
export const SOLUTION = Object.freeze([1.5, 0.5]);

const dot = (x, y) => x.reduce((sum, entry, i) => sum + entry * y[i], 0);
const offsets = (x) => [x[0] - SOLUTION[0], x[1] - SOLUTION[1]];
const transposedTimes = (rows, r) => [0, 1].map((j) => rows.reduce((sum, row, i) => sum + row[j] * r[i], 0));
const productsOf = (jacobian) => ({
  jacobianProduct: (x, v) => jacobian(x).map((row) => dot(row, v)),
  jacobianTransposeProduct: (x, u) => transposedTimes(jacobian(x), u),
});

function bowl(x) {
  const [u, v] = offsets(x);
  return 1 + u * u + u * v + 2 * v * v + (u ** 4 + v ** 4) / 4;
}

function bowlGradient(x) {
  const [u, v] = offsets(x);
  return [2 * u + v + u ** 3, u + 4 * v + v ** 3];
}

function bowlHessian(x) {
  const [u, v] = offsets(x);
  return [
    [2 + 3 * u * u, 1],
    [1, 4 + 3 * v * v],
  ];
}

const decay = ([a, k], t) => a * Math.exp(-k * t);
// Each time is observed twice, with opposite errors, so the solution is known though the residuals do not vanish.
const times = [0, 0, 1, 1, 2, 2];
const observed = times.map((t, i) => decay(SOLUTION, t) + (i % 2 ? 0.05 : -0.05));
const misfits = (x) => times.map((t, i) => observed[i] - decay(x, t));
const misfitJacobian = ([a, k]) => times.map((t) => [-Math.exp(-k * t), t * decay([a, k], t)]);
const fit = {
  figures: (x) => ({ residuals: misfits(x), sumOfSquares: dot(misfits(x), misfits(x)) }),
  measure: 'sumOfSquares',
  slope: (x) => transposedTimes(misfitJacobian(x), misfits(x)),
};

function equations(x) {
  const [u, v] = offsets(x);
  return [u + u ** 3 / 3 + v / 2, v + v ** 3 / 3 - u / 4];
}

function equationJacobian(x) {
  const [u, v] = offsets(x);
  return [
    [1 + u * u, 1 / 2],
    [-1 / 4, 1 + v * v],
  ];
}

export const problems = {
  minimize: {
    main: bowl,
    gradient: bowlGradient,
    hessian: bowlHessian,
    hessianProduct: (x, v) => bowlHessian(x).map((row) => dot(row, v)),
    figures: (x) => ({ value: bowl(x) }),
    measure: 'value',
    slope: bowlGradient,
    fields: ['x', 'value', 'optimality'],
  },
  leastSquares: {
    ...fit,
    main: misfits,
    jacobian: misfitJacobian,
    ...productsOf(misfitJacobian),
    residualCount: times.length,
    fields: ['x', 'residuals', 'sumOfSquares', 'optimality'],
  },
  curveFit: {
    ...fit,
    main: decay,
    data: { x: times, y: observed },
    fields: [
      ...['parameters', 'standardErrors', 'parameterStatus', 'covariance', 'correlation', 'residuals', 'sumOfSquares'],
      ...['optimality', 'droppedRows', 'degreesOfFreedom', 'reducedChiSquare', 'rSquared', 'aic', 'bic'],
      ...['predict', 'confidenceIntervals', 'confidenceBand', 'predictionBand', 'summary'],
    ],
  },
  findRoot: {
    main: equations,
    jacobian: equationJacobian,
    ...productsOf(equationJacobian),
    figures: (x) => ({ residuals: equations(x), residualNorm: Math.hypot(...equations(x)) }),
    measure: 'residualNorm',
    slope: (x) => transposedTimes(equationJacobian(x), equations(x)),
    fields: ['x', 'residuals', 'residualNorm'],
  },
  solveComplementarity: {
    main: equations,
    jacobian: equationJacobian,
    figures: (x) => ({
      values: equations(x),
      residualNorm: Math.hypot(...equations(x).map((value, i) => Math.min(value, x[i]))),
    }),
    measure: 'residualNorm',
    slope: equations,
    defaultLower: 0,
    fields: ['x', 'values', 'residualNorm'],
  },
};
