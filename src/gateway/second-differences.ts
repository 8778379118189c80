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

/**
 * The Hessian at the current point from n² + n values of f. With b(u) = f(x + u) + f(x − u) − 2f(x) ≈ uᵀHu, the
 * diagonal follows from b(u_i), and 2u_iᵀHu_j = b(u_i + u_j) − b(u_i) − b(u_j).
 *
 * A step starts as a share of the variable's length. It is cut where the variable, and the distance over which it
 * changes f by f's own size, are both much smaller than that.
 */
export function* secondDifferences(gateway: Gateway, differences: Differences, out: Matrix): Task<void> {
  const { current, probe, n } = gateway;
  const steps = new Float64Array(n);
  const bends = new Float64Array(n);

  function* bend(i: number, j: number): Task<number> {
    let sum = 0;
    for (const sign of [1, -1]) {
      probe.x.copyFrom(current.x);
      probe.x.values[i] += sign * steps[i];
      if (j !== i) probe.x.values[j] += sign * steps[j];
      yield* gateway.evaluate(probe);
      sum += probe.value - current.value;
    }
    return sum;
  }

  for (let i = 0; i < n; i++) {
    const x = current.x.values[i];
    const shortest = Number.EPSILON * Math.abs(x);
    steps[i] = representable(x, Math.max(SECOND_STEP * differences.length(i, x), shortest));
    bends[i] = yield* bend(i, i);
    for (let cuts = 0; cuts < MOST_CUTS; cuts++) {
      const longer = steps[i];
      const isOutside = bends[i] === Infinity;
      const length = Math.max(Math.abs(x), longer * Math.sqrt(Math.abs(current.value / bends[i])));
      const cut = isOutside ? 2 * LEAST_CUT : Math.min(longer / (SECOND_STEP * length), DEEPEST_CUT);
      if (!(cut >= LEAST_CUT)) break;
      steps[i] = representable(x, Math.max(longer / cut, shortest));
      const shorter = yield* bend(i, i);
      const ratio = (shorter / bends[i]) * (longer / steps[i]) ** 2;
      if (!(isOutside || Math.abs(ratio - 1) <= AGREEMENT || (ratio > 0 && ratio < 1 / WALL))) {
        steps[i] = longer;
        break;
      }
      bends[i] = shorter;
    }
    out.values[i * n + i] = bends[i] / steps[i] / steps[i];
    for (let j = 0; j < i; j++) {
      const mixed = ((yield* bend(i, j)) - bends[i] - bends[j]) / (2 * steps[i]) / steps[j];
      out.values[i * n + j] = out.values[j * n + i] = mixed;
    }
  }
}
