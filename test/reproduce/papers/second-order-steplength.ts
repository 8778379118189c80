import { BunchParlett } from '../../../bindings/dense/bunch-parlett.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import { secondOrderSteplength } from '../../../src/methods/second-order-steplength.js';
import * as problems from '../../problems/index.js';
import { countRun, norm } from '../counts.js';

export const citation = 'Zhou and Sun, "A nonmonotone second-order steplength method for unconstrained minimization"';

export const PUBLISHED = { scaled: false, pivotFloor: 1, curvatureTolerance: 0, largestRadius: Infinity };

/** A pivot this far below zero, relative to the largest, is rounding in a singular Hessian. */
const CURVATURE_TOLERANCE = 1e-12;

function pivotsOf(rows) {
  return withWorkspace((workspace) => {
    const matrix = workspace.matrix(rows.length, rows.length);
    const factors = new BunchParlett(workspace, rows.length);
    matrix.values.set(rows.flat());
    factors.factor(matrix);
    return Array.from(factors.pivots.values);
  });
}

/** Runs to the paper's test (4.1). `counts` is its NF/NG/NI: values, gradients, and steps from an indefinite Hessian. */
export function publishedRun(problem, parameters) {
  let indefinite = 0;
  const stop = ({ x, gradient }) => {
    const pivots = pivotsOf(problem.hessian(x));
    const least = Math.min(...pivots);
    if (norm(gradient) <= 1e-5 && least >= -CURVATURE_TOLERANCE * Math.max(1, ...pivots.map(Math.abs))) return true;
    if (least < 0) indefinite++;
    return false;
  };
  stop({ x: problem.start, gradient: problem.gradient(problem.start) });
  const method = secondOrderSteplength({ ...PUBLISHED, ...parameters });
  const run = countRun(problem, method, stop, { derivatives: ['gradient', 'hessian'], maxIterations: 5000 });
  return { ...run, counts: `${run.values}/${run.gradients}/${indefinite}` };
}

const equal = (ours, paper) => ours.every((count, i) => count === paper[i]);
const withinOne = (ours, paper) => ours.every((count, i) => Math.abs(count - paper[i]) <= 1);
/** A long monotone run along a valley moves with the last digits of its start. */
const near = (ours, paper) => Math.abs(ours[0] / paper[0] - 1) <= 0.1 && Math.abs(ours[1] / paper[1] - 1) <= 0.03;
const ends = () => true;
const DEMANDS = new Map([
  [equal, 'equal'],
  [withinOne, 'within 1'],
  [near, 'NF 10%, NG 3%'],
  [ends, 'meets (4.1)'],
]);

// The problem, and then for M = 0 and M = 10 the paper's counts, with the reference's and the demand where they differ.
const ROWS = [
  [problems.gaussian, ['2/2/0'], ['2/2/0']],
  [problems.powellBadlyScaled, ['898/887/3'], ['877/872/6']],
  [problems.box3d, ['20/16/1'], ['28/25/10']],
  [problems.variablyDimensioned(10), ['15/15/0'], ['15/15/0']],
  [problems.watson(6), ['12/12/0'], ['12/12/0']],
  [problems.watson(9), ['13/13/0'], ['13/13/0']],
  [problems.watson(12), ['13/13/0'], ['13/13/0']],
  [problems.penalty1(4), ['39/31/0'], ['17/17/0']],
  [problems.penalty1(10), ['41/34/0'], ['24/24/0']],
  [problems.penalty2(4), ['7/7/0', '131/97/0', ends], ['7/7/0', '9/9/0', ends]],
  [problems.penalty2(10), ['135/103/0', '123/90/0', ends], ['19/19/0', '30/30/0', ends]],
  [problems.brownDennis, ['9/9/0'], ['9/9/0']],
  [problems.gulf, ['43/32/6', '33/25/5', ends], ['42/34/6', '56/35/19', ends]],
  [problems.trigonometric(20), ['45/16/4', '44/15/4', ends], ['34/19/3', '35/17/2', ends]],
  [problems.trigonometric(40), ['32/11/2'], ['42/17/5']],
  [problems.trigonometric(60), ['62/14/5', '111/18/10', ends], ['96/22/10', '85/21/9', ends]],
  ...[2, 10, 20].map((n) => [problems.extendedRosenbrock(n), ['29/22/0'], ['16/12/0']]),
  [problems.scaledRosenbrock(1e4), ['114/81/0', '113/80/0', near], ['17/12/0']],
  [problems.scaledRosenbrock(1e6), ['517/349/0', '504/350/0', near], ['15/10/0']],
  [problems.extendedPowellSingular(4), ['16/16/0'], ['16/16/0']],
  [problems.extendedPowellSingular(16), ['17/17/0'], ['17/17/0']],
  [problems.beale, ['16/9/3'], ['47/35/19', '47/35/19', withinOne]],
  [problems.wood, ['63/39/2'], ['29/29/1']],
  [problems.cube, ['37/27/0'], ['22/11/1']],
  [problems.scaledCube(1e4), ['167/109/1', '152/109/0', near], ['26/9/1']],
  [problems.scaledCube(1e6), ['705/483/1', '717/483/1', near], ['33/9/1']],
];

function rowOf(problem, memory, [paper, reference = paper, demand = equal]) {
  const { stopped, counts } = publishedRun(problem.residuals ? problems.objectiveOf(problem) : problem, { memory });
  return {
    cells: [problem.name, String(problem.start.length), paper, reference, counts, DEMANDS.get(demand)],
    holds: stopped && demand(...[counts, paper].map((text) => text.split('/').map(Number))),
  };
}

export function tables() {
  return [0, 10].map((memory, column) => ({
    title: `Table of numerical results, M = ${memory}: NF/NG/NI`,
    note: 'The reference is an independent implementation of the published algorithm. Demands are against the paper.',
    header: ['Problem', 'n', 'Paper', 'Reference', 'Ours', 'Demand'],
    rows: ROWS.map(([problem, ...columns]) => rowOf(problem, memory, columns[column])),
  }));
}
