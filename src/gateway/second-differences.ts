/**
 * The Hessian at the current point from n² + n values of f. With b(u) = f(x + u) + f(x − u) − 2f(x) ≈ uᵀHu, the
 * diagonal follows from b(u_i), and 2u_iᵀHu_j = b(u_i + u_j) − b(u_i) − b(u_j).
 */
import type { Matrix } from '../../bindings/arrays.js';
import type { Task } from '../run/task.js';
import type { Differences } from './differences.js';
import type { Gateway } from './gateway.js';
import { representable } from './stencil.js';

/** ∜ε, which balances truncation against rounding in a second difference. */
export const SECOND_STEP = 1e-4;
/** A step is cut by a factor between these, and at most so often. */
const LEAST_CUT = 8;
const DEEPEST_CUT = 4096;
const MOST_CUTS = 4;
/** A shorter step is safe from noise if it confirms the curvature this closely. */
const AGREEMENT = 1e-5;
/** If it lowers the curvature by this factor, the longer one has met a wall. */
const WALL = 4;
/** A run that needs one Hessian for more points than this is not converging as it would with a true one. */
const MOST_USES = 8;

export class SecondDifferences {
  /** Where the last Hessian was taken, the variables' lengths there, and the steps. */
  private readonly point: Float64Array;
  private readonly lengths: Float64Array;
  private readonly steps: Float64Array;
  private usesLeft = 0;

  constructor(
    private readonly gateway: Gateway,
    private readonly differences: Differences,
  ) {
    this.point = new Float64Array(gateway.n);
    this.lengths = new Float64Array(gateway.n);
    this.steps = new Float64Array(gateway.n);
  }

  /** Brings `out`, which holds the last Hessian, to the current point. One whose samples surround that point is kept. */
  *update(out: Matrix): Task<void> {
    const { gateway, steps } = this;
    const { n } = gateway;
    if (this.usesLeft-- > 0 && this.isStillValid()) return;
    this.usesLeft = 0;
    this.point.set(gateway.current.x.values);
    const bends = new Float64Array(n);
    for (let i = 0; i < n; i++) {
      bends[i] = yield* this.chooseStep(i);
      out.values[i * n + i] = bends[i] / steps[i] / steps[i];
      for (let j = 0; j < i; j++) {
        const mixed = ((yield* this.bend(i, j)) - bends[i] - bends[j]) / (2 * steps[i]) / steps[j];
        out.values[i * n + j] = out.values[j * n + i] = mixed;
      }
    }
    this.usesLeft = MOST_USES;
  }

  private isStillValid(): boolean {
    const { point, lengths, steps, differences } = this;
    return this.gateway.current.x.values.every(
      (x, i) => Math.abs(x - point[i]) <= steps[i] && Math.abs(Math.log2(differences.length(i, x) / lengths[i])) <= 1,
    );
  }

  /**
   * Sets step i, and gives b along it. It starts as a share of the variable's length, and is cut where the variable,
   * and the distance over which it changes f by f's own size, are both much smaller than that.
   */
  private *chooseStep(i: number): Task<number> {
    const { steps, gateway } = this;
    const x = this.point[i];
    const shortest = Number.EPSILON * Math.abs(x);
    this.lengths[i] = this.differences.length(i, x);
    steps[i] = representable(x, Math.max(SECOND_STEP * this.lengths[i], shortest));
    let bend = yield* this.bend(i, i);
    for (let cuts = 0; cuts < MOST_CUTS; cuts++) {
      const longer = steps[i];
      const isOutside = bend === Infinity;
      const length = Math.max(Math.abs(x), longer * Math.sqrt(Math.abs(gateway.current.value / bend)));
      const cut = isOutside ? 2 * LEAST_CUT : Math.min(longer / (SECOND_STEP * length), DEEPEST_CUT);
      if (!(cut >= LEAST_CUT)) break;
      steps[i] = representable(x, Math.max(longer / cut, shortest));
      const shorter = yield* this.bend(i, i);
      const ratio = (shorter / bend) * (longer / steps[i]) ** 2;
      if (!(isOutside || Math.abs(ratio - 1) <= AGREEMENT || (ratio > 0 && ratio < 1 / WALL))) {
        steps[i] = longer;
        break;
      }
      bend = shorter;
    }
    return bend;
  }

  /** b(u_i + u_j), or b(u_i) for i = j. */
  private *bend(i: number, j: number): Task<number> {
    const { gateway, steps } = this;
    const { current, probe } = gateway;
    let sum = 0;
    for (let sign = 1; sign >= -1; sign -= 2) {
      probe.x.copyFrom(current.x);
      probe.x.values[i] += sign * steps[i];
      if (j !== i) probe.x.values[j] += sign * steps[j];
      yield* gateway.evaluate(probe);
      sum += probe.value - current.value;
    }
    return sum;
  }
}
