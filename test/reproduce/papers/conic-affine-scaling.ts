import { conicAffineScaling } from '../../../src/methods/conic-affine-scaling.js';
import { repeated } from '../../problems/assemble.js';
import { boundsOnly } from '../../problems/hock-schittkowski/bounds-only.js';
import { rangeOf } from '../../problems/hock-schittkowski/judge.js';
import * as problems from '../../problems/index.js';
import { countRun, norm } from '../counts.js';

export const citation =
  'Zhao, "Nonmonotone conic trust region method with line search technique for bound constrained optimization".';

/** The paper's constants, with the sign of b corrected. */
export const PUBLISHED = {
  scaled: false,
  largestRadius: 10,
  growsOnBoundaryOnly: false,
  largestDistance: Infinity,
  mostCorrections: 0,
  rescale: false,
  selfScaling: 1,
  damped: false,
  inset: 0.5,
  reevaluate: true,
};
const VARIANTS = { 'Zhang-Hager': { average: 'discounted' }, 'μ = 0.15': {}, CTR: { weight: 0, lineSearch: false } };

/** The sum of a function of four variables over blocks that begin `stride` apart. */
function chained(name, block, stride, start) {
  const { value, gradient } = problems.objectiveOf(block);
  const firsts = start.map((_, i) => i).filter((i) => i % stride === 0 && i + 4 <= start.length);
  return {
    name: `${name} (n = ${start.length})`,
    start,
    value: (x) => firsts.reduce((sum, i) => sum + value(x.slice(i, i + 4)), 0),
    gradient(x) {
      const g = start.map(() => 0);
      for (const i of firsts) gradient(x.slice(i, i + 4)).forEach((slope, k) => (g[i + k] += slope));
      return g;
    },
  };
}

const power = (a, b) => (a * a) ** (b * b + 1);
const slopeBy = (a, b) => 2 * a * ((b * b + 1) * (a * a) ** (b * b) + (b === 0 ? 0 : power(b, a) * Math.log(b * b)));
const brown3 = {
  name: 'Brown 3 (n = 100)',
  start: repeated(100, -1, 1),
  value: (x) => x.slice(1).reduce((sum, b, i) => sum + power(x[i], b) + power(b, x[i]), 0),
  gradient: (x) => x.map((a, i) => (i > 0 ? slopeBy(a, x[i - 1]) : 0) + (i < 99 ? slopeBy(a, x[i + 1]) : 0)),
};

export const hs = (number) => ({ ...boundsOnly[number], name: `HS${number}` });
const woodStart = (n) => [-3, -1, -3, -1, ...repeated(n - 4, -2, 0)];
const rosenbrock = problems.generalizedRosenbrock(8);
const brown1 = { ...problems.brown1(10), lower: -1, upper: 4 };
const heldRosenbrock = {
  ...rosenbrock,
  name: `${rosenbrock.name}, active bounds`,
  lower: repeated(8, 1.1, -100),
  upper: repeated(8, 2.1, 100),
};

/** Problem, minimum, and for each variant the calls of f: the paper's, and the reference's. */
const COUNTS = [
  [hs(1), 0, [28, 33, 47], [47, 47, 38]],
  [hs(2), 4.941229, [], [14, 14, 21]],
  [hs(3), 0, [7, 7, 26], [5, 5, 5]],
  [hs(5), -1.913223, [11, 11, 11], [8, 8, 8]],
  [hs(38), 0, [88, 73, 105], [81, 70, 90]],
  [rosenbrock, 0, [176, 165, 142], [91, 82, 91]],
  [
    chained('Chained singular', problems.powellSingular, 2, repeated(20, 3, -1, 0, 1)),
    0,
    [182, 190, 200],
    [124, 114, 145],
  ],
  [chained('Generalized Wood', problems.wood, 4, woodStart(20)), 0, [263, 174, 231], [167, 178, 153]],
  [chained('Chained Wood', problems.wood, 2, woodStart(8)), 0, [223, 145, 117], [123, 101, 144]],
  [{ ...problems.craggLevy(8), start: [1, ...repeated(7, 2)] }, 0, [155, 128, 90], [117, 103, 95]],
  [brown1, 0.998933, [166, 169, 93], [20, 20, 61]],
  [brown3, 0, [20, 20, 22], [15, 15, 25]],
  [heldRosenbrock, 4.35862, [], [44, 48, 71]],
];

/** Runs to the paper's test ‖D^½g‖ ≤ 1e-6. */
export function run(problem, method) {
  const { lower, upper } = rangeOf(problem, problem.start.length);
  const scaledSlope = (x, slope, i) => {
    const room = slope > 0 ? x[i] - lower[i] : upper[i] - x[i];
    return slope * Math.sqrt(room < Infinity ? room : 1);
  };
  const stop = ({ x, gradient }) => norm(Array.from(gradient, (slope, i) => scaledSlope(x, slope, i))) <= 1e-6;
  return countRun(problem, method, stop, { lower, upper, maxIterations: 5000 });
}

const runPublished = (problem, variant) => run(problem, conicAffineScaling({ ...PUBLISHED, ...variant }));

function countTable([title, variant], k) {
  return {
    title: `Tables 2 and 3: calls of f with S = I, ${title}`,
    note:
      "The minimum is held to 1e-5, and the calls to twice the paper's and to within 30% of the reference's.\n" +
      'Brown 1 is not held to the reference: changes of 1e-14 in its start move the count between 21 and 40.',
    header: ['Problem', 'Paper', 'Reference', 'Ours', 'f'],
    rows: COUNTS.map(([problem, minimum, paper, reference]) => {
      const { stopped, values, value } = runPublished(problem, variant);
      const isAlike = problem === brown1 || Math.abs(values - reference[k]) <= 0.3 * reference[k];
      return {
        cells: [problem.name, paper[k] ?? '', reference[k], values, value.toPrecision(6)],
        holds: stopped && isAlike && values <= 2 * (paper[k] ?? Infinity) && Math.abs(value - minimum) <= 1e-5,
      };
    }),
  };
}

function meanCalls(variant) {
  const runs = COUNTS.map(([problem]) => runPublished(problem, variant));
  const logs = runs.map(({ stopped, values }) => (stopped ? Math.log(values) : Infinity));
  return Math.exp(logs.reduce((sum, log) => sum + log) / logs.length);
}

function meanTable() {
  const base = meanCalls({});
  const row = (title, variant, test) => {
    const mean = meanCalls(variant);
    return { cells: [title, mean.toFixed(1), (mean / base).toFixed(2)], holds: test(mean) };
  };
  const solvesAll = (mean) => mean < Infinity;
  return {
    title: 'Geometric mean of the calls of f',
    note: 'Every variant is held to solving all problems, and CTR to needing more calls, as the paper finds.',
    header: ['Variant', 'Calls', 'Over μ = 0.15'],
    rows: [
      row('μ = 0.15', {}, solvesAll),
      row('μ = 0.5', { weight: 0.5 }, solvesAll),
      row('μ = 0.85', { weight: 0.85 }, solvesAll),
      row('Zhang-Hager', VARIANTS['Zhang-Hager'], solvesAll),
      row('S = D^(−1/2)', { region: 'ellipsoid' }, solvesAll),
      row('b as printed', { interpolates: false }, solvesAll),
      row('NTRLS', { horizon: 'none' }, solvesAll),
      row('CTR', VARIANTS.CTR, (mean) => solvesAll(mean) && mean > base),
    ],
  };
}

export function tables() {
  return [...Object.entries(VARIANTS).map(countTable), meanTable()];
}
