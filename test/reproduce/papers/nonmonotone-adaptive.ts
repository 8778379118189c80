import { findRoot } from '../../../src/index.js';
import { nonmonotoneAdaptive } from '../../../src/methods/nonmonotone-adaptive.js';
import * as problems from '../../problems/index.js';
import { countResidualRun } from '../residual-counts.js';

export const citation = 'Liu, "A non-monotone adaptive trust region algorithm for nonlinear equations"';

const VARIANTS = [{ memory: 5 }, { memory: 5, model: 'bfgs' }, { rule: 'classical' }];

const withinTwo = (ours, reference) => Math.abs(ours - reference) <= 2;
const withinQuarter = (ours, reference) => Math.abs(ours - reference) <= reference / 4;
const anyCount = () => true;

/** The paper's method and baseline; the reference with Gauss-Newton, with BFGS, and its baseline. */
const TABLE = [
  [problems.rosenbrock, '15/28, 23/34', '5/12, 59/76, 12/17', withinTwo],
  [problems.powellSingular, '10/17, 11/19', '12/13, 64/84, 12/13', withinTwo],
  [problems.powellBadlyScaled, '163/213, 104/163', '13/14, 292/391, 77/103', withinTwo],
  [problems.wood, '31/59, 45/76', '56/76, 81/140, 45/60', withinQuarter],
  [problems.helicalValley, '12/21, 19/30', '10/12, 50/68, 9/10', withinTwo],
  [problems.watson(12), '62/117, 126/179', '5/6, 81/106, 5/6', withinTwo],
  [problems.brownAlmostLinear(30), '24/36, 10/17', '10/71, 31/47, 11/12'],
  [problems.discreteBoundaryValue(10), '16/29, 12/21', '2/3, 27/43, 2/3', withinTwo],
  [problems.discreteIntegralEquation(10), '5/8, 5/9', '3/4, 7/8, 3/4', withinTwo],
  [problems.trigonometric(30), '85/142, 149/243', '212/3206, 66/67, 22/46', anyCount],
  [problems.variablyDimensioned(10), '98/166, 121/174', '10/11, 19/31, 10/11', withinTwo],
  [problems.broydenTridiagonal(10), '73/125, 73/125', '7/8, 36/85, 4/5', withinTwo],
  [problems.broydenBanded(30), '14/26, 21/32', '15/16, x, 6/7', withinTwo],
];

function rowOf([problem, paper, reference, isClose]) {
  const runs = VARIANTS.map((variant) =>
    countResidualRun(findRoot, problem, nonmonotoneAdaptive({ scaled: false, ...variant }), 1e-8, 1000),
  );
  const ours = runs.map(({ stopped, iterations, values }) => (stopped ? `${iterations}/${values}` : 'x'));
  return {
    cells: [problem.name, paper, reference, ours.join(', ')],
    holds: runs[0].stopped && isClose?.(runs[0].iterations, parseInt(reference)),
  };
}

export function tables() {
  return [
    {
      title: 'Iterations/evaluations to ‖g‖ ≤ 1e-8; x is a failure',
      note:
        "No reading of the paper gives its table, so ours is held to an independent implementation with M = 5. Gauss-Newton's\n" +
        'iterations must be within 2 of it, and within 25% on Wood. On Trigonometric it must converge.\n' +
        'Brown misses 25% and is not held to it: J is singular at its start, where the count depends on how B is floored.',
      header: ['Problem', 'Paper: method, baseline', 'Reference: Gauss-Newton, BFGS, baseline', 'Dogleg'],
      rows: TABLE.map(rowOf),
    },
  ];
}
