import { trustRegionLineSearch } from '../../../src/methods/trust-region-line-search.js';
import { bfgs } from '../../../src/solvers/trust-region/models/quasi-newton.js';
import * as problems from '../../problems/index.js';
import { countRun, gradientBelow } from '../counts.js';

export const citation =
  'Mirzaei and Ashrafi, "Incorporating non-monotone trust region algorithm with line search method for unconstrained optimization"';

const exact = (ours, paper) => ours === paper;
const close = (ours, paper) => Math.abs(ours - paper) <= Math.max(0.15 * paper, 3);

// The problem, the paper's iterations and values, the reference's, and how ours are held to the paper's.
const TABLE_2 = [
  [problems.diagonal4(100), [3, 4], [3, 4], exact],
  [problems.vardim(100), [34, 35], [34, 35], exact],
  [problems.quartc(100), [1, 2], [1, 2], exact],
  [problems.himmelbg(100), [17, 18], [17, 18], exact],
  [problems.liarwhd(100), [20, 24], [19, 25], close],
  [problems.arwhead(100), [7, 12], [8, 12], close],
  [problems.perturbedQuadratic(100), [157, 225], [170, 248], close],
  [problems.almostPerturbedQuadratic(100), [159, 226], [162, 239], close],
  [problems.dixon3dq(100), [125, 151], [135, 157], close],
  [problems.tridia(100), [455, 624], [464, 649], close],
  [problems.power(100), [628, 851], [626, 866], close],
  [problems.generalizedRosenbrock(100), [896, 1132], [783, 999], close],
  [problems.dqdrtic(100), [14, 23], [31, 48]],
  [problems.dixmaan('A', 300), [7, 8], [12, 13]],
  [problems.dixmaan('E', 300), [80, 81], [99, 104]],
];

const STARTS = 5;
/** A few units in the last place. */
const NUDGE = 1e-15;

/** The counts from the problem's own start, and the median by values of those and of the counts from nudged starts. */
function medianRun(problem, run) {
  const results = Array.from({ length: STARTS }, (_, k) =>
    run({ ...problem, start: problem.start.map((x, i) => x * (1 + NUDGE * Math.sin(k * (i + 1)))) }),
  );
  const [first] = results;
  return { first, median: results.sort((a, b) => a[1] - b[1])[STARTS >> 1] };
}

export function tables() {
  const method = trustRegionLineSearch({ model: bfgs({ rescale: false }), scaled: false });
  const rows = TABLE_2.map(([problem, paper, reference, agrees]) => {
    const run = (nudged) => {
      const { stopped, iterations, values } = countRun(nudged, method, gradientBelow(1e-5), { maxIterations: 5000 });
      return stopped ? [iterations, values] : [Infinity, Infinity];
    };
    const { first, median } = agrees === close ? medianRun(problem, run) : { first: run(problem) };
    const ours = median ?? first;
    return {
      cells: [
        problem.name,
        ...[paper, reference, first, median ?? []].map((counts) => counts.join('/')),
        agrees?.name ?? '',
      ],
      holds: agrees && ours.every((count, i) => agrees(count, paper[i])),
    };
  });
  return [
    {
      title: 'Table 2: iterations / values, until ‖g‖ ≤ 1e-5',
      note:
        'Close rows depend on rounding, so the median of five starts that differ in their last bits is held within\n' +
        '15% or 3 counts of the paper. The reference, an independent implementation of the published algorithm,\n' +
        'misses the last three rows too. The table names no problems: they are inferred from Table 1.',
      header: ['Problem', 'Paper', 'Reference', 'Dogleg', 'Median', 'Held'],
      rows,
    },
  ];
}
