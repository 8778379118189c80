/** Tells when variables are on their way to infinity. */
import type { Evaluator } from '../problem/evaluator.js';
import type { Objective } from '../problem/objective.js';
import { DIVERGED, type Outcome, UNBOUNDED } from '../run/outcome.js';
import type { Merit, NewtonStep } from './local-model.js';

/** x has left for good once it has grown by this factor; by the second one if rounding has stopped it first. */
export const FAR = 1e50;
const FAR_AND_STUCK = 1e10;
/** Here a rounding error of x is as large as the start, which may keep the steps short without ever stopping them. */
const FAR_AND_SLOW = 1e15;
/** Up to this factor it has not begun to leave. */
const NEAR = 1e5;
/** f is still falling if doubling x would add this share to its fall, by its slope or by its history. */
const STILL_FALLING = 1e-3;
const DOUBLINGS = Math.log2(FAR);
/** f is about to overflow. */
const ABYSS = -1e200;
/** A variable that has grown by this factor is suspect in a level valley. */
export const RUN_OFF = 1e3;

/** Whether the run has taken far more steps than is usual: about a quarter of the default limit. */
function isOverdue({ monitor, n }: Evaluator): boolean {
  return monitor.iterations > 500 + 50 * n;
}

/** The outcome of a run that has left for infinity. It must see every point, to know how f has fallen on the way. */
export function judgeDivergence(evaluator: Objective, isStuck: boolean): Outcome | undefined {
  const { current, startValue, typical } = evaluator;
  const { value } = current;
  if (value < ABYSS && value < FAR * -Math.abs(startValue)) return UNBOUNDED;
  const largest = current.x.maxNorm();
  const growth = largest < NEAR ? largest : largest / Math.max(typical.maxNorm(), 1);
  if (growth < NEAR) evaluator.nearValue = value;
  if (growth < FAR_AND_STUCK) return undefined;
  if (!isStuck && growth < (isOverdue(evaluator) ? FAR_AND_SLOW : FAR)) return undefined;
  // Far out in a narrow valley the gradient is mostly rounding, so the history counts too.
  const signs = [-current.gradient.dot(current.x), (evaluator.nearValue - value) / DOUBLINGS];
  const count = signs.filter((lately) => lately >= STILL_FALLING * (startValue - value)).length;
  // Until f is well below zero it may be nearing that, so both must agree.
  const isFalling = value < -Math.abs(startValue) ? count > 0 : count > 1 && growth >= FAR;
  return isFalling ? UNBOUNDED : growth >= FAR ? DIVERGED : undefined;
}

export function hasGrown({ current, typical }: Merit, i: number, factor = RUN_OFF): boolean {
  return Math.abs(current.x.values[i]) > factor * typical.values[i];
}

/**
 * The mark of a curved valley that falls ever more gently to infinity, and looks like a minimum once it is level within
 * rounding: a variable has grown hugely, or has grown and has a huge effect that others cancel. A start below 1 may be
 * small by chance, and growing up to that says nothing.
 */
export function hasRunOff(evaluator: Merit, { curvatures }: NewtonStep): boolean {
  const { current, valueScale } = evaluator;
  return current.x.values.some((x, i) => {
    const isCancelled = curvatures.values[i] * x ** 2 > RUN_OFF ** 2 * valueScale;
    return isCancelled
      ? hasGrown(evaluator, i)
      : hasGrown(evaluator, i, RUN_OFF ** 2) && Math.abs(x) > RUN_OFF ** 2 && !evaluator.isInRows?.(i);
  });
}

/** The same for a valley that leads to zero: a variable has shrunk hugely, and its effect has not. */
export function hasCollapsed(evaluator: Merit, { curvatures }: NewtonStep, margin: number): boolean {
  const { current, variables } = evaluator;
  // Beside a value that is zero within its noise, any effect would count.
  if (Math.abs(current.value) <= margin) return false;
  const least = Math.max(Math.abs(current.value) / RUN_OFF ** 2, margin);
  return current.x.values.some((x, i) => {
    const hasShrunk = RUN_OFF ** 2 * Math.abs(x) < Math.abs(variables.start[i]);
    return hasShrunk && !evaluator.isActive(current, i) && curvatures.values[i] * x ** 2 > least;
  });
}
