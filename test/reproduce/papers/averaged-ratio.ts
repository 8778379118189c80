import { averagedRatio } from '../../../src/methods/averaged-ratio.js';
import * as problems from '../../problems/index.js';
import { countRun, gradientBelow } from '../counts.js';

export const citation = 'Dai and Xu, "A new family of trust region algorithms for unconstrained optimization"';

const PUBLISHED = {
  scaled: false,
  clamped: false,
  shrinksOnRejection: false,
  concave: 'skip',
  stepTolerance: 1e-10,
};
const WEIGHTS = { UTR: 1, NTR: 0.9 };
const FIRST_RADII = [1, 10];

const withinFifth = (ours, paper) => Math.abs(ours - paper) <= 0.2 * paper;
const withinFour = (ours, paper) => Math.abs(ours - paper) <= 4;
const withinThreeTimes = (ours, paper) => ours <= 3 * paper;

/** Trials of UTR and NTR: the paper's, and the reference's from each first radius. */
const TABLE = [
  ['MGH2', problems.biggsExp6, [43, 39], [43, 42], [40, 40], withinFifth],
  ['MGH4', problems.powellBadlyScaled, [208, 99], [222, 136], [207, 217], withinThreeTimes],
  ['MGH8', problems.penalty1(8), [100, 87], [85, 83], [239, 228], withinThreeTimes],
  ['MGH9', problems.penalty2(2), [11, 10], [13, 14], [11, 12], withinFour],
  ['MGH10', problems.brownBadlyScaled, [38, 35], [45, 45], [54, 54], withinThreeTimes],
  ['MGH15', problems.extendedPowellSingular(8), [59, 83], [55, 70], [69, 96], withinThreeTimes],
  ['MGH17', problems.wood, [55, 45], [114, 138], [53, 32], withinThreeTimes],
  ['MGH18', problems.chebyquad(9), [32, 59], [46, 54], [41, 51], withinThreeTimes],
];

function rowsOf([label, problem, paper, fromShort, fromLong, isClose]) {
  return Object.entries(WEIGHTS).map(([name, weight], column) => {
    const runs = FIRST_RADII.map((factor) => {
      const method = averagedRatio({ ...PUBLISHED, weight, firstRadius: ({ gradient }) => factor * gradient.norm() });
      return countRun(problems.objectiveOf(problem), method, gradientBelow(1e-6));
    });
    const trials = runs.map(({ values }) => values - 1);
    return {
      cells: [label, name, paper[column], `${fromShort[column]}, ${fromLong[column]}`, trials.join(', ')],
      holds: runs.every(({ stopped }) => stopped) && trials.every((ours) => isClose(ours, paper[column])),
    };
  });
}

export function tables() {
  return [
    {
      title: 'Trials to ‖g‖ ≤ 1e-6, from the first radii ‖g‖ and 10‖g‖',
      note:
        'The paper omits its model, solver, constants and sizes; the reference is an independent implementation with ours.\n' +
        "MGH2 must be within 20% of the paper's count, MGH9 within 4, and the others within three times it.",
      header: ['Problem', 'Variant', 'Paper', 'Reference', 'Dogleg'],
      rows: TABLE.flatMap(rowsOf),
    },
  ];
}
