/** The evaluator of a complementarity problem. Its outputs are F, and its value is half the square of the natural residual. */
import type { Vector } from '../../../bindings/arrays.js';
import type { Setting } from '../evaluator.js';
import type { Iterate } from '../iterate.js';
import { type Derivatives, Residuals, type ResidualSource } from '../residuals.js';

export class Complementarity extends Residuals {
  /** The n of the general form F(v, s, z), whose variables end in s and z. It is 0 in the box form. */
  readonly pairs: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  private readonly natural: Vector;

  constructor(setting: Setting, source: ResidualSource, derivatives: Derivatives | undefined) {
    super(setting, source, derivatives, true);
    this.pairs = this.n - this.m;
    this.lower = setting.bounds?.lower ?? new Float64Array(this.n).fill(-Infinity);
    this.upper = setting.bounds?.upper ?? new Float64Array(this.n).fill(Infinity);
    this.natural = this.workspace.vector(this.n);
  }

  /** By how much F_i misses its condition: all of it, unless a bound holds the variable. */
  violation(i: number, x: number, f: number): number {
    const isHeld = !this.pairs && x === (f > 0 ? this.lower[i] : this.upper[i]);
    return isHeld ? 0 : Math.abs(f);
  }

  /** The norm of the natural residual, which is median(x − upper, F, x − lower), or F and min(s, z). */
  residualNorm({ values: x }: Vector, { values: f }: Vector): number {
    const { m, n, pairs, lower, upper } = this;
    const natural = this.natural.values;
    for (let i = 0; i < m; i++) natural[i] = pairs ? f[i] : Math.min(x[i] - lower[i], Math.max(x[i] - upper[i], f[i]));
    for (let i = m; i < n; i++) natural[i] = Math.min(x[i - pairs], x[i]);
    return this.natural.norm();
  }

  largestViolation({ values: x }: Vector, { values: f }: Vector): number {
    return f.reduce((largest, entry, i) => Math.max(largest, this.violation(i, x[i], entry)), 0);
  }

  override reportedValue({ x, outputs }: Iterate): number {
    return this.residualNorm(x, outputs);
  }

  /** The point that was verified, though another may have a smaller residual in the user's units. */
  override solution(): Iterate {
    return this.current;
  }

  protected override observed(): { optimality: number } {
    return { optimality: this.largestViolation(this.current.x, this.current.outputs) };
  }

  /** A bound must not hide an entry of F that is not finite. */
  protected override record(point: Iterate, halfSquare: number): void {
    super.record(point, Number.isFinite(halfSquare) ? this.reportedValue(point) ** 2 / 2 : Infinity);
  }
}
