/**
 * Wraps a problem with an exact dense Jacobian, and replaces the columns that are not finite by differences. Where a
 * slope is infinite or undefined, as that of sqrt(a) at a = 0, differences still show which way is down.
 */
import type { Vector } from '../../bindings/arrays.js';
import type { JacobianContext, Sample } from '../derivatives/context.js';
import { Differences } from '../derivatives/differences/differences.js';
import type { DenseJacobian } from '../derivatives/jacobian/dense.js';
import type { Derivatives, JacobianSource } from '../derivatives/jacobian/form.js';
import { Pending } from '../run/monitor.js';
import { after } from '../run/stages.js';
import type { Task, Work } from '../run/task.js';
import type { VectorProblem } from './problem.js';
import { Wrapper } from './wrapper.js';

export class DifferenceFallback extends Wrapper {
  readonly derivatives: Derivatives = { isSupplied: true, open: (evaluator) => this.openJacobian(evaluator) };
  private differences: Differences | undefined;

  /** @param isFinite - Whether the last Jacobian was finite, which its source knows without a pass over the entries. */
  constructor(
    inner: VectorProblem,
    private readonly isFinite: () => boolean,
  ) {
    super(inner);
  }

  private openJacobian(evaluator: JacobianContext): JacobianSource {
    const source = this.inner.derivatives.open(evaluator);
    const jacobian = source.jacobian as DenseJacobian;
    const compute = (point: Sample): Work<void> =>
      after(source.compute(point), () =>
        this.isFinite() ? undefined : this.replaceColumns(evaluator, point, jacobian),
      );
    return { jacobian, compute };
  }

  private *replaceColumns(evaluator: JacobianContext, { x, plain }: Sample, { columns }: DenseJacobian): Task<void> {
    const differences = (this.differences ??= this.reserveDifferences(evaluator));
    for (let j = 0; j < columns.rows; j++) {
      const column = columns.row(j);
      if (column.maxNorm() < Infinity) continue;
      yield* differences.differentiate(x, plain, column, undefined, Int32Array.of(j));
    }
  }

  private reserveDifferences({ workspace, bounds, typical, n, m }: JacobianContext): Differences {
    const [x, plain] = [workspace.vector(n), workspace.vector(m)];
    const sample = { x, plain, outputs: plain };
    const receive = (answer: unknown): Vector => {
      this.receive(sample, answer);
      return plain;
    };
    const evaluate = (): Work<Vector> => {
      const answer = this.request(sample);
      return answer instanceof Pending ? after(answer.task, receive) : receive(answer);
    };
    const traits = { slopeVanishes: false, startIsTypical: true };
    return new Differences(workspace, { x, outputCount: m, bounds, evaluate }, typical, traits);
  }
}
