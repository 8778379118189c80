import type { Matrix } from '../../bindings/arrays.js';
import type { Task } from '../run/task.js';
import type { Differences } from './differences.js';
import type { Gateway } from './gateway.js';
import { representable } from './stencil.js';

/** ∜ε, which balances truncation against rounding in a second difference. */
export const SECOND_STEP = 1e-4;
/** A step is cut by this factor, at most so often, while it leaves the function's domain or meets a wall. */
const CUT = 16;
const MOST_CUTS = 4;
/** A second difference above this share of f may come from a wall. It does if a cut lowers the curvature this much. */
const SUSPICIOUS = 1e-4;
const WALL = 4;

/**
 * The Hessian at the current point from n² + n values of f. With b(u) = f(x + u) + f(x − u) − 2f(x) ≈ uᵀHu, the
 * diagonal follows from b(u_i), and 2u_iᵀHu_j = b(u_i + u_j) − b(u_i) − b(u_j).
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
    for (let cuts = 0; cuts < MOST_CUTS && Math.abs(bends[i]) > SUSPICIOUS * gateway.valueScale; cuts++) {
      const longer = steps[i];
      steps[i] = representable(x, Math.max(longer / CUT, shortest));
      const shorter = yield* bend(i, i);
      if (bends[i] < Infinity && (shorter === 0 || WALL * CUT ** 2 * Math.abs(shorter) > Math.abs(bends[i]))) {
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
