import { hockSchittkowski } from '../../problems/index.js';
import { runAsPublished } from '../penalty-trials.js';

export const citation =
  'Zhang, "A nonmonotone trust region algorithm for nonlinear optimization subject to general constraints"';

const within = (most) => (ours, paper) => ours.every((count, k) => Math.abs(count - paper[k]) <= most);
const withinShare = (ours, paper) => ours.every((count, k) => Math.abs(count - paper[k]) <= 0.4 * paper[k]);
const atMost = (most) => (ours) => ours.every((count, k) => count <= most[k]);

/** For M = 2 and then M = 0: F and G of the paper and of the reference, and how ours are held to the paper's. */
// prettier-ignore
const TABLE = [
  [7, [[11, 11], [11, 9], within(3)], [[11, 10], [12, 10], within(3)]],
  [12, [[14, 10], [14, 10], within(1)], [[19, 13], [19, 13], within(1)]],
  [22, [[5, 5], [5, 5], within(1)], [[5, 5], [5, 5], within(1)]],
  [27, [[15, 14], [14, 13], within(3)], [['fails'], ['fails']]],
  [35, [[8, 6], [8, 6], within(1)], [[9, 6], [9, 6], within(1)]],
  [43, [[17, 12], [17, 13], within(1)], [[16, 12], [16, 12], within(1)]],
  [48, [[13, 9], [11, 10], within(3)], [[13, 10], [11, 9], within(3)]],
  [66, [[11, 9], [17, 11], atMost([20, 13])], [[68, 52], [68, 52], withinShare]],
  [100, [[26, 18], [26, 18], within(1)], [[38, 28], [38, 28], within(1)]],
  [113, [[22, 18], [18, 17], withinShare], [[166, 140], [25, 19], (ours) => withinShare(ours, [25, 19])]],
];

function rowsOf([number, ...columns]) {
  const problem = hockSchittkowski.find(({ name }) => name === `HS${number}`);
  return columns.map(([paper, reference, isClose], column) => {
    const memory = [2, 0][column];
    const { values, gradients, isSolved, end } = runAsPublished(problem, { memory });
    const isRight = isSolved && Math.abs(end.value - problem.minima[0]) <= 1e-6 * Math.max(1, Math.abs(end.value));
    return {
      cells: [problem.name, memory, paper.join('-'), reference.join('-'), isRight ? `${values}-${gradients}` : 'fails'],
      holds: isClose && isRight && isClose([values, gradients], paper),
    };
  });
}

export function tables() {
  return [
    {
      title: "Table 1: evaluations of the functions and of their gradients, to the paper's stop",
      note:
        'The reference is an independent implementation. HS12, 22, 35, 43 and 100 must be within 1 of the paper, HS7, 27\n' +
        'and 48 within 3, and the others within 40%. HS66 with M = 2 may take 20-13, and HS113 with M = 0 is held to the\n' +
        "reference. The paper's problems 285 and 384 to 389 are from another collection, and are left out.",
      header: ['Problem', 'M', 'Paper', 'Reference', 'Dogleg'],
      rows: TABLE.flatMap(rowsOf),
    },
  ];
}
