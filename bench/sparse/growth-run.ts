// growth-run.ts <problem> <given> <side> <iterations>: runs once, and prints a row of growth.ts as JSON.
import { journalBearing, torsion } from '../../test/problems/index.js';
import { type SecondOrder, solve } from './solve.js';

/** A small solve first, so that compilation is not counted. */
const WARM_UP_SIDE = 50;

const [name, given, side, limit] = process.argv.slice(2);
const family = Object.entries({ torsion, journalBearing }).find(([key]) => key === name)?.[1];
if (!family) throw new RangeError(`There is no grid problem "${name}".`);

solve(family(WARM_UP_SIDE), given as SecondOrder);
const problem = family(Number(side));
const n = problem.start.length;
globalThis.gc?.();

const [bytesBefore, timeBefore] = [process.memoryUsage.rss(), performance.now()];
const { iterations } = solve(problem, given as SecondOrder, Number(limit));
const milliseconds = (performance.now() - timeBefore) / iterations;
const bytes = 1024 * process.resourceUsage().maxRSS - bytesBefore;

const figures = [n, iterations, milliseconds, (1e6 * milliseconds) / n, bytes / n];
console.log(JSON.stringify([name, given, ...figures.map((figure) => figure.toFixed(0))]));
