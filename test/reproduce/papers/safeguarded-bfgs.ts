import { safeguardedBfgs } from '../../../src/methods/safeguarded-bfgs.js';
import * as problems from '../../problems/index.js';
import { countRun } from '../counts.js';

export const citation =
  'Carter, "Safeguarding Hessian Approximations in Trust Region Algorithms", Rice University report 87-12, 1987.';

const { helicalValley, biggsExp6, trigonometric, extendedPowellSingular, box3d, penalty1, wood } = problems;

/** The paper does not give B_1. This one is the default of the code of Dennis and Schnabel, which the paper used. */
const PUBLISHED = {
  scaled: false,
  step: 'hook',
  rescale: false,
  firstCurvature: ({ value }) => Math.max(Math.abs(value), 1),
  curvatureLimit: 1,
};
const VARIANTS = [
  { curvatureLimit: Infinity },
  { correction: 'rescale' },
  { correction: 'update' },
  { correction: 'presize' },
];

/** Problem, whether it is held, and the iterations of the paper and of the reference. 201 stands for a failure. */
const ITERATIONS = [
  [helicalValley, true, [27, 25, 26, 27], [32, 27, 26, 28]],
  [biggsExp6, true, [45, 35, 35, 36], [48, 29, 36, 32]],
  [trigonometric(2), true, [12, 11, 9, 11], [9, 11, 6, 9]],
  [trigonometric(6), true, [21, 28, 17, 24], [21, 28, 17, 23]],
  [extendedPowellSingular(20), true, [48, 33, 33, 38], [52, 39, 37, 45]],
  [extendedPowellSingular(4), false, [48, 27, 33, 32], [41, 41, 40, 41]],
  [box3d, false, [29, 19, 20, 18], [50, 32, 39, 33]],
  [penalty1(2), false, [104, 77, 42, 77], [46, 33, 39, 49]],
  [penalty1(18), false, [201, 201, 89, 201], [57, 50, 50, 60]],
  [wood, false, [103, 31, 31, 86], [40, 31, 96, 42]],
];

/** Variant, parameters, and relative to plain BFGS the iterations and the calls of the paper and of the reference. */
const TOTALS = [
  ['Procedure 1', { correction: 'rescale' }, [0.83, 0.91], [0.87, 0.91]],
  ['Procedure 2', {}, [0.72, 0.79], [0.94, 1]],
  ['Procedure 3', { correction: 'presize' }, [0.86, 0.9], [0.91, 0.94]],
  ['Procedure 2, m1 = 0.5', { curvatureLimit: 0.5 }, [0.76, 0.87], [0.86, 0.98]],
  ['Procedure 2, m1 = 0.5, m2 = 0.01', { curvatureLimit: 0.5, retention: 0.01 }, [0.56, 0.78], [0.64, 0.91]],
];

const LIMIT = 200;

const relativeGradientIsSmall = ({ x, value, gradient }) =>
  x.every(
    (entry, i) =>
      Math.abs(gradient[i]) * Math.max(Math.abs(entry), 1) <= Math.cbrt(Number.EPSILON) * Math.max(Math.abs(value), 1),
  );

function run(problem, variant) {
  const method = safeguardedBfgs({ ...PUBLISHED, ...variant });
  return countRun(problems.objectiveOf(problem), method, relativeGradientIsSmall, { maxIterations: LIMIT });
}

function iterationRow([problem, isHeld, paper, reference]) {
  const ours = VARIANTS.map((variant) => run(problem, variant)).map(({ stopped, iterations }) =>
    stopped ? iterations : Infinity,
  );
  const list = (counts) => counts.map((count) => (count > LIMIT ? `>${LIMIT}` : count)).join(', ');
  const isClose = (count, k) => Math.abs(count - paper[k]) <= Math.max(0.25 * paper[k], 3);
  return {
    cells: [problem.name, list(paper), list(reference), list(ours)],
    holds: isHeld ? ours.every(isClose) : undefined,
  };
}

function totalRows() {
  const variants = [VARIANTS[0], ...TOTALS.map(([, variant]) => variant)];
  const solved = problems.mghProblems
    .map((problem) => variants.map((variant) => run(problem, variant)))
    .filter((runs) => runs.every(({ stopped }) => stopped));
  const total = (k, cost) => solved.reduce((sum, runs) => sum + cost(runs[k]), 0);
  const costs = [({ iterations }) => iterations, ({ values, gradients }) => values + gradients];
  const list = (ratios) => ratios.map((ratio) => ratio.toFixed(2)).join(', ');
  return TOTALS.map(([name, , paper, reference], k) => ({
    cells: [name, list(paper), list(reference), list(costs.map((cost) => total(k + 1, cost) / total(0, cost)))],
  }));
}

export function tables() {
  return [
    {
      title: 'Iterations of plain BFGS and of Procedures 1, 2 and 3',
      note: 'The first five rows are held to the paper, within 25% or 3 iterations. The reference misses the others too.',
      header: ['Problem', 'Paper', 'Reference', 'Ours'],
      rows: ITERATIONS.map(iterationRow),
    },
    {
      title: 'Total iterations, and total calls of f and g, relative to plain BFGS',
      note: 'Not held, since the sets of problems differ. Ours is those of the 35 MGH problems that every variant solves.',
      header: ['Variant', 'Paper', 'Reference', 'Ours'],
      rows: totalRows(),
    },
  ];
}
