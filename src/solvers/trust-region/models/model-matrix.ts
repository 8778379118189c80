import type { Matrix, Vector } from '../../../../bindings/arrays.js';
import { DenseOperator } from '../../../../bindings/steps/operator.js';
import { optional, type Task } from '../../../run/task.js';
import { objectiveFrame } from '../frame.js';
import type { Context, Model } from '../parts.js';

/** Any model as a dense matrix: its own storage if it has one, and else expanded, or assembled from n products. */
export class ModelMatrix {
  /** Valid after `refresh`. Do not change it. */
  readonly matrix: Matrix;
  private readonly axis: Vector | undefined;

  constructor(
    context: Context,
    private readonly model: Model,
  ) {
    const { workspace, n, curvature } = objectiveFrame(context).evaluator;
    if (model.sparse) curvature.requireExpandable();
    const own = model.operator instanceof DenseOperator ? model.operator.matrix : undefined;
    this.matrix = own ?? workspace.matrix(n, n);
    this.axis = own ? undefined : context.vector();
  }

  *refresh(): Task<void> {
    const { matrix, axis } = this;
    if (!axis) return;
    if (this.model.sparse) return this.model.sparse.expand(matrix);
    for (let i = 0; i < matrix.rows; i++) {
      axis.fill(0);
      axis.values[i] = 1;
      yield* optional(this.model.multiply(axis, matrix.row(i)));
    }
    if (Number.isFinite(matrix.entries.maxNorm())) matrix.symmetrize();
    else matrix.entries.fill(0);
  }
}
