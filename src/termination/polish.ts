/**
 * With large residuals, Gauss-Newton steps zigzag, and each gains less than rounding long before all together do.
 * Conjugate gradients finish such a run. The slope of each line comes from the gradient and its curvature from a
 * distant sample, so they go on where nearby values no longer differ.
 */
import type { Vector } from '../../bindings/arrays.js';
import type { Residuals } from '../problem/residuals.js';
import type { Task } from '../run/task.js';
import { NOISE_MARGIN } from './noise.js';

/** The sample lies where the variables, each alone, would change the residuals by this share: far above rounding. */
const SAMPLE = 1e-5;
/** It lies within this fraction of the variables too, since a column of J may all but vanish. */
const FARTHEST = 1e-4;
/** With this cosine between r and the columns of J, what is left to gain is far below one rounding error. */
const SQUARE = 1e-9;
/** n steps would do in exact arithmetic. Each costs a Jacobian, so there is a limit. */
const MOST_STEPS = 10;

/** Moves the current point. False if the Jacobian was lost at a point where it is not finite. */
export function* polish(evaluator: Residuals, direction: Vector, scratch: Vector): Task<boolean> {
  const { probe, columnNorms, typical, n } = evaluator;
  direction.fill(0);
  for (let k = 0, last = Infinity; k < Math.min(n + 1, MOST_STEPS); k++) {
    const { current, trial } = evaluator;
    const residualNorm = current.outputs.norm();
    current.gradient.values.forEach((slope, j) => {
      const norm = columnNorms.values[j];
      scratch.values[j] = norm > 0 && !evaluator.isActive(current, j) ? slope / norm / norm : 0;
    });
    const size = scratch.dot(current.gradient);
    if (!(size > (SQUARE * residualNorm) ** 2)) break;
    direction.setCombination(-1, scratch, size / last, direction);
    last = size;

    scratch.setProducts(direction, columnNorms);
    const reach = Math.min(
      (SAMPLE * residualNorm) / scratch.norm(),
      FARTHEST / direction.sizeRelativeTo(current.x, typical),
    );
    const fall = -reach * direction.dot(current.gradient);
    if (!(fall > 0 && fall < Infinity)) break;
    evaluator.place(probe, reach, direction);
    yield* evaluator.evaluate(probe);
    const share = fall / (2 * (probe.value - current.value + fall));
    if (!(share > 0 && share < 1 / FARTHEST)) break;
    evaluator.place(trial, share * reach, direction);
    yield* evaluator.evaluate(trial);
    if (!(trial.value <= current.value + NOISE_MARGIN * evaluator.noise(current))) break;
    if (!(yield* evaluator.differentiate(trial))) return false;
    evaluator.acceptTrial();
  }
  return true;
}
