import { curvilinearPath } from '../../../src/methods/curvilinear-path.js';
import { exponentialValley, maratos, powerValley, scaledRosenbrock, sineValley } from '../../problems/index.js';
import { countRun, gradientBelow } from '../counts.js';

export const citation =
  'Xiao and Zhou, "Nonmonotone trust region methods with curvilinear path in unconstrained optimization"';

/** The paper's n_g/n_f. Its n_g leaves out the last gradient, and so counts the steps. */
export function publishedCounts(problem, { largestRadius = 1, ...parameters } = {}) {
  const published = {
    scaled: false,
    firstRadius: largestRadius,
    largestRadius,
    productsPerVariable: 1,
    reevaluate: true,
  };
  const { stopped, iterations, values } = countRun(
    problem,
    curvilinearPath({ ...published, ...parameters }),
    gradientBelow(1e-5),
    { derivatives: ['gradient', 'hessian'], maxIterations: 5000 },
  );
  return stopped ? `${iterations}/${values}` : 'failed';
}

// The problem, Δ̄, and then the counts of the paper and of the reference with M = 0 and with M = 10.
const ROWS = [
  [maratos(1e2), 1, '41/74', '40/73', '31/48', '31/49'],
  [maratos(1e4), 1, '159/318', '171/344', '47/70', '97/188'],
  [maratos(1e6), 1, '705/1432', '698/1416', '151/263', '173/307'],
  [sineValley(1e2), 1, '22/35', '22/35', '20/30', '15/20'],
  [sineValley(1e4), 1, '90/162', '92/174', '60/113', '60/113'],
  [sineValley(1e5), 1, '176/350', '184/361', '128/252', '128/252'],
  [sineValley(1e6), 1, '375/750', '399/798', '265/529', '265/529'],
  [exponentialValley(1e2), 1, '11/15', '10/14', '6/7', '6/7'],
  [exponentialValley(1e4), 1, '27/54', '25/45', '5/6', '5/6'],
  [exponentialValley(1e8), 1, '504/1024', '422/852', '5/6', '5/6'],
  [exponentialValley(1e6), 2, '209/431', '218/458', '4/5', '4/5'],
  [scaledRosenbrock(1e2), 1, '22/38', '21/32', '11/13', '11/13'],
  [scaledRosenbrock(1e3), 1, '40/74', '40/74', '15/16', '13/16'],
  [scaledRosenbrock(1e4), 1, '84/162', '84/163', '13/16', '13/16'],
  [scaledRosenbrock(1e5), 1, '173/348', '173/348', '13/16', '13/16'],
  [scaledRosenbrock(1e6), 1, '347/703', '347/703', '11/14', '11/14'],
  [powerValley(1e2, 4), 1, '36/66', '35/57', '13/14', '17/18'],
  [powerValley(1e4, 4), 1, '144/295', '143/289', '14/15', '14/15'],
  [powerValley(1e4, 6), 1, '185/380', '185/380', '14/15', '16/17'],
];

const LONG_MEMORY_ROWS = [
  [sineValley(1e2), '15/20'],
  [sineValley(1e3), '28/47'],
  [sineValley(1e4), '51/97'],
  [sineValley(1e6), '273/546'],
];

const stepsOf = (counts) => parseInt(counts);

export function tables() {
  const header = ['Problem', 'Largest radius', 'Paper', 'Reference', 'Ours'];
  const [monotone, nonmonotone] = [[], []];
  for (const [problem, largestRadius, paper0, reference0, paper10, reference10] of ROWS) {
    const [ours0, ours10] = [0, 10].map((memory) => publishedCounts(problem, { largestRadius, memory }));
    const label = [problem.name, String(largestRadius)];
    monotone.push({
      cells: [...label, paper0, reference0, ours0],
      holds: Math.abs(stepsOf(ours0) / stepsOf(paper0) - 1) <= 0.2,
    });
    nonmonotone.push({
      cells: [...label, paper10, reference10, ours10],
      holds: problem.name.startsWith('Maratos') ? stepsOf(ours10) < stepsOf(ours0) : ours10 === reference10,
    });
  }
  return [
    {
      title: 'Tables 4.1 to 4.5, M = 0: steps/values of f',
      note: "The steps must be within 20% of the paper's. The reference is an independent implementation of the published algorithm.",
      header,
      rows: monotone,
    },
    {
      title: 'Tables 4.1 to 4.5, M = 10',
      note: 'Both counts must equal the reference. The Maratos rows do not reproduce, and must only take fewer steps than with M = 0.',
      header,
      rows: nonmonotone,
    },
    {
      title: 'Table 4.2, M = 20',
      note: "Both counts must equal the paper's.",
      header: ['Problem', 'Paper', 'Ours'],
      rows: LONG_MEMORY_ROWS.map(([problem, paper]) => {
        const ours = publishedCounts(problem, { memory: 20 });
        return { cells: [problem.name, paper, ours], holds: ours === paper };
      }),
    },
  ];
}
