import { nonmonotoneAverage } from '../../../src/methods/nonmonotone-average.js';
import { bfgs } from '../../../src/solvers/trust-region/models/quasi-newton.js';
import { monotone, slidingMaximum } from '../../../src/solvers/trust-region/references/sliding-maximum.js';
import {
  blendedMaximum,
  discountedAverage,
  exponentialAverage,
} from '../../../src/solvers/trust-region/references/running-averages.js';
import { windowedAverage } from '../../../src/solvers/trust-region/references/windowed-average.js';
import * as problems from '../../problems/index.js';
import { countRun, norm } from '../counts.js';
import { unrolledBfgs } from '../unrolled-bfgs.js';

export const citation =
  'Ahookhosh and Ghaderi, "Two globally convergent nonmonotone trust-region methods for unconstrained optimization"';

const TERMS = {
  TTR: monotone(),
  G: slidingMaximum(),
  H: discountedAverage(),
  N: blendedMaximum(),
  M: exponentialAverage(),
  'NMTR-1, (14)': windowedAverage({ opening: 'damped' }),
  'NMTR-2, (15)': windowedAverage({ opening: 'maximum' }),
  'NMTR-2, plain average': windowedAverage(),
};

// Per term, the paper's N_g/N_f, and after it the reference's where that differs.
const TABLE_1 = {
  terms: ['TTR', 'NMTR-1, (14)', 'NMTR-2, (15)', 'NMTR-2, plain average'],
  rows: [
    [problems.ncr, '32/41', '27/34 29/36', '22/29 31/42', '22/29'],
    [problems.maratos(10, [1, 0.95]), '31/40', '24/29 21/28', '22/29 30/36', '22/29'],
    [problems.nondia, '24/34', '27/34 25/33', '11/17 21/27', '11/17'],
  ],
};
const { objectiveOf, dixmaan } = problems;
const TABLE_2 = {
  terms: ['G', 'H', 'N', 'M', 'NMTR-1, (14)', 'NMTR-2, (15)'],
  rows: [
    [objectiveOf(problems.beale), '12/14', '12/14', '12/14', '12/14', '12/14', '12/14'],
    [objectiveOf(problems.brownDennis), '29/45', '24/39', '26/43', '18/34', '23/40 16/32', '18/34 27/50'],
    [problems.cube, '32/40', '36/45', '36/47 38/48', '29/37', '28/35 28/38', '29/37 35/44'],
    [dixmaan('D', 3000), '51/63', '9/14', '9/14', '9/14', '12/17 9/14', '9/14 38/53'],
    [dixmaan('E', 3000), '41/42', '41/42', '41/42', '41/42', '41/42', '41/42'],
    [problems.arwhead(5000), '3/10', '3/10', '3/10', '3/10', '3/10', '3/10'],
  ],
};

const MOST_STEPS = 100;
const stop = ({ gradient, firstGradient }) => norm(gradient) <= 1e-5 * norm(firstGradient);

function rowOf(problem, term, figures) {
  const model = problem.start.length > 100 ? unrolledBfgs(MOST_STEPS) : bfgs({ rescale: false, concave: 'update' });
  const method = nonmonotoneAverage({ reference: TERMS[term], model, scaled: false });
  const { stopped, gradients, values } = countRun(problem, method, stop, { maxIterations: MOST_STEPS });
  const ours = [gradients - 1, values];
  const [paper, reference = paper] = figures.split(' ');
  const holds = stopped && reference.split('/').every((count, i) => Math.abs(ours[i] - Number(count)) <= 1);
  return { cells: [problem.name, term, paper, reference, ours.join('/')], holds };
}

export function tables() {
  return [TABLE_1, TABLE_2].map(({ terms, rows }, i) => ({
    title: `Table ${i + 1}: gradients after the first / values, until ‖g‖ ≤ 1e-5·‖g₀‖`,
    note: 'Held within 1 of the reference, an independent implementation of the published algorithm.',
    header: ['Problem', 'Term', 'Paper', 'Reference', 'Dogleg'],
    rows: rows.flatMap(([problem, ...figures]) => terms.map((term, j) => rowOf(problem, term, figures[j]))),
  }));
}
