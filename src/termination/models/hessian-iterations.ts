/** Conjugate gradients on each form of a Hessian that is not a dense matrix. */
import type { Vector } from '../../../bindings/arrays.js';
import { PreconditionedCg } from '../../../bindings/sparse/preconditioned-cg.js';
import type { StepReport } from '../../../bindings/steps/report.js';
import { SteihaugCg } from '../../../bindings/steps/steihaug.js';
import type { Evaluator } from '../../problem/evaluator.js';
import type { Objective } from '../../problem/objective.js';
import type { Task } from '../../run/task.js';
import { fillIrregularly } from '../../derivatives/jacobian/products.js';
import { positiveMedian } from '../../problem/scale.js';
import { equilibrate } from '../local-model.js';
import type { HessianIteration } from './hessian-products.js';

/** The fill of the preconditioner, as Lin and Moré have it. */
const FILL = 5;
/** Products with a sparse matrix call no function, so this many times as many are affordable. */
const SPARSE_ALLOWANCE = 10;
/** The products that estimate a diagonal, and the factor by which such an estimate may be off. */
const [DIAGONAL_PROBES, LEEWAY] = [2, 10];

/** On a sparse matrix, preconditioned by its incomplete Cholesky factor. */
export function sparseIteration({ workspace, n, curvature }: Objective, error: number): HessianIteration {
  const cg = new PreconditionedCg(workspace, n, FILL, curvature.reserveSparse().capacity);
  const masked = workspace.vector(n);
  return {
    direction: cg.direction,
    error,
    *prepare(curvatures) {
      yield* curvature.updateSparse();
      curvatures.values.set(curvature.diagonal().map(Math.abs));
    },
    solve(g, mask, tolerance, products, step) {
      cg.factor(curvature.reserveSparse(), mask);
      masked.setProducts(g, mask);
      return cg.solve(g, Infinity, tolerance * masked.norm(), SPARSE_ALLOWANCE * products, step);
    },
  };
}

/** A Hessian that is known by its products. */
export interface Products {
  /** Their error, relative to the diagonal. */
  readonly error: number;
  multiply(v: Vector, out: Vector): Task<void>;
  /** Brings them to the point x and writes the diagonal, where that can be had. */
  prepare?(x: Vector, diagonal: Vector): Task<void>;
}

/** On products, preconditioned by the diagonal. */
export class ProductIteration implements HessianIteration {
  readonly direction: Vector;
  readonly error: number;
  private readonly cg: SteihaugCg;
  private readonly scale: Vector;
  private readonly weights: Vector;
  private readonly work: Vector;

  /** @param sizes - Without a diagonal, the curvature is taken to be alike over these sizes of the variables. */
  constructor(
    private readonly evaluator: Evaluator,
    private readonly products: Products,
    private readonly sizes: Vector,
  ) {
    const { workspace, n } = evaluator;
    this.cg = new SteihaugCg(workspace, n);
    this.direction = this.cg.direction;
    this.error = products.error;
    this.scale = workspace.vector(n);
    this.weights = workspace.vector(n);
    this.work = workspace.vector(n);
  }

  *prepare(curvatures: Vector): Task<void> {
    const { evaluator, products, scale } = this;
    yield* products.prepare?.(evaluator.current.x, curvatures) ?? this.estimateDiagonal(curvatures);
    curvatures.values.forEach((entry, i, all) => (all[i] = Math.abs(entry) < Infinity ? Math.abs(entry) : 0));
    equilibrate(evaluator, curvatures, scale);
  }

  *solve(g: Vector, mask: Vector, tolerance: number, most: number, step: Vector): Task<StepReport> {
    const { cg, products, weights, work } = this;
    weights.setProducts(this.scale, mask);
    work.setProducts(g, weights);
    for (let goesOn = cg.start(work, Infinity, tolerance, most, step); goesOn; goesOn = cg.advance()) {
      work.setProducts(cg.direction, weights);
      yield* products.multiply(work, cg.product);
      cg.product.setProducts(cg.product, weights);
    }
    step.setProducts(step, weights);
    cg.direction.setProducts(cg.direction, weights);
    return cg.report;
  }

  /**
   * Row i of Hv is about Hᵢᵢ·vᵢ for an irregular v. That is too rough to improve on the solver's sizes where those suit
   * the variables, so it counts only where it is far from what they imply.
   */
  private *estimateDiagonal(curvatures: Vector): Task<void> {
    const { evaluator, products, sizes, work, weights: product } = this;
    const effects = new Float64Array(evaluator.n);
    for (let probe = 0; probe < DIAGONAL_PROBES; probe++) {
      fillIrregularly(work, probe);
      work.setProducts(work, sizes);
      yield* products.multiply(work, product);
      product.setProducts(product, sizes);
      product.values.forEach((entry, i) => (effects[i] = Math.max(effects[i], Math.abs(entry))));
    }
    const common = positiveMedian(effects) ?? 0;
    sizes.values.forEach((size, i) => {
      const isCommon = effects[i] < LEEWAY * common && common < LEEWAY * effects[i];
      curvatures.values[i] = (isCommon ? common : effects[i]) / size / size;
    });
  }
}
