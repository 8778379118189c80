/** Runs a method for equations the way that a paper does: until ‖F‖ is below its threshold. */
import { findRoot } from '../../src/index.js';

/** The evaluations are those at the start and at trial points: the papers leave out those for differences. */
export function countRootRun({ residuals, start, lower, upper, jacobian }, method, threshold, maxIterations = 1000) {
  let counts;
  findRoot(residuals, start, {
    lower,
    upper,
    jacobian: jacobian ?? forwardDifferences(residuals, lower, upper),
    method,
    maxIterations,
    // The library's own test of convergence must not end the run, or add to its counts, before the paper's does.
    tolerance: 0,
    onIteration({ iteration, value, evaluations }) {
      if (value > threshold) return undefined;
      counts = [iteration, evaluations.function];
      return 'stop';
    },
  });
  return counts;
}

export const formatCounts = (counts) => counts?.join('/') ?? 'failed';

/** The difference Jacobian of Bellavia, Macconi and Morini, with the sign of its backward difference corrected. */
function forwardDifferences(residuals, lower = -Infinity, upper = Infinity) {
  return (x) => {
    const mean = x.reduce((sum, entry) => sum + Math.abs(entry), 0) / x.length;
    const centre = residuals(x);
    const columns = Array.from(x, (entry, j) => {
      let h = Math.sqrt(Number.EPSILON) * (Math.sign(entry) * Math.max(Math.abs(entry), mean) || 1);
      if (entry + h < (lower[j] ?? lower) || entry + h > (upper[j] ?? upper)) h = -h;
      const moved = x.slice();
      moved[j] += h;
      return residuals(moved).map((value, i) => (value - centre[i]) / h);
    });
    return centre.map((_, i) => columns.map((column) => column[i]));
  };
}
