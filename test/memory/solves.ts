/** Small solves of every kind. Each gives a number that depends on its whole run, and on nothing else. */
import * as dogleg from '../../src/index.js';
import { solve, svd } from '../../src/linalg.js';
import { gaussian } from '../../src/models.js';

const X = [0, 1, 2, 3, 4, 5, 6, 7];
const DECAY = { x: X, y: X.map((x) => 3 * Math.exp(-0.4 * x) + 0.01 * Math.sin(7 * x)) };
const PEAK = { x: X, y: X.map((x) => Math.exp(-((x - 3.3) ** 2) / 3) + 0.01 * Math.sin(7 * x)) };
const MATRIX = [
  [2, 1],
  [1, 3],
];
const FAILURE = new Error('The model failed');

const decay = (x, p) => p[0] * Math.exp(-p[1] * x);
const bowl = ([a, b]) => Math.cosh(a - 1) + (a - b) ** 2;
const system = ([a, b]) => [a * a - 4, a * b - 6];

/** A fit whose model throws at a call that changes from one time to the next. */
function failingFit(k) {
  let left = k % 37;
  const model = (x, p) => {
    if (left-- === 0) throw FAILURE;
    return decay(x, p);
  };
  try {
    return dogleg.curveFit(model, DECAY, [1, 1]).sumOfSquares;
  } catch (error) {
    return error === FAILURE ? -1 : NaN;
  }
}

/** Every text is new, so that a cache of formulas must let go of old ones. */
const freshFormula = (k) => dogleg.curveFit(`a * exp(-k * x) + 0 * ${k}`, DECAY, { a: 1, k: 1 }).parameters.k;

export const FITS = [
  () => dogleg.curveFit(decay, DECAY, [1, 1]).standardErrors[1],
  () => dogleg.curveFit('a * exp(-k * x)', DECAY, { a: 1, k: 1 }).predict(2.5),
  () => dogleg.curveFit('a * exp(-k * x)', DECAY, { a: 1, k: 1 }, { lower: 0 }).confidenceBand(2.5).upper,
  failingFit,
];

const COSTLY = [
  freshFormula,
  () => dogleg.curveFit(gaussian(), PEAK).parameters.center,
  () => dogleg.minimize(bowl, [3, 2], { constraints: [{ matrix: [[1, 1]], equals: 3 }] }).x[0],
];

const CHEAP = [
  ...FITS,
  () => dogleg.minimize(bowl, [3, 2]).x[0],
  () => dogleg.minimize(bowl, [3, 2], { lower: [2, 0] }).x[1],
  () => dogleg.minimize(bowl, [3, 2], { maxEvaluations: 7 }).value,
  () => dogleg.leastSquares(system, [1, 1]).x[1],
  () => dogleg.findRoot(system, [1, 1]).x[1],
  () => dogleg.findRoot(['a^2 = 4', 'a * b = 6'], { a: 1, b: 1 }).x.b,
  () => dogleg.solveComplementarity(([a, b]) => [2 * a + b - 4, a + 2 * b + 1], [1, 1]).x[0],
  () =>
    dogleg.inverseSingularValues(
      [
        [
          [1, 0],
          [0, 1],
        ],
        [
          [0, 1],
          [0, 0],
        ],
      ],
      [4, 1],
      [1, 1],
    ).x[0],
  () => dogleg.nnls(MATRIX, [1, 4]).x[1],
  () => dogleg.minimizeScalar((x) => Math.cosh(x - 1), [0, 3]).x,
  () => solve(MATRIX, [1, 2])[0],
  () => svd(MATRIX).singularValues[0],
  async () => (await dogleg.findRootAsync(async (x) => system(x), [1, 1])).x[1],
];

export const MIXED = [...CHEAP, ...COSTLY];

/** The same kinds, with those that take many times as long made rare. */
export const WEIGHTED = [...Array(20).fill(CHEAP).flat(), ...COSTLY];

/** A fit of a line to many points, by each kind of model. The data are dropped on return. */
export function hugeFits(rows) {
  const x = new Float64Array(rows).map((_, i) => i / rows);
  const y = x.map((t, i) => 2 * t + 1 + 0.01 * Math.sin(i));
  return [
    dogleg.curveFit('a * x + b', { x, y }, { a: 1, b: 0 }),
    dogleg.curveFit((t, { a, b }) => a * t + b, { x, y }, { a: 1, b: 0 }),
  ];
}
