/** Residuals such as tanh x − 1 vanish only at infinity, but in floating point long before. */
import type { Residuals } from '../problem/residuals.js';
import { clampTo } from '../api/input/bounds.js';
import type { Task } from '../run/task.js';
import { hasGrown } from './divergence.js';

/** A variable has faded if moving it by its own size changes the residuals by less than this fraction of their start. */
const FADED = 1e-6;
/** A hinge such as max(0, 1 − x) is zero further out too, but far from zero at this fraction of the variable. */
const INWARD = 0.9;
const MOST_SINGLE = 10;

/** Whether the residuals vanish because some variables have run out along a tail, on which they might go on for ever. */
export function* isOnTail(evaluator: Residuals): Task<boolean> {
  const { current, probe, columnNorms, typical, bounds, startValue } = evaluator;
  const faint = FADED ** 2 * startValue;
  if (current.value > faint) return false;
  const faded: number[] = [];
  const far: number[] = [];
  for (let j = 0; j < evaluator.n; j++) {
    const x = current.x.values[j];
    if (!hasGrown(evaluator, j, 1) || (bounds && Number.isFinite((x > 0 ? bounds.upper : bounds.lower)[j]))) continue;
    if ((columnNorms.values[j] * x) ** 2 <= faint) faded.push(j);
    if (hasGrown(evaluator, j)) far.push(j);
  }
  if (faded.length === 0 && far.length < 2) return false;

  function* valueWith(group: number[], factor: (j: number) => number): Task<number> {
    probe.x.copyFrom(current.x);
    for (const j of group) probe.x.values[j] = clampTo(bounds, j, factor(j) * current.x.values[j]);
    yield* evaluator.evaluate(probe);
    return probe.value;
  }
  const singles = faded.slice(0, MOST_SINGLE).map((j) => [j]);
  for (const group of [...singles, ...[faded, far].filter(({ length }) => length > 1)]) {
    if ((yield* valueWith(group, () => 2)) > current.value) continue;
    if ((yield* valueWith(group, () => INWARD)) > faint) continue;
    // A variable that has no effect anywhere is free to be large.
    if ((yield* valueWith(group, (j) => typical.values[j] / evaluator.size(j))) > faint) return true;
  }
  return false;
}
