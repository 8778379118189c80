/** Minimizes rᵀw + ½wᵀBw over the variables of a face of the box, in the way that suits the model. */
import type { Matrix, Vector } from '../../../../bindings/arrays.js';
import type { CsrMatrix } from '../../../../bindings/sparse/matrix.js';
import { PreconditionedCg } from '../../../../bindings/sparse/preconditioned-cg.js';
import { Dogleg } from '../../../../bindings/steps/dogleg.js';
import { MoreSorensen } from '../../../../bindings/steps/more-sorensen.js';
import { DenseOperator } from '../../../../bindings/steps/operator.js';
import type { StepReport } from '../../../../bindings/steps/report.js';
import { SteihaugCg } from '../../../../bindings/steps/steihaug.js';
import { finishKernel, finishStep } from '../../../run/slices.js';
import { optional, type Task, type Work } from '../../../run/task.js';
import type { Frame } from '../frame.js';
import type { Model } from '../parts.js';
import { scaleSymmetrically } from '../../../derivatives/hessian/scaling.js';
import { EXACT_TOLERANCE } from './exact-step.js';
import { iterateCg, PRODUCTS_PER_VARIABLE } from './steihaug.js';

export interface Face {
  /** The steps of conjugate gradients in the last solve. */
  readonly products: number;
  /** r and w are zero off the face. An iteration may end at ‖Bw + r‖ ≤ tolerance. */
  solve(r: Vector, radius: number, tolerance: number, w: Vector): Work<StepReport>;
}

/** The iteration on a quasi-Newton model ends when a step adds less than this share to the decrease. */
const LEAST_GAIN = 1e-3;
const MOST_SECANT_STEPS = 60;

/**
 * @param free - Will hold 1 for each variable of the face, and else 0.
 * @param fill - Of the preconditioner of a sparse Hessian. Without it there is none.
 */
export function faceOf(frame: Frame, model: Model, free: Vector, fill: number | undefined): Face {
  if (model.sparse) return sparseFace(frame, model.sparse, free, fill);
  if (model.operator instanceof DenseOperator) return denseFace(frame, model.operator.matrix, free);
  return model.solve ? secantFace(frame, model, free) : productFace(frame, model, free);
}

/** The paper's solver, whose region is in the norm of the preconditioner. */
function sparseFace({ evaluator, n }: Frame, matrix: CsrMatrix, free: Vector, fill: number | undefined): Face {
  const solver = new PreconditionedCg(evaluator.workspace, n, fill, matrix.capacity);
  return {
    get products() {
      return solver.products;
    },
    solve(r, radius, tolerance, w) {
      solver.factor(matrix, free);
      return finishStep(evaluator, solver.start(r, radius, tolerance, PRODUCTS_PER_VARIABLE * n, w), solver);
    },
  };
}

/** The incomplete factor of a dense matrix is the complete one, and at that price the subproblem is solved exactly. */
function denseFace({ evaluator, n }: Frame, matrix: Matrix, free: Vector): Face {
  const solver = new MoreSorensen(evaluator.workspace, n);
  const restricted = evaluator.workspace.matrix(n, n);
  return {
    products: 0,
    *solve(r, radius, _, w) {
      scaleSymmetrically(matrix, free, restricted);
      const diagonal = restricted.entries.maxNorm() || 1;
      for (let i = 0; i < n; i++) if (free.values[i] === 0) restricted.values[i * n + i] = diagonal;
      yield* optional(finishKernel(evaluator, solver.start(restricted, r, radius, w, EXACT_TOLERANCE)));
      w.setProducts(w, free);
      return solver.report;
    },
  };
}

function productFace({ evaluator, n }: Frame, model: Model, free: Vector): Face {
  const solver = new SteihaugCg(evaluator.workspace, n);
  function* multiply(v: Vector, out: Vector): Task<void> {
    face.products++;
    yield* optional(model.multiply(v, out));
    out.setProducts(out, free);
  }
  const face = {
    products: 0,
    solve(r: Vector, radius: number, tolerance: number, w: Vector): Task<StepReport> {
      face.products = 0;
      return iterateCg(solver, { multiply }, r, radius, tolerance / r.norm() || 0, PRODUCTS_PER_VARIABLE * n, w);
    },
  };
  return face;
}

/**
 * A dogleg to the face's minimizer, for a model that can solve. The inverse of all of B, cut down to the face, differs
 * from that of the face's own matrix in low rank only, so conjugate gradients that it preconditions take few steps.
 */
function secantFace(frame: Frame, model: Model, free: Vector): Face {
  const dogleg = new Dogleg(frame.evaluator.workspace, frame.n);
  const [newton, residual, direction, product] = [frame.vector(), frame.vector(), frame.vector(), frame.vector()];
  function* curvatureAlong(v: Vector): Task<number> {
    yield* optional(model.multiply(v, product));
    product.setProducts(product, free);
    return v.dot(product);
  }
  const face = {
    products: 0,
    *solve(r: Vector, radius: number, _: number, w: Vector): Task<StepReport> {
      newton.fill(0);
      direction.fill(0);
      residual.copyFrom(r);
      let [last, decrease] = [Infinity, 0];
      for (face.products = 0; face.products < MOST_SECANT_STEPS; face.products++) {
        model.solve?.(residual, product);
        product.setProducts(product, free);
        // Twice what is left to gain on the face is at most this.
        const size = residual.dot(product);
        if (!(size > LEAST_GAIN * decrease)) break;
        direction.setCombination(-1, product, size / last, direction);
        const length = size / (yield* curvatureAlong(direction));
        if (!(length > 0 && length < Infinity)) break;
        newton.addScaled(length, direction);
        residual.addScaled(length, product);
        [last, decrease] = [size, decrease + length * size];
      }
      direction.setScaled(1 / r.norm(), r);
      const curvature = newton.norm() <= radius ? NaN : yield* curvatureAlong(direction);
      return dogleg.solve(r, newton, curvature, radius, w);
    },
  };
  return face;
}
