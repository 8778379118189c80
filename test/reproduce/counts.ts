/** Runs a method the way that a paper does: to the paper's own stop test, with every call counted. */
import { minimize } from '../../src/index.js';

export const norm = (values) => Math.sqrt(Array.from(values).reduce((sum, value) => sum + value * value, 0));

/**
 * `stop({ x, value, gradient, firstGradient })` is asked after each accepted step, at no cost to the counts. The counts
 * include the start and the last point, so `trials` is `values − 1` for a method that calls f for nothing else.
 * `derivatives` names those of the problem's functions that the method is given.
 */
export function countRun(problem, method, stop, { derivatives = ['gradient'], ...limits } = {}) {
  const firstGradient = problem.gradient(Float64Array.from(problem.start));
  let counts;
  const result = minimize(problem.value, problem.start, {
    ...Object.fromEntries(derivatives.map((name) => [name, problem[name]])),
    ...limits,
    method,
    // The library's own test of convergence must not end the run, or add to its counts, before the paper's does.
    tolerance: 0,
    onIteration({ iteration, x, value, evaluations }) {
      if (!stop({ x, value, gradient: problem.gradient(x), firstGradient })) return undefined;
      counts = { iterations: iteration, evaluations, x, value };
      return 'stop';
    },
  });
  const { iterations, evaluations, x, value } = counts ?? result;
  return {
    stopped: counts !== undefined,
    iterations,
    values: evaluations.function,
    gradients: evaluations.gradient,
    x,
    value,
  };
}

/** The usual stop test, ‖g‖ ≤ tolerance. */
export const gradientBelow =
  (tolerance) =>
  ({ gradient }) =>
    norm(gradient) <= tolerance;
