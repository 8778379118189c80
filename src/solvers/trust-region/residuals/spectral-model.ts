/**
 * A positive definite model of ½‖F‖², held as its spectrum in the variables Ds. That gives ‖B⁻¹‖, and the exact step
 * for any radius in O(n²) work.
 */
import type { Matrix, Vector } from '../../../../bindings/arrays.js';
import { Svd } from '../../../../bindings/dense/svd.js';
import { SymmetricEigen } from '../../../../bindings/dense/symmetric-eigen.js';
import { Bfgs } from '../../../../bindings/steps/bfgs.js';
import type { StepReport } from '../../../../bindings/steps/report.js';
import { SpectralSolver } from '../../../../bindings/steps/spectral.js';
import type { Residuals } from '../../../problem/residuals.js';
import type { Task } from '../../../run/task.js';
import type { DrivenModel } from '../composition.js';
import { GaussNewtonModel } from './gauss-newton.js';
import { UnscaledModel } from './unscaled-model.js';

export interface SpectralRules {
  readonly model: 'gaussNewton' | 'bfgs';
  /** No singular value of J, or root of an eigenvalue of B, counts as less than this fraction of the largest. */
  readonly floor: number;
  readonly scaled: boolean;
}

/** Where B comes from. */
interface Source {
  /** Row i is eigenvector i. */
  readonly vectors: Matrix;
  reset?(weights: Vector): void;
  update?(s: Vector, y: Vector): void;
  /** Fills the solver's eigenvalues and gradient. False if that fails. */
  decompose(weights: Vector, solver: SpectralSolver): boolean;
}

export class SpectralModel implements DrivenModel {
  readonly gaussNewton: GaussNewtonModel;
  /** ‖B⁻¹‖. */
  inverseNorm = NaN;
  private readonly weights: Vector;
  private readonly source: Source;
  private readonly solver: SpectralSolver;
  /** The version of the Jacobian that the spectrum belongs to. */
  private decomposed = NaN;

  constructor(
    private readonly evaluator: Residuals,
    private readonly rules: SpectralRules,
  ) {
    this.gaussNewton = rules.scaled ? new GaussNewtonModel(evaluator) : new UnscaledModel(evaluator);
    this.weights = this.gaussNewton.weights;
    this.source = rules.model === 'bfgs' ? bfgsSource(evaluator) : jacobianSource(evaluator);
    this.solver = new SpectralSolver(evaluator.workspace, this.source.vectors.rows);
  }

  get gradientNorm(): number {
    return this.solver.gradient.norm();
  }

  /** Does the work of `reset`, which would come too late for a first radius that depends on B. */
  *begin(): Task<void> {
    yield* this.gaussNewton.reset();
    this.gaussNewton.prepare();
    this.source.reset?.(this.weights);
    this.decomposed = NaN;
    this.prepare();
  }

  reset(): void {
    // See `begin`.
  }

  update(s: Vector, y: Vector): void {
    this.gaussNewton.update();
    this.source.update?.(s, y);
  }

  prepare(): void {
    const { evaluator, solver } = this;
    if (this.decomposed === evaluator.version) return;
    this.decomposed = evaluator.version;
    this.gaussNewton.prepare();
    if (!this.source.decompose(this.weights, solver)) solver.gradient.fill(0);
    const floor = this.rules.floor ** 2 * solver.eigenvalues.maxNorm() || 1;
    const { values } = solver.eigenvalues;
    for (let i = 0; i < values.length; i++) if (!(values[i] > floor)) values[i] = floor;
    this.inverseNorm = 1 / values.reduce((least, value) => Math.min(least, value));
  }

  minimize(radius: number, step: Vector): StepReport {
    const report = this.solver.solve(this.source.vectors, radius, step);
    step.setQuotients(step, this.weights);
    return report;
  }
}

/** B = JᵀJ, by the SVD of J. The paper's modified Cholesky factorization of JᵀJ would lose half the digits. */
function jacobianSource(evaluator: Residuals): Source {
  const { workspace, n, m } = evaluator;
  const scaled = workspace.matrix(n, m);
  const svd = new Svd(workspace, n, m);
  return {
    vectors: svd.left,
    decompose(weights, { eigenvalues, gradient }) {
      for (let j = 0; j < n; j++) scaled.row(j).setScaled(1 / weights.values[j], evaluator.jacobian.row(j));
      if (!svd.factor(scaled)) return false;
      eigenvalues.setProducts(svd.values, svd.values);
      svd.right.multiply(evaluator.current.outputs, gradient);
      gradient.setProducts(gradient, svd.values);
      return true;
    },
  };
}

/** BFGS updates of D², which skip a pair without positive curvature. */
function bfgsSource(evaluator: Residuals): Source {
  const { workspace, n } = evaluator;
  const bfgs = new Bfgs(workspace, n);
  const eigen = new SymmetricEigen(workspace, n);
  const { vectors } = eigen;
  return {
    vectors,
    reset(weights) {
      bfgs.reset(0);
      weights.values.forEach((weight, j) => (bfgs.matrix.values[j * n + j] = weight ** 2));
    },
    update: (s, y) => void (s.dot(y) > 0 && bfgs.update(s, y)),
    decompose(weights, { eigenvalues, gradient }) {
      for (let i = 0; i < n; i++) {
        vectors.row(i).setQuotients(bfgs.matrix.row(i), weights);
        vectors.row(i).setScaled(1 / weights.values[i], vectors.row(i));
      }
      if (!eigen.factor(vectors)) return false;
      const scaledGradient = eigenvalues;
      scaledGradient.setQuotients(evaluator.current.gradient, weights);
      vectors.multiply(scaledGradient, gradient);
      eigenvalues.copyFrom(eigen.values);
      return true;
    },
  };
}
