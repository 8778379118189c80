/**
 * The problem as n equations Φ(x) = 0, free of units, by a function φ(a, b) that vanishes just where a, b ≥ 0 and ab = 0.
 * In the box form Φ_i = φ(x_i − lower_i, −φ(upper_i − x_i, −F_i)). In the general form Φ is F, followed by φ(s, z).
 */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import type { Complementarity } from './complementarity.js';
import type { Units } from './units.js';

/** Gives φ and its derivatives by a and b. The first argument may be infinite. */
export type Pairing = (a: number, b: number) => [value: number, byA: number, byB: number];

export const minimum: Pairing = (a, b) => (a <= b ? [a, 1, 0] : [b, 0, 1]);

/** a + b − √(a² + b²), from Fischer, "A special Newton-type optimization method". */
export const fischerBurmeister: Pairing = (a, b) => {
  if (a === Infinity) return [b, 0, 1];
  const radius = Math.hypot(a, b);
  if (radius === 0) return [0, 1 - Math.SQRT1_2, 1 - Math.SQRT1_2];
  return [a + b > 0 ? 2 * b * (a / (a + b + radius)) : a + b - radius, 1 - a / radius, 1 - b / radius];
};

/** The weight of the product in {@link penalized}. */
const PENALTY = 0.2;

/**
 * The same with a fraction of a₊b₊, without which a large entry of a pair hardly feels its partner. Chen, Chen and Kanzow,
 * "A penalized Fischer-Burmeister NCP-function".
 */
export const penalized: Pairing = (a, b) => {
  const [value, byA, byB] = fischerBurmeister(a, b);
  if (a === Infinity) return [value, byA, byB];
  const [keep, weight] = [1 - PENALTY, a >= 0 && b >= 0 ? PENALTY : 0];
  return [keep * value + weight * a * b, keep * byA + weight * b, keep * byB + weight * a];
};

/** Only for the general form, whose bounds keep both arguments from being negative. It makes Φ the paper's H. */
export const product: Pairing = (a, b) => (a === Infinity ? [b, 0, 1] : [a * b, b, a]);

export class Reformulation {
  /** Of the last evaluation: Φ_i depends by `byOwn` on x_i, and by `byOther` on F_i, or on s where x_i is its z. */
  private readonly byOwn: Float64Array;
  private readonly byOther: Vector;

  constructor(
    private readonly evaluator: Complementarity,
    private readonly units: Units,
    private readonly pairing: Pairing,
  ) {
    this.byOwn = new Float64Array(evaluator.n);
    this.byOther = evaluator.workspace.vector(evaluator.n);
  }

  /** out ← Φ, given x and F. */
  evaluate({ values: x }: Vector, { values: f }: Vector, { values: out }: Vector): void {
    const { m, n } = this.evaluator;
    const { pairs, lower, upper } = this.evaluator.problem;
    const { pairing, byOwn } = this;
    const [ofX, ofF, byOther] = [this.units.ofX.values, this.units.ofF.values, this.byOther.values];
    for (let i = 0; i < m; i++) {
      const [above, below] = pairs ? [Infinity, Infinity] : [x[i] - lower[i], upper[i] - x[i]];
      const [inner, byBelow, byF] = pairing(below / ofX[i], -f[i] / ofF[i]);
      const [value, byAbove, byInner] = above + below === 0 ? [0, 1, 0] : pairing(above / ofX[i], -inner);
      out[i] = Number.isFinite(f[i]) ? value : NaN;
      byOwn[i] = (byAbove + byInner * byBelow) / ofX[i];
      byOther[i] = (byInner * byF) / ofF[i];
    }
    for (let i = m; i < n; i++) {
      const [value, byS, byZ] = pairing(x[i - pairs] / ofX[i - pairs], x[i] / ofX[i]);
      [out[i], byOwn[i], byOther[i]] = [value, byZ / ofX[i], byS / ofX[i - pairs]];
    }
  }

  /** Writes Φ′ᵀ at the point of the last evaluation, whose Jacobian the evaluator must hold. */
  differentiate(columns: Matrix): void {
    const { m, n, jacobian } = this.evaluator;
    const { pairs } = this.evaluator.problem;
    const factors = this.byOther.part(0, m);
    columns.entries.fill(0);
    for (let j = 0; j < n; j++) columns.row(j).part(0, m).setProducts(jacobian.row(j), factors);
    const [entries, byOther] = [columns.values, this.byOther.values];
    for (let i = 0; i < n; i++) entries[i * n + i] += this.byOwn[i];
    for (let i = m; i < n; i++) entries[(i - pairs) * n + i] = byOther[i];
  }

  /** For {@link minimum}: the variables that the last evaluation, at x, took to be active, each with its bound. */
  activeBounds({ values: x }: Vector, { values: residuals }: Vector): [variable: number, bound: number][] {
    const { m } = this.evaluator;
    const { pairs, lower, upper } = this.evaluator.problem;
    return Array.from(this.byOwn).flatMap((slope, i): [number, number][] => {
      if (i >= m) return [[slope ? i : i - pairs, 0]];
      return slope ? [[i, residuals[i] > 0 ? lower[i] : residuals[i] < 0 ? upper[i] : x[i]]] : [];
    });
  }
}
