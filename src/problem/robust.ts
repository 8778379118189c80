/** A robust loss as a wrapper: its outputs are the transformed residuals, and its Jacobian follows by the chain rule. */
import type { Vector } from '../../bindings/arrays.js';
import type { Workspace } from '../../bindings/workspace.js';
import type { JacobianContext, Sample } from '../derivatives/context.js';
import type { Derivatives, JacobianSource } from '../derivatives/jacobian/form.js';
import { after } from '../run/stages.js';
import type { Work } from '../run/task.js';
import type { Loss } from './loss.js';
import type { VectorProblem } from './problem.js';
import { Wrapper } from './wrapper.js';

/** Gives the problem itself if there is no loss. */
export function withLoss(workspace: Workspace, problem: VectorProblem, loss: Loss | undefined): VectorProblem {
  return loss ? new RobustResiduals(workspace, problem, loss) : problem;
}

export class RobustResiduals extends Wrapper {
  readonly plainCount: number;
  readonly derivatives: Derivatives;
  /** The factors by which the rows of the last Jacobian were scaled. */
  readonly rowFactors: Vector;

  constructor(
    workspace: Workspace,
    inner: VectorProblem,
    readonly loss: Loss,
  ) {
    super(inner);
    this.plainCount = inner.count;
    this.derivatives = { isSupplied: inner.derivatives.isSupplied, open: (evaluator) => this.openJacobian(evaluator) };
    this.rowFactors = workspace.vector(inner.count);
  }

  override begin(point: Sample): Work<void> {
    return after(super.begin(point), () => this.transform(point));
  }

  override receive(point: Sample, answer: unknown): void {
    super.receive(point, answer);
    this.transform(point);
  }

  private transform({ plain, outputs }: Sample): void {
    this.loss.transform(plain.values, outputs.values);
  }

  private openJacobian(evaluator: JacobianContext): JacobianSource {
    const { loss, rowFactors } = this;
    const source = this.inner.derivatives.open(evaluator);
    return {
      get jacobian() {
        return source.jacobian;
      },
      compute: (point) =>
        after(source.compute(point), () => {
          loss.differentiate(point.plain.values, point.outputs.values, rowFactors.values);
          source.jacobian?.scaleRows(rowFactors);
        }),
      raiseOrder: () => source.raiseOrder?.(),
    };
  }
}
