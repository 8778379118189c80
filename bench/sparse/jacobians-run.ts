// jacobians-run.ts <problem> <n>: solves from the pattern alone, and prints the `Run` of jacobians.ts as JSON.
import { findRoot, leastSquares } from '../../src/index.js';
import * as problems from '../../test/problems/sparse-residuals.js';

/** A small solve first, so that compilation is not counted. */
const WARM_UP_SIZE = 5000;
const RUNS = 3;

const { tridiagonalSystem, boundaryValueSystem, smoothingFit } = problems;
const [name, size] = process.argv.slice(2);
const family = Object.entries({ tridiagonalSystem, boundaryValueSystem, smoothingFit }).find(
  ([key]) => key === name,
)?.[1];
if (!family) throw new RangeError(`There is no sparse problem "${name}".`);

function solve({ residuals, start, pattern }: problems.SparseResiduals) {
  const begin = performance.now();
  const options = { jacobianPattern: pattern };
  const result =
    pattern.rows === pattern.columns ? findRoot(residuals, start, options) : leastSquares(residuals, start, options);
  return { result, milliseconds: performance.now() - begin };
}

solve(family(WARM_UP_SIZE));
const problem = family(Number(size));
globalThis.gc?.();
const bytesBefore = process.memoryUsage.rss();
const { result, milliseconds } = solve(problem);
const bytes = 1024 * process.resourceUsage().maxRSS - bytesBefore;
const times = [milliseconds, ...Array.from({ length: RUNS - 1 }, () => solve(problem).milliseconds)];

console.log(
  JSON.stringify({
    status: result.status,
    calls: result.evaluations.function,
    norm: Math.sqrt(result.residuals.reduce((sum, r) => sum + r * r, 0)),
    milliseconds: times.sort((a, b) => a - b)[RUNS >> 1],
    bytesPerNonzero: bytes / problem.pattern.columnIndices.length,
  }),
);
