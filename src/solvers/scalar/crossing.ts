/** Tells a root from a pole or a jump, once a sign change lies between neighbouring numbers. */
import type { Outcome } from '../../run/outcome.js';
import type { Task } from '../../run/task.js';
import type { Sample, Search } from './search.js';

export const ZERO_FOUND: Outcome = {
  status: 'converged',
  message: 'The function vanishes at the returned point, to the tolerance or to its own precision.',
};

/** f is looked at this many gaps away, or this fraction of the scale of x if that is more, to get clear of rounding. */
const REACH = { gaps: 256, share: 1e-8 };
/** Over 256 gaps, |x|ᵖ grows by this factor from p = 0.04 on. Beside a jump f does not grow, and beside a pole it falls. */
const LEAST_GROWTH = 1.25;
/** A step up to this fraction of f at the ends may be rounding: some 16 units of single precision. */
const LARGEST_ROUNDING = 1e-6;
/** Steps of rounding or noise that lie side by side differ by less than this factor. */
const STEP_VARIETY = 64;

export function* judgeCrossing(search: Search, near: Sample, far: Sample, ends: readonly Sample[]): Task<Outcome> {
  const rise = Math.abs(far.value - near.value);
  const gap = far.x - near.x;
  const size = Math.max(...ends.map(({ value }) => Math.abs(value)).filter(Number.isFinite));
  const isRoot =
    (yield* growsOutward(search, near, far)) ||
    (rise <= LARGEST_ROUNDING * size &&
      (yield* isRough(search, near, -gap, rise)) &&
      (yield* isRough(search, far, gap, rise)));
  if (isRoot) {
    search.best = near;
    return ZERO_FOUND;
  }
  const message = `f leaps from ${near.value} to ${far.value} at ${near.x}, which is a pole or a jump and no root. Try an interval without this point.`;
  return { status: 'stalled', message };
}

/** Whether |f| grows away from a narrow bracket, as it does around a root. */
export function* growsOutward(search: Search, near: Sample, far: Sample): Task<boolean> {
  const gap = far.x - near.x;
  const reach = Math.sign(gap) * Math.max(REACH.gaps * Math.abs(gap), REACH.share * search.scaleAt(near.x));
  const before = yield* search.evaluate(near.x - reach);
  const after = yield* search.evaluate(far.x + reach);
  // A NaN outside the bracket counts as no growth.
  const outer = Math.abs(before.value || near.value) + Math.abs(after.value || far.value);
  return outer > LEAST_GROWTH * Math.abs(far.value - near.value);
}

/** Whether the first change of f beyond a point is like the step across 0, as it is with rounding or noise. */
function* isRough(search: Search, from: Sample, gap: number, rise: number): Task<boolean> {
  for (let offset = gap; ; offset *= 4) {
    const { x, value } = yield* search.evaluate(from.x + offset);
    const change = Math.abs(value - from.value);
    if (change !== 0) return change > rise / STEP_VARIETY && change < rise * STEP_VARIETY;
    if (x === search.lower || x === search.upper) return false;
  }
}
