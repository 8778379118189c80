import { regularizedBarzilaiBorwein } from '../../../src/methods/regularized-barzilai-borwein.js';
import * as problems from '../../problems/index.js';
import { countRun, norm } from '../counts.js';

export const citation =
  'Xu and An, "A Trust Region Method with Regularized Barzilai-Borwein Step-Size for Large-Scale Unconstrained Optimization"';

const VARIANTS = [
  ['RBBTR', {}],
  ['RBBTRe', { regularization: 'exponential' }],
  ['BBTR', { regularization: 'none' }],
];
const STARRED = VARIANTS.map(([name, parameters]) => [`${name}*`, { ...parameters, sharpShrink: 0.5 }]);
const PUBLISHED = { scaled: false, leastCurvature: 1e-10, largestCurvature: 1e10, reevaluate: true };
const MOST_TRIALS = 20000;

// The reference's trials, in the order of the variants and then of the starred ones. Infinity is beyond the limit.
const SECTION_4_1 = [
  [problems.whiteHolst(5000), [132, 184, 211, 195, 428, Infinity]],
  [problems.perturbedTridiagonal(5000), [928, 890, 3884, 1107, 1135, 5521], { unheld: 'BBTR' }],
];
const FURTHER = [
  [problems.srosenbr(5000), [78, 105, 89, 98, 112, 110]],
  [problems.logSpacedQuadratic(1000), [1561, 1451, 6738, 1772, 2149, 9689]],
  [problems.raydan1(1000), [108, 109, 116, 131, 132, 144]],
];

function run(problem, parameters, stop) {
  const method = regularizedBarzilaiBorwein({ ...PUBLISHED, ...parameters });
  const { stopped, values, value } = countRun(problem, method, stop, { maxEvaluations: MOST_TRIALS + 1 });
  return { trials: stopped ? values - 1 : Infinity, value };
}

const isClose = (trials, reference) => trials === reference || Math.abs(trials / reference - 1) <= 0.25;
const show = (trials) => (trials < Infinity ? trials : `over ${MOST_TRIALS}`);

function countRows([problem, references, { unheld } = {}]) {
  const stop = ({ gradient, value }) => norm(gradient) <= 1e-6 * (1 + Math.abs(value));
  return [...VARIANTS, ...STARRED].map(([name, parameters], i) => {
    const { trials } = run(problem, parameters, stop);
    return {
      cells: [problem.name, name, show(references[i]), show(trials)],
      holds: name === unheld ? undefined : isClose(trials, references[i]),
      trials,
    };
  });
}

function claimRows([problem], rows) {
  const trials = rows.map((row) => row.trials);
  const claims = [
    ['The regularized steps beat BB1', Math.max(trials[0], trials[1]) < trials[2]],
    ['The band for very poor ratios helps', VARIANTS.every((_, i) => trials[i] < trials[i + VARIANTS.length])],
  ];
  return claims.map(([claim, holds]) => ({ cells: [problem.name, claim], holds }));
}

function designRow([name, parameters], paper) {
  let before = Infinity;
  const stop = ({ gradient, firstGradient, value }) => {
    const isFlat = Math.abs(before - value) <= 1e-16;
    before = value;
    return isFlat || norm(gradient) < 1e-8 * norm(firstGradient);
  };
  const reference = 74;
  const { trials, value } = run(problems.sphericalDesign(10), { ...parameters, firstCurvature: 1 }, stop);
  return {
    cells: [name, paper, reference, show(trials), value.toExponential(1)],
    holds: isClose(trials, reference) && Math.abs(value) <= 1e-12,
  };
}

export function tables() {
  const published = SECTION_4_1.map(countRows);
  return [
    {
      title: 'Trials until ‖g‖ ≤ 1e-6·(1 + |f|)',
      note:
        'The paper has plots of the first two problems, and no counts. Held within 25% of the reference, an\n' +
        'independent implementation of the published algorithm. BBTR on the tridiagonal problem misses that and is not\n' +
        'held: changes of 1e-12 in the start move its count from 2789 to 5063.',
      header: ['Problem', 'Method', 'Reference', 'Dogleg'],
      rows: [...published, ...FURTHER.map(countRows)].flat(),
    },
    {
      title: 'The claims of section 4.1',
      note: 'Judged by the trials above.',
      header: ['Problem', 'Claim'],
      rows: SECTION_4_1.flatMap((entry, i) => claimRows(entry, published[i])),
    },
    {
      title: 'Table 1: trials for a spherical 10-design of 121 points',
      note: 'The paper starts from extremal points, the others from a spiral. Held within 25% of the reference, and to |f| ≤ 1e-12.',
      header: ['Method', 'Paper', 'Reference', 'Dogleg', 'f'],
      rows: VARIANTS.map((variant, i) => designRow(variant, [110, 138, ''][i])),
    },
  ];
}
