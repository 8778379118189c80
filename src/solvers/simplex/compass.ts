/** Directions in the scale of each variable, and the poll that looks along them. */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { orthonormalize } from '../../../bindings/dense/gram-schmidt.js';
import { sizeAtZero } from '../../problem/scale.js';
import type { Objective } from '../../problem/objective.js';
import { widthOf } from '../../api/input/bounds.js';
import { Random } from '../../run/random.js';
import type { Task } from '../../run/task.js';

/** The distances of a poll, as fractions of each variable's size. */
const DISTANCES = [1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7];
/** A point lies on a plateau if f is level all around it at this one of them. */
const PLATEAU = 1e-2;
/** A pole is sought at three distances in even ratio, and at one that shows the whole depth. */
const POLE_DISTANCES = [1e-10, 1e-8, 1e-6, 1e-1];
/** At a pole this fraction of the depth lies within the least distance. */
const POLE_DEPTH = 0.1;
/** There the inner of two falls is at least this fraction of the outer. A logarithm gives 1, and |x| gives 0.01. */
const POLE_PACE = 0.9;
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
        if (!(yield* this.isLevel(axis, PLATEAU)) || !(yield* this.isLevel(axis, -PLATEAU))) break;
        typical.values[i] = Math.min(WIDENING * typical.values[i], most);
      }
    }
  }

  /**
   * Looks both ways along each direction at every distance, which leaves any lower point as the evaluator's best.
   * Tells whether f is flat: level all around the current point, or along the whole of a ray.
   */
  *poll(directions: readonly Vector[]): Task<boolean> {
    let isPlateau = directions.length > 0;
    let hasLevelRay = false;
    for (const direction of directions) {
      for (const sign of [1, -1]) {
        const room = this.roomAlong(direction, sign);
        let isRayLevel = room >= PLATEAU;
        for (const distance of DISTANCES) {
          if (yield* this.isLevel(direction, sign * distance)) continue;
          isRayLevel = false;
          if (distance === PLATEAU) isPlateau = false;
        }
        hasLevelRay ||= isRayLevel;
      }
    }
    return isPlateau || hasLevelRay;
  }

  /** Whether f falls along an axis towards the current point with no sign of a floor, as log|x| and −1/|x| do. */
  *seesPole(): Task<boolean> {
    for (const axis of this.axes()) {
      for (const sign of [1, -1]) {
        const rises: number[] = [];
        for (const distance of POLE_DISTANCES) rises.push(yield* this.rise(axis, sign * distance));
        const [near, middle, far, depth] = rises;
        const keepsPace = far >= middle && middle - near >= POLE_PACE * (far - middle);
        // Across a mere jump, these differences may be nothing but rounding.
        const isResolved = middle - near > Math.sqrt(Number.EPSILON) * near;
        if (keepsPace && isResolved && depth >= far && near >= POLE_DEPTH * depth) return true;
      }
    }
    return false;
  }

  /** How far a ray leads before the bounds stop it, relative to the variables' sizes. */
  private roomAlong(direction: Vector, sign: number): number {
    const { evaluator } = this;
    const { trial, current, typical } = evaluator;
    evaluator.place(trial, sign, direction);
    trial.x.addScaled(-1, current.x);
    return trial.x.sizeRelativeTo(current.x, typical);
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
