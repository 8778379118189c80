/**
 * Turns a Newton step into one that keeps x positive and lowers the model ψ(p) = gᵀp + ½pᵀNp by a fraction of what the
 * Cauchy step does. Bellavia, Gondzio and Morini, (2.15) and (3.8) to (3.10).
 */
import type { Vector } from '../../../bindings/arrays.js';
import { type InteriorScaling, largerEntries } from '../../../bindings/steps/interior-newton.js';
import type { NnlsProblem } from './problem.js';

export interface InteriorStepRule {
  readonly cauchyShare: number;
  readonly stepBack: number;
  readonly mostHalvings: number;
}

export class InteriorStep {
  /** The steps so far that needed a part of the Cauchy step. */
  mixtures = 0;
  private readonly cauchy: Vector;
  private readonly work: Vector;
  private readonly image: Vector;

  constructor(
    private readonly problem: NnlsProblem,
    private readonly scaling: InteriorScaling,
    private readonly rule: InteriorStepRule,
  ) {
    const { m, n, workspace } = problem;
    [this.cauchy, this.work, this.image] = [n, n, m].map((length) => workspace.vector(length));
  }

  /** Returns false if not even the Cauchy step promises a decrease. */
  find(newton: Vector, unit: number, out: Vector): boolean {
    const { cauchy, rule } = this;
    const ofCauchy = this.findCauchyStep();
    if (!(ofCauchy < 0)) return false;
    const wanted = rule.cauchyShare * ofCauchy;
    let value = NaN;
    // The paper has no halvings. Without them a step that the projection spoils gains little for dozens of iterations.
    for (let k = 0; k <= rule.mostHalvings; k++) {
      largerEntries(2 ** -k, newton, -1, this.problem.x, out);
      out.setScaled(Math.max(rule.stepBack, 1 - out.norm() / unit), out);
      value = this.problem.gradient.dot(out) + this.curvature(out) / 2;
      if (value <= wanted) return true;
    }

    // ψ(p̂ + t(p_C − p̂)) − β·ψ(p_C) = a₂t² + a₁t + a₀ is positive at 0 and negative at 1.
    this.mixtures++;
    out.setCombination(1, out, -1, cauchy);
    const a2 = this.curvature(out) / 2;
    const a1 = ofCauchy - value - a2;
    const a0 = value - wanted;
    const t = (2 * a0) / (Math.sqrt(a1 ** 2 - 4 * a2 * a0) - a1);
    if (t < 1) out.setCombination(1 - t, out, 1, cauchy);
    else out.copyFrom(cauchy);
    return true;
  }

  /** Returns its ψ. */
  private findCauchyStep(): number {
    const { cauchy, work } = this;
    const { gradient, x } = this.problem;
    cauchy.setProducts(this.scaling.distances, gradient);
    const slope = gradient.dot(cauchy);
    const curvature = this.curvature(cauchy);
    largerEntries(1, cauchy, 0, cauchy, work);
    work.setQuotients(work, x);
    const toBound = 1 / work.maxNorm();
    const length = slope / curvature < toBound ? slope / curvature : this.rule.stepBack * toBound;
    cauchy.setScaled(-length, cauchy);
    return length * ((length * curvature) / 2 - slope);
  }

  /** vᵀNv. */
  private curvature(v: Vector): number {
    const { image, work } = this;
    this.problem.a.multiply(v, image);
    work.setProducts(this.scaling.diagonal, v);
    return image.dot(image) + work.dot(v);
  }
}
