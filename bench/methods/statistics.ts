import type { Evaluations } from '../../src/api/types/common.js';
import { sum } from '../../test/problems/problem.js';
import type { Run } from './judge.js';

export const totalOf = (calls: Evaluations): number => calls.function + calls.gradient + calls.hessian;

export const solvedOf = (runs: Run[]): Run[] => runs.filter(({ toAccuracy }) => toAccuracy);

/** Of counts. A zero among others counts as one, since it would wipe them out. */
export function geometricMean(counts: number[]): number {
  if (counts.every((count) => count === 0)) return 0;
  return Math.exp(sum(counts.map((count) => Math.log(Math.max(count, 1)))) / counts.length);
}

export interface Means extends Evaluations {
  /** Of the sum of the three. */
  total: number;
  /** Of all calls up to the solver's own stop. */
  toStop: number;
}

/** The geometric means of the calls up to the accuracy, over those runs that reached it. */
export function meansOf(runs: Run[]): Means {
  const calls = runs.flatMap(({ toAccuracy }) => toAccuracy ?? []);
  const meanOf = (kind: 'function' | 'gradient' | 'hessian'): number =>
    geometricMean(calls.map((counts) => counts[kind]));
  return {
    function: meanOf('function'),
    gradient: meanOf('gradient'),
    hessian: meanOf('hessian'),
    total: geometricMean(calls.map(totalOf)),
    toStop: geometricMean(solvedOf(runs).map(({ toStop }) => totalOf(toStop))),
  };
}

/** Two solvers' means over the problems that both solve, and whether the first solves as many within the ratio. */
export function compare(
  own: Run[],
  peer: Run[],
  ratio = 1,
): { shared: number; own: Means; peer: Means; isMet: boolean } {
  const isShared = (_: Run, i: number): boolean => Boolean(own[i].toAccuracy && peer[i].toAccuracy);
  const means = { own: meansOf(own.filter(isShared)), peer: meansOf(peer.filter(isShared)) };
  const isMet = solvedOf(own).length >= solvedOf(peer).length && means.own.total <= ratio * means.peer.total;
  return { shared: own.filter(isShared).length, ...means, isMet };
}

/** For each solver, its calls over the fewest of any solver, on the problems that it solves, in rising order. */
export function performanceRatios(solvers: Run[][]): number[][] {
  const costs = solvers.map((runs) => runs.map(({ toAccuracy }) => (toAccuracy ? totalOf(toAccuracy) : Infinity)));
  const ratios = costs.map((row) => row.map((cost, i) => cost / Math.min(...costs.map((other) => other[i]))));
  return ratios.map((row) => row.filter(Number.isFinite).sort((a, b) => a - b));
}
