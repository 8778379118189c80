/**
 * A variable's size at the start is the floor of its tolerance and of its difference step, which lets it end at zero.
 * That floor is wrong for one that started at 1 and belongs at 1e-12, and is lowered before the run may end.
 */
import type { Vector } from '../../bindings/arrays.js';
import { clampTo } from '../api/input/bounds.js';
import type { Task } from '../run/task.js';
import type { Evaluator } from './evaluator.js';

/** A floor is lowered only if it is too high by this factor. */
const OVERSIZED = 1e4;
/** A variable is on its way to zero while a step changes it by more than this share. */
const VANISHING = 0.1;
/** A change of f is real from this many rounding errors on. */
const CLEAR_CHANGE = 1e3;
/** The spacing of the samples that show the shape of f, as a fraction of the way to zero. */
const BOWL_SAMPLE = 1 / 16;
/** So many variables may turn out to be zeros before the search gives up. */
const MOST_MISSES = 4;
/** Variables that keep shrinking beyond this many new sizes are zeros after all. */
const MOST_ROUNDS = 3;
/** A fraction of a variable's size that lies far inside any difference step. */
const SLIVER = 1e-14;

export class Sizes {
  private rounds = 0;

  constructor(private readonly evaluator: Evaluator) {}

  /**
   * The variables whose floor may have blurred the verdict, if there are any.
   * @param move - The step that is left, if it can be trusted.
   */
  findTiny(move: Vector | false): number[] | undefined {
    const { current, bounds, differences, tolerance, n } = this.evaluator;
    if (this.rounds === MOST_ROUNDS) return undefined;
    let tiny: number[] | undefined;
    for (let i = 0; i < n; i++) {
      if (!this.isTiny(i)) continue;
      const x = current.x.values[i];
      const share = move ? Math.abs(move.values[i] / x) : VANISHING;
      // A bound of zero may be a singularity, which the step does not foresee.
      const isBesideBound = bounds && (bounds.lower[i] === 0) !== (bounds.upper[i] === 0);
      const lacksDigits = share > tolerance || differences;
      if (x === 0 ? isBesideBound && differences : lacksDigits && (share <= VANISHING || isBesideBound)) {
        (tiny ??= []).push(i);
      }
    }
    return tiny;
  }

  /** Lowers the floors of those that are no zeros, and renews the derivatives. False if there are none. */
  *shrink(tiny: number[]): Task<boolean> {
    const { evaluator } = this;
    const zeros = tiny.filter((i) => evaluator.current.x.values[i] === 0);
    const others = tiny.filter((i) => evaluator.current.x.values[i] !== 0);
    this.rounds++;
    if (zeros.length > 0 && (yield* this.leaveBounds(zeros))) return true;
    if (others.length > 0 && (yield* this.isHigherAtZero()) && (yield* this.measureFloors(others))) return true;
    this.rounds--;
    return false;
  }

  /** Differences from a bound of zero step over a minimum just beside it. Moves there, if f is lower a sliver inside. */
  private *leaveBounds(zeros: number[]): Task<boolean> {
    const { evaluator } = this;
    const { current, probe, typical, bounds } = evaluator;
    probe.x.copyFrom(current.x);
    let explained = 0;
    for (const i of zeros) {
      probe.x.values[i] = clampTo(bounds, i, (bounds?.lower[i] === 0 ? SLIVER : -SLIVER) * typical.values[i]);
      explained += Math.abs(current.gradient.values[i] * probe.x.values[i]);
    }
    if (!(-(yield* this.rise()) > 2 * explained)) return false;
    for (const i of zeros) this.setFloor(i, SLIVER * typical.values[i]);
    return yield* evaluator.returnToBest();
  }

  /** Where the terms of f cancel, their rounding makes it rise too, but in stairs and teeth, and not as a bowl. */
  private *isHigherAtZero(): Task<boolean> {
    const { current, probe } = this.evaluator;
    const rise = yield* this.riseTowardsZero(1);
    if (!(rise > 0 && rise < Infinity)) return rise > 0;
    const rises: number[] = [];
    for (let k = 1; k <= 3; k++) {
      yield* this.riseTowardsZero(k * BOWL_SAMPLE);
      rises.push(probe.value - current.value);
    }
    const [near, far] = [rises[1] - 2 * rises[0], rises[2] - 2 * rises[1] + rises[0]];
    const bend = Math.abs(near);
    return Math.abs(far - near) < bend / 2 && bend < BOWL_SAMPLE * rise && bend > BOWL_SAMPLE ** 4 * rise;
  }

  /** All tiny variables go together, since those that creep to zero along a valley look settled one by one. */
  private riseTowardsZero(share: number): Task<number> {
    const { current, probe, bounds } = this.evaluator;
    current.x.values.forEach((x, i) => (probe.x.values[i] = this.isTiny(i) ? clampTo(bounds, i, x - share * x) : x));
    return this.rise();
  }

  /** A new floor is the distance over which a variable changes f by f's own size, as a parabola would have it. */
  private *measureFloors(tiny: number[]): Task<boolean> {
    const { evaluator } = this;
    const { current, probe, typical, bounds } = evaluator;
    let [hits, misses] = [0, 0];
    for (const i of tiny) {
      const x = current.x.values[i];
      probe.x.copyFrom(current.x);
      probe.x.values[i] = clampTo(bounds, i, x / 2);
      const change = Math.abs(yield* this.rise());
      const floor = Math.abs(x) * Math.max(Math.sqrt(Math.abs(current.value) / change) / 2, 1);
      if (OVERSIZED * floor <= typical.values[i]) {
        this.setFloor(i, floor);
        hits++;
      } else if (++misses === MOST_MISSES) break;
    }
    if (hits > 0 && evaluator.differences) yield* evaluator.differentiate(current);
    return hits > 0;
  }

  /** Of f from the current point to the probe, and 0 if rounding may explain it. */
  private *rise(): Task<number> {
    const { evaluator } = this;
    const { current, probe } = evaluator;
    yield* evaluator.evaluate(probe);
    const rise = probe.value - current.value;
    return Math.abs(rise) > CLEAR_CHANGE * evaluator.noise(current) ? rise : 0;
  }

  private isTiny(i: number): boolean {
    const { current, typical } = this.evaluator;
    return OVERSIZED * Math.abs(current.x.values[i]) <= typical.values[i];
  }

  private setFloor(i: number, floor: number): void {
    const { current, typical, differences } = this.evaluator;
    const x = current.x.values[i];
    // Beside a singular bound, calibration may have found a shorter length already.
    const length = Math.min(floor, differences?.length(i, x) ?? floor);
    typical.values[i] = floor;
    differences?.setLength(i, x, length);
  }
}
