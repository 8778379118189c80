/**
 * Algorithm NNLS of Lawson and Hanson, "Solving Least Squares Problems". An iteration frees one variable. Orthogonal
 * transformations keep the condition of A from being squared, and the free columns stay independent.
 */
import type { Matrix } from '../../../bindings/arrays.js';
import { Tableau } from '../../../bindings/nonnegative/tableau.js';
import type { NnlsProblem } from './problem.js';

/** Runs from x, whose positive variables must have independent columns. */
export function runLawsonHanson(problem: NnlsProblem, a: Matrix): void {
  const { x, negligible, leastCosine } = problem;
  const tableau = new Tableau(problem.workspace, a, problem.b, problem.norms);
  x.values.forEach((entry, j) => entry > 0 && tableau.free(j));
  tableau.descend(x, negligible);
  for (;;) {
    problem.countEvaluation();
    // A variable's term is at least its gain, so with this margin it does not become active again at once.
    const column = tableau.choose(leastCosine, 2 * negligible);
    if (column < 0) return;
    problem.beginIteration();
    tableau.free(column);
    tableau.descend(x, negligible);
    problem.endIteration();
  }
}
