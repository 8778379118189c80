import { parabolicRadius, tron } from '../../../src/methods.js';
import * as problems from '../../problems/index.js';
import { countRun, norm } from '../counts.js';

const { combustion, cuteObstacle, cuteTorsion, cvxbqp, journalBearing, minimalSurface, torsion } = problems;

export const citation = 'Lin and Moré, "Newton\'s method for large bound-constrained optimization problems"';

export const publishedForm = (parameters) =>
  tron({
    scaled: false,
    stepTolerance: 0.1,
    sweeps: false,
    radius: parabolicRadius({ ownNorm: false }),
    ...parameters,
  });

/** Test (7.1). */
export const shortProjectedStep =
  ({ lower, upper }) =>
  ({ x, gradient }) =>
    x.every((entry, i) => Math.abs(Math.min(Math.max(entry - gradient[i], lower[i]), upper[i]) - entry) <= 1e-5);

/** Test (7.2). */
const smallProjectedGradient =
  ({ lower, upper }) =>
  ({ x, gradient, firstGradient }) =>
    norm(gradient.filter((g, i) => (g > 0 ? x[i] > lower[i] : x[i] < upper[i]))) <= 1e-5 * norm(firstGradient);

/** The paper's nh, nf and ncg, and its minor iterations. Its nh counts the start and the last point. */
export function publishedCounts(problem, stop, parameters) {
  const work = { minorIterations: 0, ncg: 0 };
  const onStep = ({ minorIterations, innerIterations }) => {
    work.minorIterations += minorIterations;
    work.ncg += innerIterations;
  };
  const { stopped, iterations, values, value } = countRun(
    problem,
    publishedForm({ ...parameters, onStep }),
    stop(problem),
    {
      derivatives: ['gradient', 'hessian'],
      lower: problem.lower,
      upper: problem.upper,
    },
  );
  return { stopped, nh: iterations + 1, nf: values, ...work, value };
}

// The name, the problem, the paper's counts and the minimum. Chaotic runs have a limit on nf in place of the counts.
const MINPACK_ROWS = [
  ['EPT1', () => torsion(200, 50, 1), '30/30/96', -0.01756045],
  ['EPT2', () => torsion(200, 50, 5), '31/31/61', -0.4182779],
  ['EPT3', () => torsion(200, 50, 10), '21/21/31', -1.204166],
  ['PJB1', () => journalBearing(100, 100, 0.1), '22/22/42', -0.1805744],
  ['PJB2', () => journalBearing(100, 100, 0.5), '13/13/29', -4.148741],
  ['PJB3', () => journalBearing(100, 100, 0.9), '7/7/17', -20.47074],
  ['MSA1', () => minimalSurface(200, 50, 0.4), '27/48/94', 1.42129, 70],
  ['MSA2', () => minimalSurface(200, 50, 0.2), '16/22/65', 1.451496],
  ['MSA3', () => minimalSurface(200, 50, 0.1), '19/19/48', 1.559373],
  ['SSC1', () => combustion(100, 100, 0.1), '5/5/23', -4.226791],
  ['SSC2', () => combustion(100, 100, 1e-2), '6/6/25', -5.610372],
  ['SSC3', () => combustion(100, 100, 1e-3), '6/6/26', -5.611326],
  ['SSC4', () => combustion(100, 100, 1e-4), '6/6/26', -5.611326],
];

const CUTE_ROWS = [
  ['TORSION1', () => cuteTorsion(1), '39/39/64', -0.4257007],
  ['TORSION2', () => cuteTorsion(2), '19/19/43', -0.4257007],
  ['TORSION3', () => cuteTorsion(3), '20/20/26', -1.212221],
  ['TORSION4', () => cuteTorsion(4), '18/18/27', -1.212221],
  ['TORSION5', () => cuteTorsion(5), '11/11/12', -2.858798],
  ['TORSION6', () => cuteTorsion(6), '15/15/18', -2.858798],
  ['TORSIONA', () => torsion(120), '39/39/64', -0.4184225],
  ['TORSIONB', () => torsion(120, 120, 5, 'zero'), '24/24/50', -0.4184225],
  ['OBSTCLAE', () => cuteObstacle('AE'), '27/27/51', 1.900968],
  ['OBSTCLAL', () => cuteObstacle('AL'), '25/25/39', 1.900968],
  ['OBSTCLBL', () => cuteObstacle('BL'), '20/20/42', 7.295761],
  ['OBSTCLBM', () => cuteObstacle('BM'), '8/8/15', 7.295761],
  ['OBSTCLBU', () => cuteObstacle('BU'), '21/21/33', 7.295761],
  ['CVXBQP1', () => cvxbqp(10_000), '2/2/0', 2250225],
  ['NCVXBQP1', () => cvxbqp(10_000, 0.25), '2/2/0', -1.985544e10],
  ['NCVXBQP2', () => cvxbqp(10_000, 0.5), '10/10/10', undefined, 20],
  ['NCVXBQP3', () => cvxbqp(10_000, 0.75), '10/10/10', undefined, 20],
];

function rowOf([name, make, paper, minimum, mostValues], stop) {
  const problem = make();
  const { stopped, nh, nf, ncg, value } = publishedCounts(problem, stop);
  const [paperNh, paperNf, paperNcg] = paper.split('/').map(Number);
  const countsHold = mostValues
    ? nf <= mostValues
    : Math.abs(nh - paperNh) <= 1 && Math.abs(nf - paperNf) <= 1 && Math.abs(ncg - paperNcg) <= 0.3 * paperNcg;
  return {
    cells: [name, String(problem.start.length), paper, `${nh}/${nf}/${ncg}`, value.toPrecision(7)],
    holds: stopped && countsHold && (minimum === undefined || Math.abs(value / minimum - 1) <= 1e-6),
  };
}

export function tables() {
  const header = ['Problem', 'n', 'Paper', 'Ours', 'f'];
  const rule =
    "The first two counts must be within 1 of the paper's, the third within 30%, and f within 1e-6 of the minimum.";
  return [
    {
      title: 'Table 7.4, stopped by (7.2): Hessians/values of f/CG steps',
      note: `${rule} MSA1 is chaotic, and must only take at most 70 values.`,
      header,
      rows: MINPACK_ROWS.map((row) => rowOf(row, smallProjectedGradient)),
    },
    {
      title: 'Table 7.1, stopped by (7.1)',
      note: `${rule} NCVXBQP2 and 3 have many local minima, and must only reach a stationary point in 20 values.`,
      header,
      rows: CUTE_ROWS.map((row) => rowOf(row, shortProjectedStep)),
    },
  ];
}
