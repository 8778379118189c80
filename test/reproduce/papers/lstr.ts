import { lstr } from '../../../src/methods/lstr.js';
import { equationSystems } from '../../problems/equations/index.js';
import { countRootRun, formatCounts } from '../root-counts.js';

export const citation =
  'Amini, Shiker and Kimiaei, "A line search trust-region algorithm with nonmonotone adaptive radius for a system of nonlinear equations"';

export const PUBLISHED = {
  scaling: 'none',
  factorize: false,
  stepTolerance: 'forcing',
  productsPerVariable: 1,
  patience: Infinity,
};

// By the number of the system, the paper's iterations and evaluations.
// prettier-ignore
const LSTR = {
  1: [3, 4], 2: [2, 3], 3: [9, 10], 4: [4, 5], 5: [9, 13], 6: [14, 15], 7: [4, 5], 8: [4, 5], 9: [11, 15], 12: [8, 9],
  13: [4, 5], 14: [7, 8], 15: [27, 28], 16: [13, 14], 18: [5, 6], 19: [2, 3], 20: [2, 3], 21: [2, 3], 22: [20, 21],
  25: [13, 14], 26: [6, 7], 27: [6, 7], 29: [21, 22], 30: [16, 18], 31: [21, 23], 32: [13, 14], 33: [18, 19],
  34: [4, 5], 35: [2, 3], 38: [2, 3], 39: [5, 6], 40: [2, 3], 41: [9, 10], 42: [9, 10], 43: [8, 9], 44: [11, 12],
  45: [5, 6],
};
const ILL_CONDITIONED = { 36: [11, 12], 37: [9, 11], 46: [17, 18] };
// prettier-ignore
const BASELINES = [
  ['TTR', 'classical', { 3: [15, 20], 6: [17, 18], 7: [6, 7], 8: [5, 6], 13: [6, 7], 15: [5, 6], 18: [7, 8], 44: [12, 13] }],
  ['ATRZ', 'power', { 3: [13, 14], 6: [33, 34], 7: [8, 9], 8: [4, 5], 13: [6, 7], 15: [71, 72], 18: [12, 13], 44: [30, 31] }],
  ['ATRF', 'proportional', { 3: [10, 17], 6: [14, 15], 7: [4, 5], 8: [4, 5], 13: [4, 5], 15: [4, 5], 18: [5, 6], 44: [11, 21] }],
];

const close = (ours, paper) => Math.abs(ours[0] - paper[0]) <= 1 && Math.abs(ours[1] - paper[1]) <= 2;
const closeIterations = (ours, paper) => Math.abs(ours[0] - paper[0]) <= 1;
const noMore = (ours, paper) => ours[0] <= paper[0] + 1;

function table(title, note, counts, parameters, agrees) {
  const rows = Object.entries(counts).map(([number, paper]) => {
    const system = equationSystems[number]({ 5: 100, 41: 504 }[number] ?? 500);
    const ours = countRootRun(system, lstr(parameters), 1e-5 * Math.sqrt(system.start.length), 100);
    return {
      cells: [`${number} ${system.name}`, formatCounts(paper), formatCounts(ours)],
      holds: ours !== undefined && agrees(ours, paper),
    };
  });
  const header = ['System', 'Paper', 'Dogleg'];
  return { title: `Table 1, ${title}: iterations / evaluations, until ‖F‖ ≤ 1e-5·√n`, note, header, rows };
}

export function tables() {
  const held = 'Held within one iteration and two evaluations.';
  return [
    table('LSTR', `${held} The Jacobians are exact, where the paper has differences.`, LSTR, PUBLISHED, close),
    table(
      'LSTR with accurate steps',
      'The published tolerance of conjugate gradients does not solve these in 30 iterations. With the default steps\n' +
        "they are held to at most one iteration more than the paper's.",
      ILL_CONDITIONED,
      { scaling: 'none' },
      noMore,
    ),
    ...BASELINES.map(([name, rule, counts]) =>
      rule === 'proportional'
        ? table(
            name,
            'Its constants are not given, so only the iterations are held, within one.',
            counts,
            { ...PUBLISHED, rule },
            closeIterations,
          )
        : table(name, held, counts, { ...PUBLISHED, rule }, close),
    ),
  ];
}
