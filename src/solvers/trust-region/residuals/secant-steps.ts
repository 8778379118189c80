/** Steps on the structured secant model. They factor B in the variables Ds, in which the region is a ball. */
import type { Matrix, Vector } from '../../../../bindings/arrays.js';
import { Cholesky } from '../../../../bindings/dense/cholesky.js';
import { gram, transpose } from '../../../../bindings/dense/product.js';
import { Dogleg } from '../../../../bindings/steps/dogleg.js';
import { LevenbergMarquardtSolver } from '../../../../bindings/steps/levenberg-marquardt.js';
import type { StepReport } from '../../../../bindings/steps/report.js';
import { finishStep } from '../../../run/slices.js';
import type { Work } from '../../../run/task.js';
import type { Step } from '../parts.js';
import type { StructuredSecantModel } from './structured-secant.js';

/** A singular JᵀJ is shifted by this fraction of its largest entry, and then by this factor more until it factors. */
const FIRST_SHIFT = 1e-8;
const SHIFT_GROWTH = 4;
/** The second corner of the double dogleg is at least this fraction of the way to Newton's point. */
const LEAST_BIAS = 0.2;

/** D⁻¹BD⁻¹ with its Cholesky factor, and D⁻¹g. */
class ScaledSystem {
  readonly hessian: Matrix;
  readonly cholesky: Cholesky;
  readonly gradient: Vector;
  private readonly row: Vector;

  constructor(private readonly model: StructuredSecantModel) {
    const { workspace, n } = model.evaluator;
    model.evaluator.reserveFactorization();
    this.hessian = workspace.matrix(n, n);
    this.cholesky = new Cholesky(workspace, n);
    this.gradient = workspace.vector(n);
    this.row = workspace.vector(n);
  }

  /** Whether B is positive definite. It often is not, on which the paper is silent; then A starts again from zero. */
  factor(): boolean {
    const { model, hessian, cholesky, row } = this;
    const { evaluator, weights, learned, factor } = model;
    this.gradient.setQuotients(evaluator.current.gradient, weights);
    const triangle = cholesky.factors;
    transpose(evaluator.factorization().triangle, triangle);
    for (let i = 0; i < evaluator.n; i++) triangle.row(i).setQuotients(triangle.row(i), weights);
    gram(triangle, hessian);
    if (model.isGaussNewton) return cholesky.factor(hessian);

    for (let i = 0; i < evaluator.n; i++) {
      row.setQuotients(learned.row(i), weights);
      hessian.row(i).addScaled(factor / weights.values[i], row);
    }
    if (evaluator.bounds) this.isolateHeld();
    if (Number.isFinite(hessian.entries.maxNorm()) && cholesky.factor(hessian)) return true;
    model.forget();
    return false;
  }

  /** At a minimum on a bound, B need be positive definite only in the other variables. */
  private isolateHeld(): void {
    const { evaluator } = this.model;
    const { values, rows: n } = this.hessian;
    for (let j = 0; j < n; j++) {
      if (!evaluator.isActive(evaluator.current, j)) continue;
      for (let i = 0; i < n; i++) values[i * n + j] = values[j * n + i] = 0;
      values[j * n + j] = 1;
    }
  }
}

/** The minimizer within the region and the bounds. With B = LLᵀ the model is a linear fit with the Jacobian Lᵀ. */
export class ExactSecantStep implements Step {
  private readonly system: ScaledSystem;
  private readonly solver: LevenbergMarquardtSolver;

  constructor(private readonly model: StructuredSecantModel) {
    const { workspace, n } = model.evaluator;
    this.system = new ScaledSystem(model);
    this.solver = new LevenbergMarquardtSolver(workspace, n, n);
  }

  prepare(): void {
    const { model, system } = this;
    if (model.isGaussNewton || !system.factor()) return;
    const { cholesky, gradient } = system;
    const { factors } = cholesky;
    cholesky.solveLower(gradient);
    for (let i = 0; i < factors.rows; i++) {
      const row = factors.row(i);
      row.values.fill(0, i + 1);
      row.setScaled(model.weights.values[i], row);
    }
    this.solver.factor(factors, gradient);
  }

  solve(radius: number, step: Vector): Work<StepReport> {
    const { evaluator, gaussNewton, weights, isGaussNewton } = this.model;
    const { room } = gaussNewton;
    // Without A the factors of J serve, which have not lost half their digits to JᵀJ.
    const solver = isGaussNewton ? evaluator.factorization() : this.solver;
    const kernel = solver.start(weights, radius, evaluator.rankTolerance, room?.lower, room?.upper, step);
    return finishStep(evaluator, kernel, solver);
  }
}

/**
 * The path from 0 by the Cauchy point and τ times Newton's point to Newton's point. Powell's dogleg has τ = 1, and the
 * double dogleg is in Dennis and Schnabel, "Numerical Methods for Unconstrained Optimization and Nonlinear Equations".
 */
export class DoglegSecantStep implements Step {
  private readonly system: ScaledSystem;
  private readonly dogleg: Dogleg;
  private readonly newton: Vector;
  private readonly corner: Vector;
  private readonly image: Vector;
  /** gᵀBg/gᵀg. */
  private curvature = NaN;
  /** τ. */
  private bias = 1;
  private shift = 0;

  constructor(
    private readonly model: StructuredSecantModel,
    private readonly isDouble: boolean,
  ) {
    const { workspace, n } = model.evaluator;
    this.system = new ScaledSystem(model);
    this.dogleg = new Dogleg(workspace, n);
    this.newton = workspace.vector(n);
    this.corner = workspace.vector(n);
    this.image = workspace.vector(n);
  }

  prepare(): void {
    const { newton, corner: uphill } = this;
    const { cholesky, gradient } = this.system;
    this.factor();
    cholesky.solve(gradient, newton);
    newton.setScaled(-1, newton);
    const slope = gradient.norm();
    uphill.setScaled(1 / slope, gradient);
    this.curvature = this.curvatureAlong(uphill);
    const cauchyShare = slope / this.curvature / -uphill.dot(newton);
    this.bias = this.isDouble && cauchyShare < 1 ? LEAST_BIAS + (1 - LEAST_BIAS) * Math.max(cauchyShare, 0) : 1;
  }

  solve(radius: number, step: Vector): StepReport {
    const { newton, corner } = this;
    const { gradient } = this.system;
    const share = Math.min(radius / newton.norm(), 1);
    const isPastCorner = share >= this.bias;
    corner.setScaled(isPastCorner ? share : this.bias, newton);
    const report = this.dogleg.solve(gradient, corner, this.curvature, isPastCorner ? Infinity : radius, step);
    if (share < 1) {
      report.onBoundary = true;
      report.predictedDecrease = -gradient.dot(step) - this.curvatureAlong(step) / 2;
    }
    step.setQuotients(step, this.model.weights);
    return report;
  }

  private factor(): void {
    const { model, system } = this;
    const hadLearned = !model.isGaussNewton;
    this.shift = 0;
    if (system.factor() || (hadLearned && system.factor())) return;
    this.shift = FIRST_SHIFT * system.hessian.entries.maxNorm() || 1;
    while (!system.cholesky.factor(system.hessian, this.shift) && this.shift < Infinity) this.shift *= SHIFT_GROWTH;
  }

  private curvatureAlong(s: Vector): number {
    this.system.hessian.multiply(s, this.image);
    return s.dot(this.image) + this.shift * s.dot(s);
  }
}
