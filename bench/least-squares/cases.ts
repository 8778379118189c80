// The problems, and the test of a point that a solver returns.
import { correctDigits, readNistDatasets } from '../../test/conformance/nist-reader.js';
import { largeResidualProblems } from '../../test/problems/chained.js';
import { mghProblems, objectiveOf, type Problem } from '../../test/problems/index.js';
import { type Point, sum } from '../../test/problems/problem.js';
import { GRADIENT_LIMIT, relativeGradient } from '../methods/judge.js';

export interface Case extends Pick<Problem, 'name' | 'start' | 'residuals'>, Partial<Pick<Problem, 'jacobian'>> {
  readonly isSolution: (x: Point) => boolean;
}

const NIST_DIGITS = 6;

function judgedByGradient(problem: Omit<Required<Case>, 'isSolution'>): Case {
  const objective = objectiveOf({ minima: [], secondDerivatives: () => [], ...problem });
  return { ...problem, isSolution: (x) => relativeGradient(objective, x) <= GRADIENT_LIMIT };
}

/** From 1, 10 and 100 times the standard start, where the sum of squares is finite there. */
export const mghCases = [1, 10, 100]
  .flatMap((factor) =>
    mghProblems.map((problem) => {
      const isZero = factor > 1 && problem.start.every((x) => x === 0);
      const start = problem.start.map((x) => (isZero ? factor : factor * x));
      return judgedByGradient({ ...problem, name: `${problem.name}, ${factor}·x0`, start });
    }),
  )
  .filter(({ residuals, start }) => Number.isFinite(sum(residuals(start).map((r) => r * r))));

export const largeResidualCases = largeResidualProblems.map(judgedByGradient);

export function nistCases(dataFolder: string): Case[] {
  return readNistDatasets(dataFolder).flatMap(({ name, model, data: { x, y }, starts, certified }) => {
    const predictors = y.map((_, i) => (Array.isArray(x) ? x[i] : { x1: x.x1[i], x2: x.x2[i] }));
    const predict = model as (predictor: unknown, parameters: Point) => number;
    return starts.map((start, k) => ({
      name: `${name}, start ${k + 1}`,
      start,
      residuals: (b: Point) => y.map((value, i) => value - predict(predictors[i], b)),
      isSolution: (b: Point) => correctDigits(b, certified.parameters) >= NIST_DIGITS,
    }));
  });
}
