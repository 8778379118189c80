/** The Hessian times a vector, by differences of the gradient that stay within the bounds. */
import type { Vector } from '../../../bindings/arrays.js';
import type { Bounds } from '../../api/input/bounds.js';
import { after } from '../../run/stages.js';
import { optional, type Task, type Work } from '../../run/task.js';
import { CENTRAL_STEP, FORWARD_STEP } from '../differences/differences.js';
import type { HessianContext } from '../context.js';
import type { Sampler } from '../differences/stencil.js';

/** A variable with less room than this fraction of its move joins a later, shorter difference, and spoils no other's. */
const LEAST_FRACTION = 1 / 16;

/** Under bounds: the components of v that are still to be taken, and those of one difference. */
interface Split {
  readonly bounds: Bounds;
  readonly rest: Vector;
  readonly part: Vector;
}

export class ProductDifferences {
  private readonly split: Split | undefined;
  private readonly sampler: Sampler;

  constructor(private readonly objective: HessianContext) {
    const { bounds, workspace, n } = objective;
    this.sampler = objective.gradientSampler();
    this.split = bounds && { bounds, rest: workspace.vector(n), part: workspace.vector(n) };
  }

  /**
   * out ← Hv. It takes one gradient if all variables have room to move along v, or all against it. Otherwise v is
   * split into parts that do. The rows and columns of fixed variables count as zero.
   */
  multiply(v: Vector, out: Vector): Work<void> {
    if (this.split) return this.multiplyInParts(this.split, v, out);
    const t = this.stepAlong(v);
    out.fill(0);
    if (t !== Infinity) return this.addDifference(t, v, out);
  }

  private *multiplyInParts({ bounds, rest, part }: Split, v: Vector, out: Vector): Task<void> {
    const zeroFixed = ({ values }: Vector): void => {
      for (let i = 0; i < values.length; i++) if (bounds.lower[i] === bounds.upper[i]) values[i] = 0;
    };
    rest.copyFrom(v);
    zeroFixed(rest);
    out.fill(0);
    for (let t = this.stepAlong(rest); t !== Infinity; t = this.stepAlong(rest)) {
      const step = this.takePart(bounds, t, rest.values, part.values);
      // v is not finite, or its quotient with the room is out of range.
      if (!(Math.abs(step) > 0)) return out.fill(NaN);
      yield* optional(this.addDifference(step, part, out));
    }
    zeroFixed(out);
  }

  private stepAlong(v: Vector): number {
    const { differences, current, typical } = this.objective;
    // A gradient that is itself a difference has fewer digits to lose.
    return (differences ? CENTRAL_STEP : FORWARD_STEP) / v.sizeRelativeTo(current.x, typical);
  }

  /** Moves to `part` the components of `rest` that have room on one side, and gives a signed step that suits them all. */
  private takePart({ lower, upper }: Bounds, t: number, rest: Float64Array, part: Float64Array): number {
    const x = this.objective.current.x.values;
    const room = (i: number, sign: number): number => {
      const gap = sign * rest[i] > 0 ? upper[i] - x[i] : x[i] - lower[i];
      const move = Math.abs(rest[i]);
      return gap > t * move ? t : Math.min(gap / move, t);
    };
    let [forward, backward, tightestForward, tightestBackward] = [0, 0, t, t];
    for (let i = 0; i < x.length; i++) {
      if (rest[i] === 0) continue;
      const ahead = room(i, 1);
      const back = room(i, -1);
      forward = Math.max(forward, ahead);
      backward = Math.max(backward, back);
      tightestForward = Math.min(tightestForward, ahead);
      tightestBackward = Math.min(tightestBackward, back);
    }
    const sign = backward > forward || (backward === forward && tightestBackward > tightestForward) ? -1 : 1;
    let step = Math.max(forward, backward);
    const least = LEAST_FRACTION * step;
    for (let i = 0; i < x.length; i++) {
      const own = rest[i] === 0 ? 0 : room(i, sign);
      // One that is cramped on this side alone waits for the other.
      const joins = own > 0 && own >= least && (own === t || own >= room(i, -sign));
      part[i] = joins ? rest[i] : 0;
      if (!joins) continue;
      rest[i] = 0;
      step = Math.min(step, own);
    }
    return sign * step;
  }

  private addDifference(t: number, v: Vector, out: Vector): Work<void> {
    const { objective, sampler } = this;
    objective.shift(objective.current.x, t, v, sampler.x);
    return after(sampler.evaluate(), (change) => {
      change.addScaled(-1, objective.current.gradient);
      out.addScaled(1 / t, change);
    });
  }
}
