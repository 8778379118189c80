/** Tells a pole of f, such as that of log x at 0, from a minimum. Differences that span it see a deep, narrow bowl. */
import type { Vector } from '../../bindings/arrays.js';
import type { Task } from '../run/task.js';
import { arbitrary } from './arbitrary.js';
import type { Merit } from './local-model.js';

/** The first probe, as a fraction of x. The last is still within a central difference. */
const NEAREST = 1e-11;
/** The ratio between the distances of the probes, and their number. */
const [RATIO, RUNGS] = [32, 4];
/** A variable that has shrunk to this fraction of its size is on its way to zero, and is probed by multiples of itself. */
const VANISHED = 1e-12;
/** The first probe must undo this fraction of the fall in f. */
const LEAST_RISE = 1e-3;
/** From rung to rung a logarithm rises alike, and a pole less and less. |x|ᵖ gains more than this from p = 0.03 on. */
const MOST_GROWTH = 1.1;
/** This fraction of the first probe is a few rounding errors of x. */
const FLOOR = (8 * Number.EPSILON) / NEAREST;

/**
 * The one test for a pole, along any ray. Towards a minimum, even a cusp, f falls less with each factor by which the
 * distance shrinks. Towards a logarithm it falls as much, and towards a pole more.
 * @param heightAt - The height of f at a multiple of the first distance, or nothing beyond the end of the ray.
 * @param least - The least height at the first distance. How near the pole the point is, and so the first rise, is chance.
 */
export function* isPoleAlong(heightAt: (multiple: number) => Task<number | undefined>, least: number): Task<boolean> {
  let height = yield* heightAt(1);
  if (height === undefined || !(height > least && height < Infinity)) return false;
  for (let rung = 1, most = Number.MAX_VALUE; rung < RUNGS; rung++) {
    const next = yield* heightAt(RATIO ** rung);
    if (next === undefined) return rung > 2;
    if (!(next > height && next - height < most)) return false;
    most = MOST_GROWTH * (next - height);
    height = next;
  }
  return true;
}

/** Whether f falls to the current point as it does to −∞. Overwrites `direction`. */
export function* isAtPole(evaluator: Merit, direction: Vector): Task<boolean> {
  const { current, probe, variables } = evaluator;
  function* riseAt(multiple: number): Task<number> {
    evaluator.place(probe, multiple, direction);
    yield* evaluator.evaluate(probe);
    return probe.value - current.value;
  }
  for (const sign of [1, -1]) {
    current.x.values.forEach((x, i) => {
      const share =
        Math.abs(x) < VANISHED * (Math.abs(variables.start[i]) || 1) ? RATIO : sign * NEAREST * arbitrary(i);
      direction.values[i] = evaluator.isActive(current, i) ? 0 : share * x;
    });
    if (yield* isPoleAlong(riseAt, LEAST_RISE * evaluator.valueScale))
      return !(yield* hasRoundFloor(evaluator, direction));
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
