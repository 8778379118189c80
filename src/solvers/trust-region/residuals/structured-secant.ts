/**
 * The model with the Hessian B = JᵀJ + αA, where A learns the part Σ r_i∇²r_i that Gauss-Newton leaves out.
 * Croceri, Pizarro and Sottosanto, "An adaptive nonmonotone trust region method based on a structured quasi Newton
 * equation for the nonlinear least squares problem", section 3. A plus marks what belongs to the end of the step s.
 */
import type { Matrix, Vector } from '../../../../bindings/arrays.js';
import type { Residuals } from '../../../problem/residuals.js';
import type { Task } from '../../../run/task.js';
import type { DrivenModel } from '../composition.js';
import { GaussNewtonModel } from './gauss-newton.js';
import { UnscaledModel } from './unscaled-model.js';

export interface SecantRules {
  /** The formula for y♯, the image of s under A₊. With `'none'`, A stays zero. */
  readonly update: 'dmt' | 'zxz' | 'zch' | 'none';
  readonly sized: boolean;
  readonly scaled: boolean;
}

/** Over a relative step below this many times the error of J, the change of J is mostly that error. */
const LEAST_STEP = 10;

export class StructuredSecantModel implements DrivenModel {
  readonly gaussNewton: GaussNewtonModel;
  /** The diagonal of D, for the region ‖Ds‖ ≤ Δ. */
  readonly weights: Vector;
  /** A, in the user's units. */
  readonly learned: Matrix;
  /** Whether A is zero. */
  isGaussNewton = true;
  /** y♯. Between `leave` and `update` it holds Jᵀr₊. */
  readonly target: Vector;
  /** Bs, and then v. */
  private readonly modelled: Vector;
  /** As, and then its error. */
  private readonly error: Vector;
  private readonly change: Vector;
  private readonly image: Vector;
  /** r₊ᵀJs. */
  private oldSlope = NaN;

  constructor(
    readonly evaluator: Residuals,
    private readonly rules: SecantRules,
  ) {
    const { workspace, n, m } = evaluator;
    this.gaussNewton = rules.scaled ? new GaussNewtonModel(evaluator) : new UnscaledModel(evaluator);
    this.weights = this.gaussNewton.weights;
    this.learned = workspace.matrix(n, n);
    this.target = workspace.vector(n);
    this.modelled = workspace.vector(n);
    this.error = workspace.vector(n);
    this.change = workspace.vector(n);
    this.image = workspace.vector(m);
  }

  /** α at the current point. */
  get factor(): number {
    return this.rules.update === 'zxz' ? this.evaluator.current.outputs.norm() : 1;
  }

  *reset(): Task<void> {
    this.forget();
    yield* this.gaussNewton.reset();
  }

  forget(): void {
    this.learned.entries.fill(0);
    this.isGaussNewton = true;
  }

  prepare(): void {
    this.gaussNewton.prepare();
  }

  /** Takes what the update needs of J from a trial that will be accepted, since J₊ is about to overwrite it. */
  leave(s: Vector): void {
    const { evaluator, target, modelled, error } = this;
    evaluator.jacobian.multiply(evaluator.trial.outputs, target);
    this.oldSlope = target.dot(s);
    this.learned.multiply(s, error);
    this.multiplyByGram(s, modelled);
    modelled.addScaled(this.factor, error);
  }

  /** The structured BFGS update, (12) to (16). */
  update(s: Vector): void {
    const { evaluator, learned, target, modelled, error, change } = this;
    this.gaussNewton.update();
    const isResolved = s.sizeRelativeTo(evaluator.current.x, evaluator.typical) > LEAST_STEP * evaluator.rankTolerance;
    if (this.rules.update === 'none' || evaluator.current.value === 0 || !isResolved) return;

    this.findTarget(s);
    if (this.rules.sized) this.shrinkTo(Math.abs(s.dot(target) / s.dot(error)));
    this.multiplyByGram(s, change);
    change.addScaled(this.factor, target);
    const curvatureRatio = s.dot(change) / s.dot(modelled);
    if (!(curvatureRatio > 0 && curvatureRatio < Infinity)) return;

    // With v scaled to vᵀs = 1 and w = e − ½(eᵀs)v, the update is wvᵀ + vwᵀ.
    const [v, w] = [modelled, error];
    v.setCombination(1, change, Math.sqrt(curvatureRatio), modelled);
    v.setScaled(1 / v.dot(s), v);
    w.setCombination(1, target, -1, error);
    w.addScaled(-w.dot(s) / 2, v);
    for (let i = 0; i < evaluator.n; i++) {
      learned.row(i).addScaled(w.values[i], v);
      learned.row(i).addScaled(v.values[i], w);
    }
    this.isGaussNewton = false;
  }

  /** (17), (24) or (25). The paper prints r in (17) where its derivation has r₊. */
  private findTarget(s: Vector): void {
    const { target, change, image, weights, rules } = this;
    const { current, trial: left } = this.evaluator;
    target.setCombination(1, current.gradient, -1, target);
    if (rules.update === 'zch') target.setScaled(current.outputs.norm() / left.outputs.norm(), target);
    if (rules.update !== 'zxz') return;

    // ϑ = 3r₊ᵀ[(J₊ + J)s − 2(r₊ − r)]. The printed J₊ − J would make sᵀA₊s accurate to first order, not to fourth.
    image.setCombination(1, current.outputs, -1, left.outputs);
    const theta = 3 * (current.gradient.dot(s) + this.oldSlope - 2 * current.outputs.dot(image));
    change.setProducts(s, weights);
    const squaredLength = change.dot(change);
    change.setProducts(change, weights);
    target.addScaled(theta / squaredLength, change);
    target.setScaled(1 / left.outputs.norm(), target);
  }

  /** The sizing of Dennis, Gay and Welsch, "An adaptive nonlinear least-squares algorithm": A fades with the residuals. */
  private shrinkTo(share: number): void {
    if (!(share < 1)) return;
    this.learned.entries.setScaled(share, this.learned.entries);
    this.error.setScaled(share, this.error);
  }

  /** out ← JᵀJs. */
  private multiplyByGram(s: Vector, out: Vector): void {
    const { jacobian } = this.evaluator;
    jacobian.multiplyTransposed(s, this.image);
    jacobian.multiply(this.image, out);
  }
}
