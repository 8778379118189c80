// Problems with bounds and a gradient.
import type { Minimization, Objective } from './assemble.js';
import * as grids from './grids.js';
import { boundsOnly } from './hock-schittkowski/bounds-only.js';
import { hockSchittkowski } from './hock-schittkowski/index.js';
import { rangeOf } from './hock-schittkowski/judge.js';
import { mghProblems, scalableMinimizations } from './index.js';
import { objectiveOf, type Point, tabulate } from './problem.js';
import { cvxbqp, type SparseHessian, type SparseMinimization } from './sparse.js';

export interface BoundedProblem extends Pick<Minimization, 'name' | 'value' | 'gradient'> {
  /** Within the bounds. */
  readonly start: number[];
  readonly lower: number[];
  readonly upper: number[];
  /** Published minimum values, which a box may put out of reach. The Hessian then serves to confirm a minimum. */
  readonly minima: number[];
  readonly hessian?: Objective['hessian'];
}

/**
 * The one rule for all boxes, which looks only at the start. Of every three variables, the first stays within a
 * quarter of max(1, |x₀|) of its start, the second keeps its sign, with 0 as positive, and the third is free.
 */
function boxed({ name, start, minima, value, gradient, hessian }: Minimization): BoundedProblem {
  const ranges = start.map((x, j) => {
    const reach = Math.max(1, Math.abs(x)) / 4;
    return [[x - reach, x + reach], x < 0 ? [-Infinity, 0] : [0, Infinity], [-Infinity, Infinity]][j % 3];
  });
  const [lower, upper] = [0, 1].map((end) => ranges.map((range) => range[end]));
  return { name: `${name}, boxed`, start, lower, upper, value, gradient, hessian, minima };
}

function denseOf({ rows, rowPointers, columnIndices, values }: SparseHessian): number[][] {
  return tabulate(rows, (i) => {
    const row = new Array<number>(rows).fill(0);
    for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) row[columnIndices[k]] = values[k];
    return row;
  });
}

function fromSparse({ name, value, gradient, hessian, ...box }: SparseMinimization): BoundedProblem {
  const [start, lower, upper] = [box.start, box.lower, box.upper].map((entries) => Array.from(entries));
  return { name, start, lower, upper, value, gradient, hessian: (x) => denseOf(hessian(x)), minima: [] };
}

const fromTheBook = hockSchittkowski.flatMap(({ name, start, value, minima, ...limits }): BoundedProblem[] => {
  const gradient = boundsOnly[Number(name.slice(2))]?.gradient;
  const { lower, upper } = rangeOf(limits, start.length);
  const clipped = start.map((x, j) => Math.min(Math.max(x, lower[j]), upper[j]));
  if (!gradient) return [];
  const objective = { value: (x: Point) => value(Array.from(x)), gradient: (x: Point) => gradient(Array.from(x)) };
  return [{ name, start: clipped, lower, upper, minima, ...objective }];
});

export const boundedProblems: BoundedProblem[] = [
  ...fromTheBook,
  ...mghProblems.map(objectiveOf).map(boxed),
  ...scalableMinimizations(100).map(boxed),
  ...scalableMinimizations(1000)
    .filter((_, i) => i % 4 === 0)
    .map(boxed),
  ...[
    grids.torsion(10),
    grids.torsion(30),
    grids.torsion(20, 20, 10, 'zero'),
    grids.journalBearing(10),
    grids.journalBearing(30),
    grids.journalBearing(20, 20, 0.5),
    grids.combustion(20),
    grids.minimalSurface(20),
    grids.cuteObstacle('AE', 20),
    grids.cuteObstacle('BM', 20),
    cvxbqp(100),
    cvxbqp(100, 0.5),
  ].map(fromSparse),
];
