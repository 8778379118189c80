/** Valid calls of every public function, which between them use every argument and option. */
import * as dogleg from '../../../../src/index.js';
import * as linalg from '../../../../src/linalg.js';
import * as methods from '../../../../src/methods.js';
import * as models from '../../../../src/models.js';

const A = [
  [4, 1],
  [1, 3],
];
const TALL = [...A, [1, 1]];
const DENSE = { rows: 2, columns: 2, values: A.flat() };
const PATTERN = { rows: 2, columns: 2, rowPointers: [0, 2, 4], columnIndices: [0, 1, 0, 1] };
const SPARSE = { ...PATTERN, values: A.flat() };
const CONVERTIBLE = { to2DArray: () => A };
const START = [1, 2];
const NAMED = { a: 1, b: 2 };
const BOUNDS = { lower: [-5, -5], upper: [5, 5] };
const COMMON = {
  tolerance: 1e-6,
  maxIterations: 30,
  maxEvaluations: 300,
  timeLimit: 1e9,
  signal: new AbortController().signal,
  onIteration: () => {},
};
const DATA = { x: [1, 2, 3, 4, 5, 6], y: [1, 2.9, 5.2, 4.1, 1.9, 1.1], sigma: [1, 1, 2, 1, 1, 1] };
const COLUMNS = { x: { t: DATA.x, u: DATA.y }, y: DATA.x, sigma: 2 };

const times = (v) => [4 * v[0] + v[1], v[0] + 3 * v[1]];
export const system = (x) => [4 * x[0] + x[1] - 1, x[0] + 3 * x[1] - 2];
export const bowl = (x) => 2 * x[0] ** 2 + x[0] * x[1] + 1.5 * x[1] ** 2 - x[0] - 2 * x[1];
const namedBowl = ({ a, b }) => bowl([a, b]);
const namedSystem = ({ a, b }) => ({ a: system([a, b])[0], b: system([a, b])[1] });
const line = (x, p) => p[0] * x + p[1];
const product = (_, v) => times(v);

const constraints = [
  {
    value: (x) => [x[0] * x[1], x[0]],
    jacobian: (x) => [
      [x[1], x[0]],
      [1, 0],
    ],
    lower: [-3, -3],
    upper: 4,
  },
  { matrix: [[1, 1]], equals: 1 },
];
const namedConstraints = [
  { value: 'a * b', upper: 4 },
  { matrix: { a: 1, b: 1 }, equals: [1] },
];

const residualCalls = [
  { F: system, start: START, options: { ...COMMON, ...BOUNDS, jacobian: () => A, residualCount: 2 } },
  { F: system, start: START, options: { jacobian: () => SPARSE } },
  { F: system, start: START, options: { jacobianPattern: PATTERN } },
  {
    F: system,
    start: START,
    options: { maxIterations: 2, jacobianProduct: product, jacobianTransposeProduct: product },
  },
  { F: ['a + b - 1', 'a * b + 2'], start: NAMED, options: { lower: { a: -5 }, upper: 5 } },
];
const secondOperands = [START, A, SPARSE];
const matrixCalls = [A, DENSE, SPARSE, CONVERTIBLE].map((matrix) => ({ A: matrix }));

/** The arguments, in their order, under the names that messages give them. */
const ARGUMENTS = {
  minimize: [
    { f: bowl, start: START, options: { ...COMMON, ...BOUNDS, method: methods.tron() } },
    { f: bowl, start: START, options: { gradient: system, hessian: () => A } },
    { f: bowl, start: START, options: { gradient: system, hessian: () => SPARSE } },
    { f: bowl, start: START, options: { gradient: system, hessian: () => A.flat(), hessianPattern: PATTERN } },
    { f: bowl, start: START, options: { gradient: system, hessianProduct: product } },
    { f: bowl, start: START, options: { constraints, maxIterations: 10 } },
    { f: namedBowl, start: NAMED, options: { gradient: namedSystem, lower: { a: -5 }, upper: 5 } },
    { f: 'a^2 + b^2', start: NAMED, options: { constraints: namedConstraints, maxIterations: 10 } },
  ],
  leastSquares: [
    ...residualCalls.map(({ F, ...rest }) => ({ residuals: F, ...rest })),
    { residuals: system, start: START, options: { loss: 'huber', lossScale: 2, method: methods.structuredSecant() } },
  ],
  findRoot: residualCalls,
  curveFit: [
    { model: line, data: DATA, start: START, options: { ...COMMON, ...BOUNDS, absoluteSigma: true, fixed: [1] } },
    { model: 'a * t + b * u', data: COLUMNS, start: NAMED, options: { fixed: ['a'], loss: 'huber', lossScale: 2 } },
    { model: models.gaussian(), data: DATA, start: { center: 3 }, options: { missing: 'drop', lower: { center: 0 } } },
  ],
  solveComplementarity: [
    { F: system, start: START, options: { ...COMMON, ...BOUNDS, jacobian: () => A, method: methods.plip() } },
    { F: namedSystem, start: NAMED, options: { jacobianPattern: PATTERN, lower: { a: -5 } } },
    { F: { a: 'a - 1', b: 'a + b' }, start: NAMED },
    { F: (x) => [x[0] - x[1] - 1], start: START, options: { pairs: 1 } },
  ],
  inverseSingularValues: [
    {
      basis: [
        A,
        [
          [0, 1],
          [0, 0],
        ],
      ],
      targets: [9, 4],
      start: START,
      options: { ...COMMON, constant: DENSE },
    },
  ],
  nnls: [
    { A: TALL, b: [1, -2, 3], options: { ...COMMON, method: methods.lawsonHanson() } },
    { A: SPARSE, b: START },
  ],
  minimizeScalar: [{ f: (x) => Math.cosh(x - 1), interval: [0, 3], options: { ...COMMON, method: 'brent' } }],
  findScalarRoot: [
    { f: (x) => x ** 3 - 2, interval: [0, 3], options: COMMON },
    { f: 'x^2 = 2', interval: [0, 3] },
  ],
  checkDerivatives: [
    { f: bowl, point: START, options: { ...BOUNDS, gradient: system, hessian: () => A, tolerance: 1e-5 } },
    { f: system, point: START, options: { jacobian: () => A, residualCount: 2 } },
  ],
  formula: [{ text: 'a * x' }],
  progressTable: [{ options: { every: 2, log: () => {} } }],
  multiply: secondOperands.map((B) => ({ A: TALL, B })),
  solve: [...secondOperands.map((b) => ({ A, b })), { A: TALL, b: [1, 2, 3] }],
  cholesky: matrixCalls,
  lu: [{ A: TALL }],
  qr: [{ A: TALL, options: { pivoting: true } }],
  svd: [{ A: TALL }],
  symmetricEigen: [{ A }],
  trustRegionStep: [{ H: A, g: START, radius: 0.1 }],
};

const fit = dogleg.curveFit(line, { x: DATA.x, y: DATA.y }, START);
const surface = dogleg.curveFit('a * t + b * u', COLUMNS, NAMED);
const ready = [models.exponentialDecay(), models.gaussian(), models.logistic(), models.lorentzian()];
ready.push(models.michaelisMenten(), models.polynomial(2), models.powerLaw(), models.sinusoid());

/** [name, function, arguments] */
export const CALLS = [
  ...Object.entries(ARGUMENTS).flatMap(([name, list]) => list.map((one) => [name, dogleg[name] ?? linalg[name], one])),
  ['predict', fit.predict, { x: START }],
  ['predict', surface.predict, { x: { t: 1, u: 2 } }],
  ['predict', surface.predict, { x: { t: START, u: START } }],
  ['confidenceIntervals', fit.confidenceIntervals, { level: 0.9 }],
  ['confidenceBand', fit.confidenceBand, { x: START, level: 0.9 }],
  ['predictionBand', surface.predictionBand, { x: { t: START, u: START }, level: 0.9, sigma: START }],
  ['summary', fit.summary, { level: 0.9 }],
  ['polynomial', models.polynomial, { degree: 2 }],
  ...ready.flatMap(({ name, parameters, guess, canonical }) => [
    [`${name}.guess`, guess, { data: DATA, options: { lower: { [parameters[0]]: -1e3 }, missing: 'error' } }],
    [`${name}.canonical`, canonical, { parameters: guess(DATA) }],
  ]),
];

export const ASYNC_CALLS = CALLS.filter(([name]) => `${name}Async` in dogleg).map(([name, , given]) => [
  `${name}Async`,
  dogleg[`${name}Async`],
  given,
]);

const LIMITS = { maxIterations: 12 };
const BASIS = ARGUMENTS.inverseSingularValues[0].basis;
const curved = (x) => [x[0] ** 2 + x[1] - 1, x[0] + 3 * x[1] - 2];

/** A short run of a method, for each class of problem. */
const RUNS = {
  minimize: (method) => dogleg.minimize((x) => bowl(x) + x[0] ** 4, START, { ...LIMITS, method }),
  leastSquares: (method) => dogleg.leastSquares(curved, START, { ...LIMITS, method }),
  findRoot: (method) => dogleg.findRoot(curved, START, { ...LIMITS, method }),
  nnls: (method) => dogleg.nnls(TALL, [1, -2, 3], { ...LIMITS, method }),
  solveComplementarity: (method) => dogleg.solveComplementarity(curved, START, { ...LIMITS, method }),
  inverseSingularValues: (method) => dogleg.inverseSingularValues(BASIS, [9, 4], START, { ...LIMITS, method }),
};

const WITHOUT_PARAMETERS = [
  'blockPivoting',
  'cauchyStep',
  'cautiousStep',
  'conicDogleg',
  'dogleg',
  'exactHessian',
  'lawsonHanson',
  'levenbergMarquardt',
  'michaelisMenten',
  'monotone',
  'newton',
  'newtonDogleg',
  'powerLaw',
];

/** The names that a factory reads of its parameters. */
function parametersOf(factory, title) {
  const names = new Set();
  if (WITHOUT_PARAMETERS.includes(title)) return undefined;
  factory(new Proxy({}, { get: (_, name) => void (typeof name === 'string' && names.add(name)) }));
  return Object.fromEntries([...names].map((name) => [name, undefined]));
}

const POSITIONAL = ['safeguarded', 'polynomial'];

/** Each factory with all its parameters. What it makes is put to work, if that is a method. */
export const FACTORY_CALLS = Object.entries({ ...methods, ...models })
  .filter(([name]) => !POSITIONAL.includes(name))
  .map(([name, factory]) => {
    const use = (parameters) => {
      const made = factory(parameters);
      return made.solves ? RUNS[Object.keys(made.solves)[0]](made) : made;
    };
    return [name, use, { parameters: parametersOf(factory, name) }];
  });
