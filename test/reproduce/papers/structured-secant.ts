import { leastSquares } from '../../../src/index.js';
import { structuredSecant } from '../../../src/methods/structured-secant.js';
import * as chained from '../../problems/chained.js';
import { brownDennis } from '../../problems/index.js';
import { countResidualRun } from '../residual-counts.js';

export const citation =
  'Croceri, Pizarro and Sottosanto, "An adaptive nonmonotone trust region method based on a structured quasi Newton ' +
  'equation for the nonlinear least squares problem"';

const VARIANTS = [
  { update: 'dmt' },
  { update: 'zxz' },
  { update: 'zch' },
  { rule: 'classical', memory: 0, step: 'dogleg' },
  { update: 'none' },
];

/** The paper's iterations, the reference's, and DMT's count in the paper where ours is held to it. */
const TABLE = [
  [chained.chainedRosenbrock(40), '113/183/77/x', '78/59/85/77/45'],
  [chained.chainedPowellSingular(40), '13/25/10/24', '15/11/11/26/10', 13],
  [chained.chainedCraggLevy(100), '34/95/129/23', '31/35/24/45/110'],
  [chained.generalizedBroydenTridiagonal(60), '5/11/4/5', '5/4/4/6/4', 5],
  [chained.generalizedBroydenBanded(60), '6/5/5/7', '7/5/6/9/5', 6],
  [chained.chainedFreudensteinRoth(140), '17/x/22/17', '16/18/15/17/251', 17],
  [chained.wrightHolt(60), '6/7/6/x', '50/14/43/26/13'],
  [chained.tointMerging(60), '21/33/21/x', '57/34/34/42/456'],
  [chained.chainedExponential(3), '24/x/196/24', '19/15/17/12/226'],
  [chained.chainedSerpentine(80), '196/203/162/x', '216/270/268/248/134'],
  [chained.modifiedHs48(29), '53/x/52/84', '61/33/37/x/190'],
  [chained.attractingRepelling(20), '148/182/x/265', '44/49/41/43/x'],
  [brownDennis, '', '20/13/16'],
];

function rowOf([problem, paper, reference, held]) {
  const runs = VARIANTS.map((variant) =>
    countResidualRun(leastSquares, problem, structuredSecant({ scaled: false, ...variant }), 1e-6, 500),
  );
  const ours = runs.map(({ stopped, iterations }) => (stopped ? iterations : 'x'));
  return {
    cells: [problem.name, paper, reference, ours.join('/')],
    holds: runs[0].stopped && (held === undefined || Math.abs(ours[0] - held) <= 3),
  };
}

export function tables() {
  return [
    {
      title: 'Iterations to ‖g‖ ≤ 1e-6, as DMT/ZXZ/ZCH/AMTR/Gauss-Newton; x is a failure',
      note:
        'The paper omits N, θ and what to do with an indefinite B; the reference is an independent implementation with ours.\n' +
        "DMT must converge within 500, and be within 3 of the paper's count on Powell, Broyden and Freudenstein-Roth.",
      header: ['Problem', 'Paper', 'Reference', 'Dogleg'],
      rows: TABLE.map(rowOf),
    },
  ];
}
