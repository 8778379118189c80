// Shows how the time and the memory of a fit grow. It has a process of its own, so that the peak of memory is its own.
import { curveFit } from 'dogleg';
import { formatTable } from '../../scripts/table.js';
import { MODEL, NAMED_START, noisyPoints } from '../fit-problem.js';

const GROWTH = [1e5, 1e6, 1e7];
const GROWTH_HEADER = ['Points', 'Status', 'Iterations', 'ms', 'ns per point', 'Peak MB of the process'];

// One fit warms the code.
grow(GROWTH[0]);
console.log(`\n${formatTable([GROWTH_HEADER, ...GROWTH.map(grow)])}`);

function grow(points: number): string[] {
  const data = noisyPoints(points);
  const begin = performance.now();
  const { success, status, iterations } = curveFit(MODEL, data, NAMED_START);
  const milliseconds = performance.now() - begin;
  if (!success) process.exitCode = 1;
  const figures = [iterations, milliseconds, (1e6 * milliseconds) / points, process.resourceUsage().maxRSS / 1000];
  return [points.toLocaleString('en'), status, ...figures.map((figure) => figure.toFixed(0))];
}
