// Judges a point by the problem's own values and derivatives, with none of the library's code.
import { expand } from './derivatives.js';
import type { Problem } from './problem.js';

/** The tolerance of the collection's rule, for the violation, the objective and the optimality conditions. */
const TOLERANCE = 1e-6;

export interface Judgement {
  readonly value: number;
  /** The most by which a row or a bound is missed, over max(1, |limit|, the row's largest |∂c/∂xⱼ·xⱼ|). */
  readonly violation: number;
  /** The largest error in stationarity or complementarity, over max(1, ‖∇f‖∞). */
  readonly kkt: number;
  /** The point is feasible, and has the best known value or meets the first-order conditions. */
  readonly isSolution: boolean;
  /** It is a solution by that rule, but the Lagrangian curves down along the active rows. */
  readonly isSaddle: boolean;
}

/** A row or a bound at the point. */
interface Row {
  readonly columns: ArrayLike<number>;
  readonly slopes: Float64Array;
  readonly norm: number;
  /** The scaled distances to the lower and the upper limit, which are negative beyond them. */
  readonly gaps: [number, number];
}

const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const dot = (u: Float64Array, v: Float64Array): number => u.reduce((sum, entry, j) => sum + entry * v[j], 0);

/** `given` are multipliers with ∇f = Σ λᵢ∇cᵢ. They are only a certificate: if they fail, better ones are sought. */
export function judge(
  problem: Problem,
  best: number | null,
  x: Float64Array,
  given: ArrayLike<number> = [],
): Judgement {
  const value = problem.objective(x);
  const gradient = problem.gradient(x);
  const rows = rowsAt(problem, x);
  const violation = rows.reduce((most, { gaps }) => Math.max(most, -gaps[0], -gaps[1]), 0);
  const multipliers = Float64Array.from(rows, (_, i) => (Number.isFinite(given[i]) ? given[i] : 0));
  const scale = Math.max(1, largest(gradient));
  const kkt = leastError(rows, gradient, multipliers, 1e-3 * TOLERANCE * scale) / scale;
  const isBest = best !== null && Math.abs(value - best) <= TOLERANCE * Math.max(1, Math.abs(best));
  const isSolution = violation <= TOLERANCE && (isBest || kkt <= TOLERANCE);
  const isSaddle = isSolution && curvesDown(problem, x, rows, multipliers);
  return { value, violation, kkt, isSolution, isSaddle };
}

/** The rows, and then the bounds. */
function rowsAt(problem: Problem, x: Float64Array): Row[] {
  function row(value: number, lower: number, upper: number, columns: ArrayLike<number>, slopes: Float64Array): Row {
    const terms = largest(slopes.map((slope, k) => slope * x[columns[k]]).filter(Number.isFinite));
    const gap = (distance: number, limit: number): number =>
      Number.isFinite(limit) ? distance / Math.max(1, Math.abs(limit), terms) : 1;
    return { columns, slopes, norm: largest(slopes), gaps: [gap(value - lower, lower), gap(upper - value, upper)] };
  }
  const general = [problem.nonlinear, problem.linear].flatMap((rows) => {
    const { rowPointers, columnIndices, values } = rows.jacobian(x);
    return Array.from(rows.values(x), (value, i) => {
      const span = [rowPointers[i], rowPointers[i + 1]];
      return row(value, rows.lower[i], rows.upper[i], columnIndices.subarray(...span), values.subarray(...span));
    });
  });
  const one = Float64Array.of(1);
  return [...general, ...Array.from(x, (value, j) => row(value, problem.lower[j], problem.upper[j], [j], one))];
}

/** Lessens ‖∇f − Σ λᵢaᵢ‖² + Σ (λᵢ‖aᵢ‖·gapᵢ)² one multiplier at a time, and returns the least maximum error seen. */
function leastError(rows: Row[], gradient: Float64Array, multipliers: Float64Array, enough: number): number {
  const residual = gradient.slice();
  const move = ({ columns, slopes }: Row, step: number): void => {
    if (step !== 0) for (let k = 0; k < columns.length; k++) residual[columns[k]] -= step * slopes[k];
  };
  const price = ({ gaps, norm }: Row, multiplier: number): number =>
    norm * Math.min(1, Math.max(0, gaps[multiplier > 0 ? 0 : 1]));
  rows.forEach((row, i) => move(row, multipliers[i]));

  const firstBound = rows.length - gradient.length;
  const work = rows.reduce((total, row) => total + row.columns.length, 1);
  const sweeps = firstBound === 0 ? 1 : Math.min(2000, Math.ceil(2e6 / work));
  let least = Infinity;
  for (let sweep = 0; sweep < sweeps && least > enough; sweep++) {
    // The first sweep keeps the given multipliers, and only adds those of the bounds.
    for (let i = sweep === 0 ? firstBound : 0; i < rows.length; i++) {
      const { columns, slopes } = rows[i];
      const pull = slopes.reduce((sum, slope, k) => sum + slope * (residual[columns[k]] + multipliers[i] * slope), 0);
      const next = pull / (dot(slopes, slopes) + price(rows[i], pull) ** 2);
      if (!Number.isFinite(next)) continue;
      move(rows[i], next - multipliers[i]);
      multipliers[i] = next;
    }
    const slack = largest(multipliers.map((multiplier, i) => multiplier && multiplier * price(rows[i], multiplier)));
    least = Math.min(least, Math.max(largest(residual), slack));
  }
  return least;
}

/** Whether the reduced Hessian, shifted by the tolerance times its largest entry, has no Cholesky factor. */
function curvesDown(problem: Problem, x: Float64Array, rows: Row[], multipliers: Float64Array): boolean {
  const n = x.length;
  const basis = tangentBasis(rows, n);
  const hessian = expand(problem.hessian(x, multipliers));
  const images = basis.map((z) => z.map((_, i) => dot(hessian.subarray(i * n, (i + 1) * n), z)));
  const reduced = basis.map((z) => Float64Array.from(images, (image) => dot(image, z)));
  const shift = TOLERANCE * Math.max(1, ...reduced.map(largest));
  return reduced.some((pivotRow, k) => {
    const pivot = pivotRow[k] + shift;
    for (let i = k + 1; i < reduced.length; i++) {
      for (let j = i; j < reduced.length; j++) reduced[i][j] -= (pivotRow[i] * pivotRow[j]) / pivot;
    }
    return pivot <= 0;
  });
}

/**
 * An orthonormal basis of the directions that keep all active rows and bounds, by Gram-Schmidt. It is empty if those are
 * dependent, since the curvature for one choice of multipliers then proves nothing.
 */
function tangentBasis(rows: Row[], n: number): Float64Array[] {
  const basis: Float64Array[] = [];
  function extend({ columns, slopes }: Row): void {
    const v = new Float64Array(n);
    slopes.forEach((slope, k) => (v[columns[k]] = slope));
    for (const q of [...basis, ...basis]) {
      const along = dot(q, v);
      for (let j = 0; j < n; j++) v[j] -= along * q[j];
    }
    const length = Math.hypot(...v);
    if (length > TOLERANCE * Math.hypot(...slopes)) basis.push(v.map((entry) => entry / length));
  }
  const active = rows.filter(({ gaps }) => Math.min(...gaps) <= TOLERANCE);
  active.forEach(extend);
  const rank = basis.length;
  if (rank < active.length) return [];
  rows.slice(-n).forEach(extend);
  return basis.slice(rank);
}
