/** Directions in the scale of each variable, and the poll that looks along them. */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { orthonormalize } from '../../../bindings/dense/gram-schmidt.js';
import { sizeAtZero } from '../../problem/scale.js';
import type { Objective } from '../../problem/objective.js';
import { widthOf } from '../../api/input/bounds.js';
import { Random } from '../../run/random.js';
import { SLIVER } from '../../termination/lines.js';
import type { Task } from '../../run/task.js';

/** The distances of a poll, as fractions of each variable's size. */
const DISTANCES = [1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7];
/** A size is too small if f does not notice a move by this fraction of it. */
const NOTICEABLE = 1e-2;
/** The factor by which a size grows while f does not notice it. */
const WIDENING = 1e3;
/** Values that differ by this many units of rounding are level. */
const ROUNDINGS = 4;

export function roundingOf(value: number): number {
  return ROUNDINGS * Number.EPSILON * Math.abs(value);
}

export class Compass {
  /** The variables that equal bounds do not fix. */
  readonly free: number[] = [];
  private readonly basis: Matrix;
  /** Its rows. */
  private readonly directions: Vector[];
  private readonly random: Random;

  constructor(
    private readonly evaluator: Objective,
    seed: number,
  ) {
    for (let i = 0; i < evaluator.n; i++) if (widthOf(evaluator.bounds, i) > 0) this.free.push(i);
    this.basis = evaluator.workspace.matrix(this.free.length, evaluator.n);
    this.directions = this.free.map((_, k) => this.basis.row(k));
    this.random = new Random(seed);
  }

  axes(): readonly Vector[] {
    this.directions.forEach((direction, k) => {
      direction.fill(0);
      direction.values[this.free[k]] = 1;
    });
    return this.scaled();
  }

  /** The axes of the variables that lie on no bound. */
  axesOfFace(): readonly Vector[] {
    const { bounds, current } = this.evaluator;
    const isInside = (i: number): boolean => ![bounds?.lower[i], bounds?.upper[i]].includes(current.x.values[i]);
    return this.axes().filter((_, k) => isInside(this.free[k]));
  }

  /** A random orthonormal basis. */
  turned(): readonly Vector[] {
    this.basis.entries.fill(0);
    for (const { values } of this.directions) for (const i of this.free) values[i] = this.random.uniform() - 0.5;
    orthonormalize(this.basis);
    return this.scaled();
  }

  /** A start such as 1e-17 says nothing of a variable's size if f cannot tell it from twice as much. */
  *widenSizes(): Task<void> {
    const { typical, bounds } = this.evaluator;
    for (const [k, i] of this.free.entries()) {
      const most = sizeAtZero(bounds, i);
      while (typical.values[i] < most) {
        const axis = this.axes()[k];
        if (!(yield* this.isLevel(axis, NOTICEABLE)) || !(yield* this.isLevel(axis, -NOTICEABLE))) break;
        typical.values[i] = Math.min(WIDENING * typical.values[i], most);
      }
    }
  }

  /** Lowers the size of a variable that has not left zero, if f falls at a distance far below those of a poll. */
  *narrowSizes(): Task<void> {
    const { current, typical, valueScale } = this.evaluator;
    const axes = this.axes();
    for (const [k, i] of this.free.entries()) {
      if (current.x.values[i] !== 0) continue;
      for (let distance = 1 / WIDENING; distance > SLIVER; distance /= WIDENING) {
        const rises = [yield* this.rise(axes[k], distance), yield* this.rise(axes[k], -distance)];
        const isLower = rises.some((rise) => rise < -roundingOf(valueScale));
        if (isLower) typical.values[i] *= distance;
        if (isLower || rises.every((rise) => rise === 0)) break;
      }
    }
  }

  /** Looks both ways along each direction at every distance, which leaves any lower point as the evaluator's best. */
  *poll(directions: readonly Vector[]): Task<void> {
    for (const direction of directions) {
      for (const sign of [1, -1]) for (const distance of DISTANCES) yield* this.rise(direction, sign * distance);
    }
  }

  /** Whether f is level all around the current point, as on a stair. */
  *isLevelAround(): Task<boolean> {
    for (const axis of this.axes()) {
      if (!(yield* this.isLevel(axis, NOTICEABLE)) || !(yield* this.isLevel(axis, -NOTICEABLE))) return false;
    }
    return true;
  }

  private *isLevel(direction: Vector, t: number): Task<boolean> {
    return Math.abs(yield* this.rise(direction, t)) <= roundingOf(this.evaluator.current.value);
  }

  private *rise(direction: Vector, t: number): Task<number> {
    const { evaluator } = this;
    const { trial, current } = evaluator;
    evaluator.place(trial, t, direction);
    if (trial.x.values.every((x, i) => x === current.x.values[i])) return 0;
    yield* evaluator.evaluate(trial);
    return trial.value - current.value;
  }

  private scaled(): readonly Vector[] {
    const { evaluator } = this;
    for (const { values } of this.directions) {
      for (const i of this.free) values[i] *= Math.min(evaluator.size(i), widthOf(evaluator.bounds, i));
    }
    return this.directions;
  }
}
