import { filterRetrospective } from '../../../src/methods/filter-retrospective.js';
import { beale, cube, helicalValley, objectiveOf, penalty1, rosenbrock, wood } from '../../problems/index.js';
import { countRun, gradientBelow } from '../counts.js';

export const citation =
  'Chen, Sun, de Sampaio and Yuan, "A modified filter retrospective trust region method for unconstrained optimization"';

const PUBLISHED = { scaled: false, basis: 'radius', stepTolerance: 1e-10, reevaluate: true };
const TOLERANCE = 2;

const VARIANTS = {
  BTR: { filter: false, weight: 0 },
  RTR: { filter: false, weight: 1 },
  'Filter, λ = 0': { weight: 0 },
  MFRTR: {},
  'Filter, λ = 1': { weight: 1 },
};

/** The reference's trials and gradients, in the order of the variants. */
const REFERENCE = [
  [objectiveOf(rosenbrock), '27/21 27/23 18/19 18/19 18/19'],
  [cube, '32/27 30/26 21/20 17/17 18/17'],
  [objectiveOf(penalty1(10)), '53/37 48/37 23/24 23/24 23/24'],
  [objectiveOf(wood), '53/41 48/41 45/38 46/39 44/39'],
  [objectiveOf(helicalValley), '10/10 12/12 10/10 9/10 12/12'],
  [objectiveOf(beale), '7/7 10/9 7/7 7/7 9/9'],
];

function count(problem, variant, second) {
  const method = filterRetrospective({ ...PUBLISHED, ...variant });
  const run = countRun(problem, method, gradientBelow(1e-5), { derivatives: ['gradient', second] });
  return { ...run, trials: run.values - 1 };
}

function exactRows([problem, figures]) {
  return Object.entries(VARIANTS).map(([name, variant], column) => {
    const reference = figures.split(' ')[column];
    const [trials, gradients] = reference.split('/').map(Number);
    const ours = count(problem, variant, 'hessian');
    const gap = Math.max(Math.abs(ours.trials - trials), Math.abs(ours.gradients - gradients));
    return {
      cells: [problem.name, name, reference, `${ours.trials}/${ours.gradients}`],
      holds: ours.stopped && gap <= TOLERANCE,
    };
  });
}

function productRow([problem]) {
  const [basic, full] = [VARIANTS.BTR, VARIANTS.MFRTR].map((variant) => count(problem, variant, 'hessianProduct'));
  return {
    cells: [problem.name, basic.trials, full.trials],
    holds: basic.stopped && full.stopped && full.trials < basic.trials,
  };
}

export function tables() {
  return [
    {
      title: 'Trials / gradients to ‖g‖ ≤ 1e-5, with exact steps',
      note: `The paper prints no counts. Ours must be within ${TOLERANCE} of the reference, an independent implementation.`,
      header: ['Problem', 'Variant', 'Reference', 'Dogleg'],
      rows: REFERENCE.flatMap(exactRows),
    },
    {
      title: 'Trials with conjugate gradients',
      note: 'MFRTR must need fewer than BTR, as the paper claims.',
      header: ['Problem', 'BTR', 'MFRTR'],
      rows: REFERENCE.slice(0, 3).map(productRow),
    },
  ];
}
