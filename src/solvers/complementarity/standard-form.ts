/**
 * A problem in the form (1.1) of Bellavia and Morini: G(w) = 0 and s∘z = 0, for w = (v, s, z) with s, z ≥ 0.
 *
 * In the box form each finite bound gives a pair: s is the distance from it, and z the part of F_i that it bears. A
 * variable with two bounds adds the equation that its distances sum to the width. It lies where they divide the range,
 * and so within the bounds even while that equation does not hold.
 */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { clampTo } from '../../api/input/bounds.js';
import type { Complementarity } from '../../problem/complementarity/complementarity.js';
import type { Units } from '../../problem/complementarity/units.js';

/** A bound further off than this many units is left out, since a distance from it would lose the digits of x. */
const FAR = 1e6;
/** A variable nearer to a bound than this many units starts one unit from it. */
const NEAR = 1e-2;

/** The places in w of a variable: in v, or of its distances from the lower and the upper bound. */
interface Places {
  own?: number;
  above?: number;
  below?: number;
  /** The equation of the width. */
  row?: number;
}

export class StandardForm {
  /** The length of v. */
  readonly free: number;
  /** The length of s and of z. */
  readonly pairs: number;
  private readonly places: Places[];

  constructor(
    private readonly evaluator: Complementarity,
    private readonly units: Units,
  ) {
    const { current, n } = evaluator;
    const { lower, upper, pairs } = evaluator.problem;
    const sides = Array.from(current.x.values, (x, i) => {
      const reach = pairs || lower[i] === upper[i] ? 0 : FAR * units.ofX.values[i];
      return [x - lower[i] < reach, upper[i] - x < reach];
    });
    this.free = pairs ? n - 2 * pairs : sides.filter((side) => !side.includes(true)).length;
    let [v, s, row] = [0, this.free, n];
    this.places = sides.map(([hasLower, hasUpper]) => {
      if (hasLower && hasUpper) return { above: s++, below: s++, row: row++ };
      return hasLower ? { above: s++ } : hasUpper ? { below: s++ } : { own: v++ };
    });
    this.pairs = pairs || s - this.free;
  }

  /** Writes the w of the current point, moved inside by `inset` units where it is next to a bound. True if it was. */
  start({ values: w }: Vector, inset: number): boolean {
    const { current } = this.evaluator;
    const { lower, upper } = this.evaluator.problem;
    const ofX = this.units.ofX.values;
    let hasMoved = false;
    this.places.forEach(({ own, above, below }, i) => {
      let x = current.x.values[i];
      const width = upper[i] - lower[i];
      // In the general form z is the user's too, and so a start near the bounds can be a good one.
      const near = this.evaluator.problem.pairs ? 0 : NEAR * Math.min(ofX[i], width);
      const move = inset * Math.min(ofX[i], width / 2);
      if (x - lower[i] <= near) x = lower[i] + move;
      else if (upper[i] - x <= near) x = upper[i] - move;
      hasMoved ||= x !== current.x.values[i];
      if (own !== undefined) w[own] = x / ofX[i];
      if (above !== undefined) w[above] = (x - lower[i]) / ofX[i];
      if (below !== undefined) w[below] = (upper[i] - x) / ofX[i];
      for (const s of [above, below]) if (s !== undefined) w[s + this.pairs] = 1 / Math.max(w[s], 1);
    });
    return hasMoved;
  }

  /** Writes the x that w stands for. */
  locate({ values: w }: Vector, { values: x }: Vector): void {
    const { bounds } = this.evaluator;
    const { lower, upper } = this.evaluator.problem;
    const ofX = this.units.ofX.values;
    this.places.forEach(({ own, above, below, row }, i) => {
      const [a, b] = [above === undefined ? Infinity : w[above], below === undefined ? Infinity : w[below]];
      const unit = row === undefined ? ofX[i] : (upper[i] - lower[i]) / (a + b);
      x[i] = clampTo(bounds, i, own !== undefined ? unit * w[own] : a <= b ? lower[i] + unit * a : upper[i] - unit * b);
    });
  }

  /** out ← G(w), given F. */
  evaluate({ values: w }: Vector, f: Vector, out: Vector): void {
    const { evaluator, units, pairs } = this;
    out.part(0, evaluator.m).setQuotients(f, units.ofF);
    if (evaluator.problem.pairs) return;
    const g = out.values;
    this.places.forEach(({ own, above, below, row }, i) => {
      if (own !== undefined && this.width(i) === 0) g[i] = w[own] - evaluator.problem.lower[i] / units.ofX.values[i];
      if (above !== undefined) g[i] -= w[above + pairs];
      if (below !== undefined) g[i] += w[below + pairs];
      if (row !== undefined) g[row] = (w[above as number] + w[below as number]) / this.width(i) - 1;
    });
  }

  /** Writes G′ᵀ at w, whose Jacobian the evaluator must hold. */
  differentiate({ values: w }: Vector, columns: Matrix): void {
    const { evaluator, units, pairs, places } = this;
    const chain = (place: number, i: number, slope: number): void => {
      const column = columns.row(place).part(0, evaluator.m);
      column.setQuotients(evaluator.jacobian.row(i), units.ofF);
      column.setScaled(slope * units.ofX.values[i], column);
    };
    columns.entries.fill(0);
    places.forEach(({ own, above, below, row }, i) => {
      if (own !== undefined && this.width(i) > 0) chain(own, i, 1);
      const [a, b] = row === undefined ? [1, 1] : [w[above as number], w[below as number]];
      const stretch = row === undefined ? 1 : this.width(i) / (a + b) ** 2;
      if (above !== undefined) chain(above, i, stretch * b);
      if (below !== undefined) chain(below, i, -stretch * a);
    });
    const { values: entries, columns: count } = columns;
    places.forEach(({ own, above, below, row }, i) => {
      if (this.width(i) === 0) for (let j = 0; j < columns.rows; j++) entries[j * count + i] = j === own ? 1 : 0;
      if (above !== undefined) entries[(above + pairs) * count + i] = -1;
      if (below !== undefined) entries[(below + pairs) * count + i] = 1;
      if (row !== undefined) for (const s of [above, below]) entries[(s as number) * count + row] = 1 / this.width(i);
    });
  }

  private width(i: number): number {
    return (this.evaluator.problem.upper[i] - this.evaluator.problem.lower[i]) / this.units.ofX.values[i];
  }
}
