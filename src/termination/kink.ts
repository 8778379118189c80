/**
 * Differences across a kink show a huge curvature in every variable that meets it, and so a negligible Newton step,
 * though f may still fall along the crease. A kink in one variable alone hides nothing.
 */
import type { Vector } from '../../bindings/arrays.js';
import type { Evaluator } from '../problem/evaluator.js';
import type { Task } from '../run/task.js';
import { arbitrary } from './arbitrary.js';

/** The longest probe, in sizes of the variables, and the ratio between probes. The shortest is one of a central difference. */
const LONGEST = 1e-4;
const RUNG = 16;
/** A second difference falls by RUNG at a kink and by RUNG² where f is smooth. Within this factor counts as the former. */
const LEEWAY = 2;
/** Kinks are apart if their effects add up this closely. */
const ADDITIVE = 0.01;

/** Whether the current point lies on a kink that joins several variables. Overwrites `direction`. */
export function* isOnCrease(evaluator: Evaluator, direction: Vector): Task<boolean> {
  const { n, current, probe, bounds } = evaluator;
  if (n === 1) return false;
  function* bend(t: number): Task<number> {
    let sum = 0;
    for (const sign of [1, -1]) {
      evaluator.place(probe, sign * t, direction);
      yield* evaluator.evaluate(probe);
      sum += probe.value - current.value;
    }
    return sum;
  }
  // A bound would make a kink of its own.
  const moves = Array.from(current.x.values, (x, i) => {
    const room = bounds ? Math.min(x - bounds.lower[i], bounds.upper[i] - x) : Infinity;
    return room > LONGEST * evaluator.size(i) ? evaluator.size(i) * arbitrary(i) : 0;
  });
  direction.values.set(moves);
  let t = LONGEST;
  let last = yield* bend(t);
  for (let rung = 0; rung < 2; rung++) {
    const next = yield* bend((t /= RUNG));
    if (!(next > 0 && last > (RUNG / LEEWAY) * next && last < RUNG * LEEWAY * next)) return false;
    last = next;
  }

  let apart = 0;
  for (let i = 0; i < n; i++) {
    direction.fill(0);
    direction.values[i] = moves[i];
    apart += yield* bend(t);
  }
  // Along one direction a crease may add up by the luck of its signs.
  direction.values.set(moves.map((move, i) => move * (-1) ** i));
  return Math.min(last, yield* bend(t)) < (1 - ADDITIVE) * apart;
}
