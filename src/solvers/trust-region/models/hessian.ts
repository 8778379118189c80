/** Newton's model of a scalar function. */
import type { Matrix, Vector } from '../../../../bindings/arrays.js';
import { CsrMatrix } from '../../../../bindings/sparse/matrix.js';
import { DenseOperator } from '../../../../bindings/steps/operator.js';
import type { Objective } from '../../../problem/objective.js';
import { scaleSymmetrically } from '../../../derivatives/hessian/scaling.js';
import { refuseParameters } from '../../../api/input/parameters.js';
import { after } from '../../../run/stages.js';
import type { Work } from '../../../run/task.js';
import { type Frame, objectiveFrame } from '../frame.js';
import type { Model, ModelPart } from '../parts.js';

/** The Hessian at each point: from `hessian`, from `hessianProduct`, or by differences. A sparse one stays so. */
export function exactHessian(...none: []): ModelPart {
  refuseParameters('exactHessian', none);
  return (context) => {
    const frame = objectiveFrame(context);
    const { isSparse, prefersMatrix, isMatrixFree } = frame.evaluator.curvature;
    if (isSparse) return new SparseHessianMatrix(frame);
    if (prefersMatrix && !isMatrixFree) return new HessianMatrix(frame);
    return { reset: () => {}, update: () => {}, multiply: (v, out) => frame.multiplyHessian(v, out) };
  };
}

/** @internal The Hessian as a dense matrix, even if the user gave products alone. */
export const assembledHessian: ModelPart = (context) => new HessianMatrix(objectiveFrame(context));

class HessianMatrix implements Model {
  readonly isHessianMatrix = true;
  readonly operator: DenseOperator;
  private readonly hessian: Matrix;

  constructor(private readonly frame: Frame<Objective>) {
    const { workspace, n, curvature } = frame.evaluator;
    this.hessian = curvature.reserveMatrix();
    this.operator = new DenseOperator(workspace.matrix(n, n));
  }

  reset(): void {}

  update(): void {}

  prepare(): Work<void> {
    const { evaluator, scale, unit } = this.frame;
    const { matrix } = this.operator;
    return after(evaluator.curvature.updateMatrixNow(), (isFinite) => {
      // Without a usable Hessian the model is linear, and the step is the steepest descent.
      if (isFinite) scaleSymmetrically(this.hessian, scale, matrix, 1 / unit);
      else matrix.entries.fill(0);
    });
  }

  multiply(v: Vector, out: Vector): void {
    this.operator.multiply(v, out);
  }
}

class SparseHessianMatrix implements Model {
  readonly sparse: CsrMatrix;

  constructor(private readonly frame: Frame<Objective>) {
    const { workspace, n, curvature } = frame.evaluator;
    this.sparse = new CsrMatrix(workspace, n, n, curvature.reserveSparse().capacity);
  }

  reset(): void {}

  update(): void {}

  prepare(): Work<void> {
    const { evaluator, scale, unit } = this.frame;
    return after(evaluator.curvature.updateSparseNow(), (isFinite) => {
      this.sparse.setScaled(evaluator.curvature.reserveSparse(), scale, scale, 1 / unit);
      if (!isFinite) this.sparse.entries.fill(0);
    });
  }

  multiply(v: Vector, out: Vector): void {
    this.sparse.multiply(v, out);
  }
}
