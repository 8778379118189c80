import type { StepReport } from '../../../../bindings/steps/report.js';
import { optional, perform, type Task } from '../../../run/task.js';
import type { Step } from '../parts.js';
import type { GaussNewtonModel } from './gauss-newton.js';
import { newtonStep } from './newton-step.js';

/** Newton's step by a factorization where it fits in the region, and else the given step. */
export function newtonFirst(model: GaussNewtonModel, otherwise: Step): Step {
  const findNewton = newtonStep(model);
  const newton = model.evaluator.workspace.vector(model.evaluator.n);
  let report: StepReport;
  return {
    *prepare(): Task<void> {
      report = { ...(yield* findNewton(newton)) };
      yield* optional(otherwise.prepare?.());
    },
    *solve(radius, step): Task<StepReport> {
      if (!(report.length <= radius && report.predictedDecrease > 0))
        return yield* perform(otherwise.solve(radius, step));
      step.copyFrom(newton);
      return report;
    },
  };
}
