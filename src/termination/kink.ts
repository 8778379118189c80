/**
 * Differences across a kink show a huge curvature in every variable that meets it, and so a negligible Newton step,
 * though f may still fall along the crease. A kink in one variable alone hides nothing.
 */
import type { Vector } from '../../bindings/arrays.js';
import type { Task } from '../run/task.js';
import { arbitrary } from './arbitrary.js';
import type { Merit } from './local-model.js';

/** The longest probe, in sizes of the variables, and the ratio between probes. The shortest is one of a central difference. */
const LONGEST = 1e-4;
const RUNG = 16;
/** A second difference falls by RUNG at a kink and by RUNG² where f is smooth. Within this factor counts as the former. */
const LEEWAY = 2;
/** Kinks are apart if their effects add up this closely. */
const ADDITIVE = 0.01;

/** Whether the current point lies on a kink that joins several variables. Overwrites `direction`. */
export function* isOnCrease(evaluator: Merit, direction: Vector): Task<boolean> {
  const { n } = evaluator;
  if (n === 1) return false;
  const along = (t: number): Task<number> => secondDifference(evaluator, direction, t);
  const moves = aimWithinBounds(evaluator, (i) => evaluator.size(i), LONGEST);
  direction.values.set(moves);
  let t = LONGEST;
  let last = yield* along(t);
  for (let rung = 0; rung < 2; rung++) {
    const next = yield* along((t /= RUNG));
    if (!(next > 0 && last > (RUNG / LEEWAY) * next && last < RUNG * LEEWAY * next)) return false;
    last = next;
  }

  let apart = 0;
  for (let i = 0; i < n; i++) {
    direction.fill(0);
    direction.values[i] = moves[i];
    apart += yield* along(t);
  }
  // Along one direction a crease may add up by the luck of its signs.
  direction.values.set(moves.map((move, i) => move * (-1) ** i));
  return Math.min(last, yield* along(t)) < (1 - ADDITIVE) * apart;
}

/**
 * Whether f jumps by more than `margin` close to the current point. Differences that span a jump also show a huge
 * curvature, but their second difference does not fall with the distance. Overwrites `direction`.
 */
export function* isBesideJump(evaluator: Merit, direction: Vector, margin: number): Task<boolean> {
  const { current, differences } = evaluator;
  const size = (i: number): number => evaluator.size(i);
  const length = (i: number): number => Math.min(differences?.length(i, current.x.values[i]) ?? 0, size(i));
  const [short, long] = [LEEWAY ** 2 * LONGEST, RUNG * LEEWAY ** 2 * LONGEST];
  direction.values.set(aimWithinBounds(evaluator, length, long));
  const near = Math.abs(yield* secondDifference(evaluator, direction, short));
  const isVisible = near > margin && near < Infinity;
  if (isVisible && Math.abs(yield* secondDifference(evaluator, direction, long)) < LEEWAY * near) return true;

  // Calibration may have shortened the first differences until they miss a jump that the second ones span. From this far
  // a narrow peak looks the same, but it does not leave f straight on one side.
  if (!current.x.values.some((_, i) => RUNG * length(i) < size(i))) return false;
  direction.values.set(aimWithinBounds(evaluator, size, long));
  const [nearRises, farRises] = [yield* rises(evaluator, direction, short), yield* rises(evaluator, direction, long)];
  const grows = (side: number, factor: number): boolean =>
    Math.abs(Math.log(farRises[side] / nearRises[side] / factor)) < Math.log(LEEWAY) / 2;
  return [0, 1].some((side) => nearRises[side] > margin && grows(side, 1) && grows(1 - side, RUNG));
}

/** The rise of f at a multiple of the direction, ahead and behind. */
function* rises(evaluator: Merit, direction: Vector, t: number): Task<number[]> {
  const { current, probe } = evaluator;
  const found: number[] = [];
  for (const sign of [1, -1]) {
    evaluator.place(probe, sign * t, direction);
    yield* evaluator.evaluate(probe);
    found.push(probe.value - current.value);
  }
  return found;
}

function* secondDifference(evaluator: Merit, direction: Vector, t: number): Task<number> {
  const [ahead, behind] = yield* rises(evaluator, direction, t);
  return ahead + behind;
}

/** An arbitrary direction in the variables that have room for this multiple of it. A bound would make a kink of its own. */
function aimWithinBounds({ current, bounds }: Merit, length: (i: number) => number, reach: number): Float64Array {
  return current.x.values.map((x, i) => {
    const room = bounds ? Math.min(x - bounds.lower[i], bounds.upper[i] - x) : Infinity;
    return room > reach * length(i) ? length(i) * arbitrary(i) : 0;
  });
}
