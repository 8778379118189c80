import type { Vector } from '../../../../bindings/arrays.js';
import type { StepReport } from '../../../../bindings/steps/report.js';
import { perform, type Task } from '../../../run/task.js';
import type { GaussNewtonModel } from './gauss-newton.js';
import { NewtonDoglegStep } from './newton-dogleg.js';

/**
 * Reserves what solves Js = −F at the current point: LU for a dense square system, which ignores the bounds. Any other,
 * and a singular one, gets the shortest least-squares step within the bounds.
 */
export function newtonStep(model: GaussNewtonModel): (out: Vector) => Task<StepReport> {
  const { form, m, n } = model.evaluator;
  const square = form === 'dense' && m === n ? new NewtonDoglegStep(model) : undefined;
  return function* (out) {
    square?.prepare();
    return yield* perform(square ? square.solve(Infinity, out) : model.minimize(Infinity, out));
  };
}
