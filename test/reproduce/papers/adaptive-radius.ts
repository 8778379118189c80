import { adaptiveRadius } from '../../../src/methods/adaptive-radius.js';
import { cosine, dixmaan, dqrtic, edensch, eg2, engval1, liarwhd, srosenbr } from '../../problems/index.js';
import { countRun, gradientBelow } from '../counts.js';

export const citation =
  'Esmaeili and Kimiaei, "An improved adaptive trust-region method for unconstrained optimization"';

const PUBLISHED = { scaled: false, concave: 'skip', reevaluate: true };
const RULES = { TTR: 'classical', 'ATRN-1': 'gradientNorm' };
/** The paper's limit. */
const MOST_ITERATIONS = 20000;
const TOLERANCE = 2;

/**
 * EG2 with its terms added in pairs. Added one by one, their rounding error of 1e-9 exceeds the decrease of the last
 * step that the paper's test asks for.
 */
function eg2InPairs(x) {
  const last = x.length - 1;
  const term = (i) => (i < last ? Math.sin(x[0] + x[i] ** 2 - 1) : Math.sin(x[i] ** 2) / 2);
  const sum = (from, to) => (from === to ? term(from) : sum(from, (from + to) >> 1) + sum(((from + to) >> 1) + 1, to));
  return sum(0, last);
}

/** Steps / values of the paper and of the reference, for TTR and then ATRN-1. `isStable` rows survive rounding. */
const TABLE = [
  { problem: edensch(10000), paper: ['19/22', '14/18'], reference: ['19/22', '15/20'], isStable: true },
  { problem: engval1(20000), paper: ['21/24', '15/23'], reference: ['19/20', '16/23'], isStable: true },
  { problem: liarwhd(20000), paper: ['48/52', '32/45'], reference: ['37/43', '26/38'], isStable: true },
  { problem: { ...eg2(10000), value: eg2InPairs }, paper: ['4/7', '7/21'], reference: ['4/7', '5/13'] },
  { problem: cosine(10000), paper: ['85/90', '14/17'], reference: ['11/14', '13/16'] },
  { problem: dqrtic(10000), paper: ['97/99', '82/98'], reference: ['63/64', '48/63'] },
  { problem: srosenbr(10000), paper: ['74/96', '122/192'], reference: ['45/52', '670/706'] },
  { problem: dixmaan('G', 3000), paper: ['204/213', '142/146'], reference: ['200/209', '292/300'] },
  { problem: dixmaan('I', 3000), paper: ['1402/1466', '4125/4143'], reference: ['1232/1307', 'over 6000'] },
];

/** The paper's steps / values for ATRS and ATRN-2, on the first problems above. There is no reference for them. */
const OTHERS = { ATRS: { rule: 'modelMinimum' }, 'ATRN-2': { weight: 0.85 } };
const OTHERS_PAPER = [
  ['20/35', '14/18'],
  ['19/41', '15/23'],
  ['32/96', '32/45'],
  ['4/35', '7/21'],
  ['14/25', '14/17'],
  ['85/159', '82/98'],
];

function count(problem, variant) {
  const stop = gradientBelow(1e-6 * Math.sqrt(problem.start.length));
  return countRun(problem, adaptiveRadius({ ...PUBLISHED, ...variant }), stop, { maxIterations: MOST_ITERATIONS });
}

function otherRowsOf(paper, row) {
  const { problem } = TABLE[row];
  return Object.entries(OTHERS).map(([name, variant], column) => {
    const { stopped, iterations, values } = count(problem, variant);
    return { cells: [problem.name, name, paper[column], `${iterations}/${values}`], holds: stopped };
  });
}

function rowsOf({ problem, paper, reference, isStable }) {
  return Object.entries(RULES).map(([name, rule], column) => {
    const { stopped, iterations, values } = count(problem, { rule });
    return {
      cells: [problem.name, name, paper[column], reference[column], `${iterations}/${values}`],
      holds: stopped && (!isStable || Math.abs(iterations - parseInt(reference[column])) <= TOLERANCE),
    };
  });
}

export function tables() {
  return [
    {
      title: 'Table 1: steps / values of f to ‖g‖ ≤ 1e-6·√n',
      note:
        `The first three problems must be within ${TOLERANCE} steps of the reference, an independent implementation. ` +
        'The others must converge.',
      header: ['Problem', 'Rule', 'Paper', 'Reference', 'Dogleg'],
      rows: TABLE.flatMap(rowsOf),
    },
    {
      title: 'Table 1: its other two columns',
      note: 'Each run must converge.',
      header: ['Problem', 'Rule', 'Paper', 'Dogleg'],
      rows: OTHERS_PAPER.flatMap(otherRowsOf),
    },
  ];
}
