/** Tells a pole of f, such as that of log x at 0, from a minimum. Differences that span it see a deep, narrow bowl. */
import type { Vector } from '../../bindings/arrays.js';
import type { Task } from '../run/task.js';
import { arbitrary } from './arbitrary.js';
import type { Merit } from './local-model.js';

/** The first probe, as a fraction of x, and the ratio between probes. The last is still within a central difference. */
const [NEAREST, RATIO, RUNGS] = [1e-11, 30, 4];
/** A variable that has shrunk to this fraction of its size is on its way to zero, and is probed by multiples of itself. */
const VANISHED = 1e-12;
/** The first probe must undo this fraction of the fall in f. */
const LEAST_RISE = 1e-3;
/** From rung to rung a logarithm rises alike and a pole less and less. A square root rises √RATIO times as much. */
const MOST_GROWTH = 1.2;
/** This fraction of the first probe is a few rounding errors of x. */
const FLOOR = (8 * Number.EPSILON) / NEAREST;

/** Whether f falls to the current point as it does to −∞. Overwrites `direction`. */
export function* isAtPole(evaluator: Merit, direction: Vector): Task<boolean> {
  const { current, probe, variables } = evaluator;
  for (const sign of [1, -1]) {
    current.x.values.forEach((x, i) => {
      const share =
        Math.abs(x) < VANISHED * (Math.abs(variables.start[i]) || 1) ? RATIO : sign * NEAREST * arbitrary(i);
      direction.values[i] = evaluator.isActive(current, i) ? 0 : share * x;
    });
    let [rung, height, most] = [0, current.value, Number.MAX_VALUE];
    for (; rung < RUNGS; rung++) {
      evaluator.place(probe, RATIO ** rung, direction);
      yield* evaluator.evaluate(probe);
      const rise = probe.value - height;
      if (!(rise > (rung ? 0 : LEAST_RISE * evaluator.valueScale) && rise < most)) break;
      height = probe.value;
      // How near the pole the point is, and so the first rise, is chance.
      if (rung) most = MOST_GROWTH * rise;
    }
    if (rung === RUNGS) return !(yield* hasRoundFloor(evaluator, direction));
  }
  return false;
}

/** From the distance of the probes, log(1 + (t − T)²) at a timestamp T looks like a pole too. */
function* hasRoundFloor(evaluator: Merit, direction: Vector): Task<boolean> {
  const { current, probe } = evaluator;
  for (const sign of [1, -1]) {
    evaluator.place(probe, sign * FLOOR, direction);
    yield* evaluator.evaluate(probe);
    const rise = probe.value - current.value;
    if (!(rise > 0 && rise < LEAST_RISE * evaluator.valueScale)) return false;
  }
  return true;
}
