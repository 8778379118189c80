// large-run.ts <method or "default"> <problem> <n> <time limit>: solves once, and prints a row of large.ts as JSON.
import { minimize } from '../../src/index.js';
import { edensch, srosenbr } from '../../test/problems/index.js';
import { minimizeMethods } from './dogleg.js';

const [solver, problem, size, timeLimit] = process.argv.slice(2);
const family = Object.entries({ srosenbr, edensch }).find(([name]) => name === problem)?.[1];
if (!family) throw new RangeError(`There is no large problem "${problem}".`);

const { start, value, fillGradient } = family(Number(size));
const options = { gradient: fillGradient, method: minimizeMethods.get(solver), timeLimit: Number(timeLimit) };

const bytesBefore = process.memoryUsage.rss();
const timeBefore = performance.now();
const result = minimize(value, start, options);
const seconds = (performance.now() - timeBefore) / 1000;
const bytes = 1024 * process.resourceUsage().maxRSS - bytesBefore;

const row = [
  ...[options.method ? solver : `Dogleg default (${result.method})`, problem.toUpperCase(), result.status],
  ...[result.iterations, result.evaluations.function, result.evaluations.gradient],
  ...[result.value.toExponential(6), result.optimality.toExponential(1)],
  ...[seconds.toFixed(1), (bytes / start.length).toFixed(0)],
];
console.log(JSON.stringify(row.map(String)));
