// The problems that every solver is run on.
import { gulf, mghProblems, type Minimization, objectiveOf, scalableMinimizations } from '../../test/problems/index.js';

/** Small enough for the methods that keep a dense matrix. */
const MODERATE_SIZE = 100;

/** From ten times the standard start. Moré, Garbow and Hillstrom take all tens where that start is zero. */
function fromAfar(problem: Minimization): Minimization {
  const isZero = problem.start.every((entry) => entry === 0);
  return { ...problem, name: `${problem.name}, far start`, start: problem.start.map((x) => (isZero ? 10 : 10 * x)) };
}

export const collection: Minimization[] = [
  ...mghProblems.map(objectiveOf),
  // Ten times the start of the Gulf problem is its solution.
  ...mghProblems
    .filter((problem) => problem !== gulf)
    .map(objectiveOf)
    .map(fromAfar),
  ...scalableMinimizations(MODERATE_SIZE),
];
