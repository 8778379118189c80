import { minimize } from '../../../src/index.js';
import { mghProblems, objectiveOf, reachesKnownMinimum } from '../../problems/index.js';

/** The result of a method that is given the problem's gradient and Hessian, with the points that it passed. */
export function runNewton({ value, start, gradient, hessian }, method, options) {
  const points = [];
  const onIteration = ({ x }) => void points.push(Array.from(x));
  return { ...minimize(value, start, { gradient, hessian, method, onIteration, ...options }), points };
}

/** The names of the Moré-Garbow-Hillstrom problems that a method solves, and of those where it only claims to. */
export function surveyMgh(method) {
  const claimed = mghProblems
    .map((problem) => ({ ...problem, result: runNewton(objectiveOf(problem), method, { maxIterations: 1000 }) }))
    .filter(({ result }) => result.success);
  const namesWhere = (isRight) =>
    claimed.filter((run) => reachesKnownMinimum(run, run.result.value) === isRight).map(({ name }) => name);
  return { solved: namesWhere(true), mistaken: namesWhere(false) };
}
