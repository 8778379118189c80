import type { Vector } from '../../../../bindings/arrays.js';
import { emptyReport, type StepReport } from '../../../../bindings/steps/report.js';
import { refuseParameters } from '../../../api/input/parameters.js';
import { optional, type Task } from '../../../run/task.js';
import type { Model, StepPart } from '../parts.js';
import type { ScalarModel } from '../models/barzilai-borwein.js';

/**
 * The minimum of the model along −g within the region. For a multiple of the identity it solves the subproblem exactly
 * and needs no product; any other model is asked for one per trial.
 */
export function cauchyStep(...none: []): StepPart<Model & Partial<ScalarModel>> {
  refuseParameters('cauchyStep', none);
  return (context, model) => {
    const { gradient } = context;
    const product = model.scalarCurvature === undefined ? context.vector() : undefined;
    const report = emptyReport();

    function descend(curvature: number, steepness: number, radius: number, step: Vector): StepReport {
      const toMinimum = curvature > 0 ? steepness / curvature : Infinity;
      const length = steepness > 0 ? Math.min(toMinimum, radius) : 0;
      step.setScaled(length > 0 ? -length / steepness : 0, gradient);
      report.length = length;
      report.predictedDecrease = length * (steepness - (length * curvature) / 2);
      report.onBoundary = length === radius;
      report.negativeCurvature = curvature < 0;
      return report;
    }

    function* measure(product: Vector, steepness: number, radius: number, step: Vector): Task<StepReport> {
      step.setScaled(1 / steepness, gradient);
      yield* optional(model.multiply(step, product));
      const curvature = step.dot(product);
      // Without a usable product the model is taken as linear.
      return descend(Number.isFinite(curvature) ? curvature : 0, steepness, radius, step);
    }

    return {
      solve(radius, step) {
        const steepness = gradient.norm();
        if (product && steepness > 0) return measure(product, steepness, radius, step);
        return descend(model.scalarCurvature ?? 0, steepness, radius, step);
      },
    };
  };
}
