import type { Vector } from '../../../../bindings/arrays.js';
import { emptyReport, type StepReport } from '../../../../bindings/steps/report.js';
import type { Context, Model, Step, StepPart } from '../parts.js';

/**
 * @internal The step to the model's minimizer, cut at the boundary. It needs no product with B, which for a
 * limited-memory model costs more than all the rest of an iteration.
 */
export function shortenedNewton(): StepPart {
  return (context, model) => new ShortenedNewton(context, model);
}

class ShortenedNewton implements Step {
  private readonly report = emptyReport();
  /** B⁻¹g. */
  private readonly uphill: Vector;
  private length = NaN;
  private slope = NaN;

  constructor(
    private readonly context: Context,
    private readonly model: Model,
  ) {
    this.uphill = context.vector();
  }

  prepare(): void {
    const { uphill, context } = this;
    this.model.solve?.(context.gradient, uphill);
    this.length = uphill.norm();
    this.slope = uphill.dot(context.gradient);
  }

  solve(radius: number, step: Vector): StepReport {
    const { report, length } = this;
    const share = Math.min(radius / length, 1);
    step.setScaled(-share, this.uphill);
    report.length = share * length;
    report.predictedDecrease = share * (1 - share / 2) * this.slope;
    report.onBoundary = share < 1;
    return report;
  }
}
