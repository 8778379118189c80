import type { Vector } from '../../bindings/arrays.js';
import { measureNoise } from '../problem/noise.js';
import type { Task } from '../run/task.js';
import { arbitrary } from './arbitrary.js';
import type { Merit } from './local-model.js';

/** The samples of the noise reach about this fraction of a variable's size. */
const REACH = 1e-2;

/**
 * The noise of each output around the current point.
 * @param direction - Room for the direction of the samples.
 * @param wanted - The least noise of interest, in each output.
 */
export function sampleNoise(evaluator: Merit, direction: Vector, wanted: Float64Array): Task<Float64Array> {
  const { current, probe, bounds, differences } = evaluator;
  current.x.values.forEach((x, i) => {
    const length = Math.min(evaluator.size(i), differences?.length(i, x) ?? Infinity);
    const [below, above] = bounds ? [x - bounds.lower[i], bounds.upper[i] - x] : [Infinity, Infinity];
    const move = arbitrary(i) * Math.min(length, Math.max(below, above) / REACH);
    direction.values[i] = REACH * Math.abs(move) <= (move > 0 ? above : below) ? move : -move;
  });
  function* sample(distance: number): Task<Float64Array> {
    evaluator.place(probe, distance, direction);
    return (yield* evaluator.evaluate(probe)).values;
  }
  return measureNoise(sample, wanted, 1 / direction.sizeRelativeTo(current.x, current.x));
}
