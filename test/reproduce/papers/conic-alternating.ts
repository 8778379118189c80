import { conicAlternating } from '../../../src/methods/conic-alternating.js';
import * as problems from '../../problems/index.js';
import { countRun, gradientBelow } from '../counts.js';

export const citation =
  'Zhu, Ni and Dang, "A new alternating direction trust region method based on conic model for solving unconstrained optimization".';

const { objectiveOf: squares, extendedCube, extendedPowellSingular } = problems;

const RECOMMENDED = { scaled: false, largestRadius: 10, reevaluate: true };
const ALONG_STEP = { ...RECOMMENDED, interpolates: false, rescale: false };
const PRINTED = { ...ALONG_STEP, horizon: 'gradient' };
/** The paper's limit on trials. */
const LIMIT = 5000;

const penalty = squares(problems.penalty1(2));
const [largeCube, largeRosenbrock] = [extendedCube(200), problems.srosenbr(200)];

/** Problem, the paper's calls of f and g, and the reference's calls of f: printed, a along s, recommended. */
const COUNTS = [
  [problems.cube, [53, 43], 1781, 70, 66],
  [penalty, [11, 11], 11, 11, 7],
  [squares(problems.beale), [19, 18], 351, 18, 16],
  [squares(problems.powellSingular), [42, 34], Infinity, 41, 38],
  [squares(problems.variablyDimensioned(4)), [33, 29], 13, 13, 8],
  [squares(problems.rosenbrock), [51, 49], 2593, 87, 61],
  [problems.craggLevy(4), [49, 43], 2885, 44, 48],
  [squares(problems.broydenTridiagonal(4)), [36, 19], 50, 38, 15],
  [problems.brown1(2), [92, 52], 40, 75, 36],
  [squares(problems.discreteBoundaryValue(4)), [24, 15], 119, 33, 20],
  [squares(problems.trigonometric(4)), [15, 15], 40, 16, 17],
  [extendedCube(20), [101, 92], 3641, 310, 54],
  [largeCube, [83, 59], Infinity, undefined, 52],
  [squares(extendedPowellSingular(40)), [49, 43], undefined, 217, 44],
  [largeRosenbrock, [62, 52], undefined, undefined, 58],
];

function run(problem, parameters) {
  const limits = { maxEvaluations: LIMIT, maxIterations: LIMIT };
  const { stopped, values, gradients } = countRun(problem, conicAlternating(parameters), gradientBelow(1e-5), limits);
  return stopped ? { values, text: `${values}/${gradients}` } : { values: Infinity, text: `>${LIMIT}` };
}

const isNear = (count, reference) => Math.abs(count - reference) <= 0.25 * reference;
const shown = (count) => (count > LIMIT ? `>${LIMIT}` : count);

function recommendedRow([problem, paper, , , reference]) {
  const { values, text } = run(problem, RECOMMENDED);
  return {
    cells: [problem.name, paper.join('/'), reference, text],
    holds: values <= 1.5 * paper[0] && isNear(values, reference),
  };
}

function printedRow([problem, paper, reference]) {
  const { values, text } = run(problem, PRINTED);
  const isAlike = reference === Infinity ? values === Infinity : isNear(values, reference);
  return {
    cells: [problem.name, paper.join('/'), shown(reference), text],
    holds: problem === penalty ? text === paper.join('/') : isAlike,
  };
}

function alongStepRow([problem, paper, , reference]) {
  return { cells: [problem.name, paper.join('/'), reference, run(problem, ALONG_STEP).text] };
}

function doglegRow([problem, reference]) {
  return { cells: [problem.name, reference, run(problem, { ...RECOMMENDED, step: 'dogleg' }).text] };
}

export function tables() {
  const header = ['Problem', 'Paper', 'Reference', 'Ours'];
  return [
    {
      title: 'Tables 2 and 3: calls of f/g by the recommended form',
      note: "Calls of f are held to 1.5 times the paper's, and to within 25% of the reference's.",
      header,
      rows: COUNTS.map(recommendedRow),
    },
    {
      title: 'The same by the printed form',
      note: "Only Penalty I gives the paper's counts, and is held to them exactly. The rest are held to 25% of the reference.",
      header,
      rows: COUNTS.filter(([, , printed]) => printed).map(printedRow),
    },
    {
      title: 'The same by the printed form with a along the last step',
      note: 'Not held: a change of 1e-14 in the start moves Rosenbrock from 63 to 75, and Brown from 139 to 31.',
      header,
      rows: COUNTS.filter(([, , , alongStep]) => alongStep).map(alongStepRow),
    },
    {
      title: 'DCTR on the recommended model',
      note: 'Not held: the paper ran DCTR on another model.',
      header: ['Problem', 'Reference', 'Ours'],
      rows: [
        [largeRosenbrock, 176],
        [largeCube, 45],
      ].map(doglegRow),
    },
  ];
}
