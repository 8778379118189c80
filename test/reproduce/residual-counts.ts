import { norm } from './counts.js';

/** ‖Jᵀr‖. */
export function gradientNormOf({ residuals, jacobian }, x) {
  const [r, rows] = [residuals(x), jacobian(x)];
  return norm(Array.from(x, (_, j) => rows.reduce((sum, row, i) => sum + row[j] * r[i], 0)));
}

/** Runs `leastSquares` or `findRoot` with the Jacobian until ‖Jᵀr‖ ≤ `limit`. `path` has the accepted points. */
export function countResidualRun(solver, problem, method, limit, maxIterations) {
  const path = [];
  const { iterations, evaluations } = solver(problem.residuals, problem.start, {
    jacobian: problem.jacobian,
    method,
    maxIterations,
    // The library's own test of convergence must not end the run before the paper's does.
    tolerance: 0,
    onIteration({ x }) {
      path.push(Array.from(x));
      return gradientNormOf(problem, x) <= limit ? 'stop' : undefined;
    },
  });
  const stopped = path.length > 0 && gradientNormOf(problem, path.at(-1)) <= limit;
  return { stopped, iterations, values: evaluations.function, path };
}
