/** Wraps a vector function F as a complementarity problem. Its outputs are F, and its merit is that of the natural residual. */
import type { Vector } from '../../../bindings/arrays.js';
import type { Sample } from '../../derivatives/context.js';
import type { Derivatives } from '../../derivatives/jacobian/form.js';
import type { Figures, VectorProblem } from '../problem.js';
import type { Residuals } from '../residuals.js';
import type { Setting } from '../setting.js';
import { Wrapper } from '../wrapper.js';

/** The evaluator of a complementarity problem. */
export type Complementarity = Residuals<ComplementarityProblem>;

export class ComplementarityProblem extends Wrapper {
  readonly derivatives: Derivatives;
  readonly figures: Figures = {
    value: ({ x, plain }) => this.residualNorm(x, plain),
    optimality: ({ x, plain }) => this.largestViolation(x, plain),
  };
  /** The n of the general form F(v, s, z), whose variables end in s and z. It is 0 in the box form. */
  readonly pairs: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  private readonly natural: Vector;

  constructor({ workspace, variables, bounds }: Setting, inner: VectorProblem) {
    super(inner);
    const n = variables.count;
    this.derivatives = inner.derivatives;
    this.pairs = n - inner.count;
    this.lower = bounds?.lower ?? new Float64Array(n).fill(-Infinity);
    this.upper = bounds?.upper ?? new Float64Array(n).fill(Infinity);
    this.natural = workspace.vector(n);
  }

  /** Half the square of the natural residual. A bound must not hide an entry of F that is not finite. */
  merit({ x, outputs }: Sample): number {
    return Number.isFinite(outputs.dot(outputs)) ? this.residualNorm(x, outputs) ** 2 / 2 : Infinity;
  }

  /** By how much F_i misses its condition: all of it, unless the variable is active at a bound. */
  violation(i: number, x: number, f: number): number {
    const isActive = !this.pairs && x === (f > 0 ? this.lower[i] : this.upper[i]);
    return isActive ? 0 : Math.abs(f);
  }

  /** The norm of the natural residual, which is median(x − upper, F, x − lower), or F and min(s, z). */
  private residualNorm({ values: x }: Vector, { values: f }: Vector): number {
    const { count: m, pairs, lower, upper } = this;
    const natural = this.natural.values;
    for (let i = 0; i < m; i++) natural[i] = pairs ? f[i] : Math.min(x[i] - lower[i], Math.max(x[i] - upper[i], f[i]));
    for (let i = m; i < x.length; i++) natural[i] = Math.min(x[i - pairs], x[i]);
    return this.natural.norm();
  }

  private largestViolation({ values: x }: Vector, { values: f }: Vector): number {
    return f.reduce((largest, entry, i) => Math.max(largest, this.violation(i, x[i], entry)), 0);
  }
}
