/** A Jacobian on a given pattern, from one difference per group of columns. */
import type { Pattern } from '../../api/input/pattern.js';
import { eagerly, type Task, type Work } from '../../run/task.js';
import { Colouring } from '../differences/colouring.js';
import { CENTRAL_STEP, type Differences, FORWARD_STEP } from '../differences/differences.js';
import { calibrateGroups } from '../differences/grouped-calibration.js';
import { GroupedDifferences } from '../differences/grouped-differences.js';
import type { JacobianSource } from './form.js';
import { SparseJacobian } from './sparse.js';
import type { JacobianContext, Sample } from '../context.js';

export class ColouredJacobian implements JacobianSource {
  readonly jacobian: SparseJacobian;
  private readonly grouped: GroupedDifferences;
  private readonly steps: Float64Array;
  private isCalibrated = false;

  /** @param differences - Keeps the length of each variable, and says whether to be central. */
  constructor(
    evaluator: JacobianContext,
    private readonly differences: Differences,
    pattern: Pattern,
  ) {
    this.jacobian = new SparseJacobian(evaluator, pattern);
    this.grouped = new GroupedDifferences(evaluator.workspace, differences.sampler, new Colouring(pattern));
    this.steps = new Float64Array(evaluator.n);
  }

  raiseOrder(): void {
    this.isCalibrated = false;
  }

  compute(point: Sample): Work<void> {
    return eagerly(this.differentiate(point));
  }

  private *differentiate({ x, plain }: Sample): Task<void> {
    const { jacobian, grouped, differences, steps } = this;
    const { isCentral } = differences;
    jacobian.layOut();
    const { entries } = jacobian.matrix;
    differences.hasRoamed = isCentral || !this.isCalibrated;
    if (!this.isCalibrated) {
      this.setSteps(FORWARD_STEP, x.values);
      const usual = steps.slice();
      yield* calibrateGroups(grouped, x, plain, steps, entries);
      for (let j = 0; j < steps.length; j++) {
        if (steps[j] !== usual[j]) differences.setLength(j, x.values[j], steps[j] / FORWARD_STEP);
      }
      this.isCalibrated = true;
      if (!isCentral) return;
    }
    this.setSteps(isCentral ? CENTRAL_STEP : FORWARD_STEP, x.values);
    yield* grouped.differentiate(x, plain, steps, isCentral ? 2 : 1, entries);
  }

  private setSteps(fraction: number, x: Float64Array): void {
    for (let j = 0; j < x.length; j++) this.steps[j] = fraction * this.differences.length(j, x[j]);
  }
}
