import type { Task } from '../run/task.js';

const RATIO = 8;
/** RATIO to the powers from 1 to 4, with some leeway. */
const [LEAST_GROWTH, MOST_GROWTH] = [6, 5000];

/**
 * Whether f rises like a power from the rim of a level stretch, as max(0, x)² does, so that the stretch is a set of
 * true minima. A tail rises by the same factor with each equal step. The rim lies between `near` and `far`.
 */
export function* isHinge(near: number, far: number, riseAt: (distance: number) => Task<number>): Task<boolean> {
  for (let rung = 1, last = NaN; rung <= 3; rung++) {
    const rise = yield* riseAt(near + (far - near) * RATIO ** rung);
    if (rung > 1 && !(rise > LEAST_GROWTH * last && rise < MOST_GROWTH * last)) return false;
    last = rise;
  }
  return true;
}
