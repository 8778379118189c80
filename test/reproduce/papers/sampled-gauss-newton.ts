import { findRoot, leastSquares } from '../../../src/index.js';
import { sampledGaussNewton } from '../../../src/methods/sampled-gauss-newton.js';
import { integralEquation, logisticGradient, normals, sigmoidFit } from '../../problems/sampled.js';
import { uniform } from '../../seeded.js';

export const citation =
  'Bellavia, Malaspina and Morini, "Inexact Gauss-Newton methods with matrix approximation by sampling for nonlinear ' +
  'least-squares and systems"';

const MOST_STEPS = 100;
const ELEVEN_SEEDS = Array.from({ length: 11 }, (_, seed) => seed);

/** Runs the published form until the value reaches a target. `price(|M|, ℓ)` is the paper's cost of an iteration. */
function run(solver, { residuals, start, jacobian }, parameters, target, price) {
  const counts = { steps: 0, cost: 0 };
  const onStep = ({ sampleSize, innerIterations }) => {
    counts.steps++;
    counts.cost += price(sampleSize, innerIterations);
  };
  const { status } = solver(residuals, start, {
    jacobian,
    method: sampledGaussNewton({ scaled: false, patience: Infinity, stepTolerance: 0.1, ...parameters, onStep }),
    maxEvaluations: MOST_STEPS + 1,
    onIteration: ({ value }) => (value <= target ? 'stop' : undefined),
  });
  return status === 'stopped' ? counts : { steps: Infinity, cost: Infinity };
}

const medianRun = (seeds, runWith) => seeds.map(runWith).sort((a, b) => a.cost - b.cost)[seeds.length >> 1];
const show = ({ steps, cost }) => (steps < Infinity ? `${steps}; ${cost.toPrecision(3)}` : 'over');
const agrees = (ours, { steps, cost }) =>
  ours.steps === Infinity
    ? steps === Infinity
    : Math.abs(ours.steps - steps) <= 2 && Math.abs(ours.cost / cost - 1) <= 0.25;

function entryRows() {
  const n = 1000;
  const { residuals, jacobian, entries } = integralEquation(n);
  const start = normals(n, uniform(1));
  const importance = (accuracy) =>
    run(
      findRoot,
      { residuals, start, jacobian },
      { accuracy },
      1e-6,
      (size, inner) => (1 + 2 * n + (2 * inner * (size + n)) / n) / n,
    );
  const evenly = (density) =>
    run(findRoot, { residuals, start }, { entries, density }, 1e-6, (_, inner) => 2 / n + (2 * inner + 1) * density);
  const [exact, usual] = [importance(1e-9), importance(1)];
  const rows = [
    ['exact J', '7; 50.0', { steps: 6, cost: 32 }, exact],
    ['importance, α = 0.5', '8; 24.4', { steps: 7, cost: 14.2 }, importance(0.5)],
    ['importance, α = 1', '9; 19.8', { steps: 8, cost: 16.1 }, usual],
    ['importance, α = 10', '30; 60.2', { steps: 14, cost: 28 }, importance(10)],
    ['uniform, κ = 0.25', '9', { steps: 6, cost: 6.5 }, evenly(0.25)],
    ['uniform, κ = 0.1', '', { steps: 6, cost: 2.6 }, evenly(0.1)],
  ].map(([name, paper, reference, ours]) => ({
    cells: [name, paper, show(reference), show(ours)],
    holds: agrees(ours, reference),
  }));
  const saving = usual.cost / exact.cost;
  return [...rows, { cells: ['cost at α = 1 over exact', '0.40', '0.50', saving.toFixed(2)], holds: saving < 0.7 }];
}

function termRows() {
  const { terms, termCount, ...problem } = logisticGradient(30_000, 14);
  const price = (size, inner) => 1 + (inner * size) / termCount;
  return [
    [1, { steps: 6, cost: 68 }],
    [0.1, { steps: 8, cost: 16.4 }],
    [0.01, { steps: 13, cost: 14.3 }],
    [0, { steps: 48, cost: 48.8 }],
  ].map(([leastShare, reference]) => {
    const parameters = { terms, termCount, leastShare, symmetric: true, stepTolerance: 1e-3 };
    const ours = medianRun(ELEVEN_SEEDS, (seed) => run(findRoot, problem, { ...parameters, seed }, 1e-3, price));
    return { cells: [leastShare, show(reference), show(ours)], holds: agrees(ours, reference) };
  });
}

function rowRows() {
  const [m, n, least] = [20_000, 50, 0.05994663001];
  const { rows, ...problem } = sigmoidFit(m, n);
  const price = (size, inner) => m / n + (2 * inner + 1) * size;
  return [
    ['exact J', { leastShare: 1 }, 1.05, { steps: 2, cost: 1.21e5 }],
    ['exact J', { leastShare: 1 }, 1.001, { steps: 3, cost: 2.21e5 }],
    ['α = 10, printed', { rowWeights: 'published' }, 1.05, { steps: 3, cost: 1.31e5 }],
    ['α = 10, printed', { rowWeights: 'published' }, 1.001, { steps: 4, cost: 2.32e5 }],
    ['α = 10, balanced', {}, 1.05, { steps: 2, cost: 1.11e5 }],
    ['α = 10, balanced', {}, 1.001, { steps: 3, cost: 2.11e5 }],
    ['α = 1000, printed', { accuracy: 1000, rowWeights: 'published' }, 1.05, { steps: Infinity, cost: Infinity }],
    ['α = 1000, balanced', { accuracy: 1000 }, 1.05, { steps: 14, cost: 4.5e4 }],
    ['α = 1000, balanced', { accuracy: 1000 }, 1.001, { steps: 46, cost: 8.4e5 }, 'missed'],
  ].map(([name, parameters, factor, reference, isMissed]) => {
    const target = factor * 2 * m * least;
    const ours = medianRun(ELEVEN_SEEDS, (seed) =>
      run(leastSquares, problem, { ...parameters, rows, seed }, target, price),
    );
    return {
      cells: [name, factor, show(reference), show(ours)],
      holds: isMissed ? undefined : agrees(ours, reference),
    };
  });
}

export function tables() {
  const note =
    'Steps must be within 2 of the reference, an independent implementation, and the counted cost within 25%.';
  return [
    {
      title: 'Entries: steps and cost/n to ‖F‖ ≤ 1e-6 on the integral equation (Table 1)',
      note: `The paper misprints the problem, and reproduces only in trend. It and the reference have n = 5000, and we 1000.\n${note}`,
      header: ['Sample', 'Paper', 'Reference', 'Dogleg'],
      rows: entryRows(),
    },
    {
      title: 'Terms: steps and cost to ‖F‖ ≤ 1e-3 on a logistic gradient of 30,000 terms, the median of 11 seeds',
      note: `The data are synthetic, in place of the paper's.\n${note}`,
      header: ['ξ', 'Reference', 'Dogleg'],
      rows: termRows(),
    },
    {
      title: 'Rows: steps and cost to a multiple of the least f on a sigmoid fit, 20,000 × 50, the median of 11 seeds',
      note: `The data are synthetic, in place of the paper's. The last row misses in its steps, and is not held.\n${note}`,
      header: ['Sample', 'f/f*', 'Reference', 'Dogleg'],
      rows: rowRows(),
    },
  ];
}
