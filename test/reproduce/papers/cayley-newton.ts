import { cayleyNewton } from '../../../src/methods/cayley-newton.js';
import { countSolved, errorRatio, published, randomProblems, traceFixture } from '../../problems/singular-values.js';

export const citation =
  'Bai, Morini and Xu, "On the local convergence of an iterative approach for inverse singular value problems"';

/** The reference's ‖UᵀAV − Σ*‖ and ‖σ − σ*‖ after each step. */
const HISTORY = [
  [1.99e-1, 1.27e-1],
  [2.966e-2, 1.505e-2],
  [2.039e-3, 1.362e-3],
  [8.387e-6, 5.551e-6],
  [2.0e-11, 1.38e-11],
];

/** τ, the paper's error ratio, and the iterations of the paper and of the reference. */
const FREE_BLOCK = [
  [0.01, undefined, 5, 6],
  [0.1, 0.00745, 9, 8],
  [0.5, 0.1579, 17, 16],
  [1, 0.4286, 39, 33],
];

/** The range of the noise, the variant, and the reference's successes. */
const SUCCESSES = [
  [[-0.1, 0.1], 'published', 290],
  [[-0.1, 0.1], 'Newton', 298],
  [[0, 1], 'published', 128],
  [[0, 1], 'Newton', 266],
  [[-1, 1], 'published', 117],
  [[-1, 1], 'restarts', 266],
  [[-1, 1], 'Newton', 265],
];
const VARIANTS = { published: published(), restarts: cayleyNewton(), Newton: cayleyNewton({ restartThreshold: 0 }) };

const isWithin = (share, ours, theirs) => Math.abs(ours / theirs - 1) <= share;

function historyRows() {
  const { steps } = traceFixture(published());
  return HISTORY.map(([residual, error], k) => ({
    cells: [k + 1, ...[residual, steps[k].value, error, steps[k].error].map((value) => value.toExponential(3))],
    holds: isWithin(0.01, steps[k].value, residual) && isWithin(0.01, steps[k].error, error),
  }));
}

function freeBlockRow([freeBlock, ratio, paper, reference]) {
  const { steps } = traceFixture(published({ freeBlock }));
  const iterations = steps.findIndex(({ error }) => error <= 1e-13) + 1;
  const ours = errorRatio(steps);
  return {
    cells: [freeBlock, ratio ?? '', ours.toPrecision(4), paper, reference, iterations],
    holds: Math.abs(iterations - reference) <= 1 && (ratio === undefined || isWithin(0.02, ours, ratio)),
  };
}

function successRow([noise, variant, reference]) {
  const ours = countSolved(randomProblems(300, 1, { noise }), { method: VARIANTS[variant], maxIterations: 50 });
  const deviation = Math.sqrt(2 * reference * (1 - reference / 300));
  return { cells: [noise.join(' to '), variant, reference, ours], holds: Math.abs(ours - reference) <= 3 * deviation };
}

export function tables() {
  return [
    {
      title: 'Quadratic convergence on a 7 × 4 problem with the solution and the start of case (b)',
      note: 'The paper prints no matrices; the reference is an independent implementation. Figures must be within 1% of it.',
      header: ['Step', 'Residual: reference', 'Dogleg', 'Error: reference', 'Dogleg'],
      rows: historyRows(),
    },
    {
      title: 'Tables 6 and 7: linear convergence with a free block τ, until ‖σ − σ*‖ ≤ 1e-13',
      note: "Ratios must be within 2% of the paper's, and iterations within 1 of the reference's.",
      header: ['τ', 'Ratio: paper', 'Dogleg', 'Iterations: paper', 'Reference', 'Dogleg'],
      rows: FREE_BLOCK.map(freeBlockRow),
    },
    {
      title: 'Successes on 300 random 7 × 4 problems, in at most 50 steps',
      note: 'The reference drew other problems, so counts must agree to three standard deviations of their difference.',
      header: ['Noise', 'Variant', 'Reference', 'Dogleg'],
      rows: SUCCESSES.map(successRow),
    },
  ];
}
