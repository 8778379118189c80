/**
 * The covariance of fitted parameters, s²(JᵀJ)⁻¹, with the pseudoinverse where J is rank-deficient. It is kept as a
 * factor, (JᵀJ)⁻¹ = Σ ddᵀ over directions d, because a band gᵀ(JᵀJ)⁻¹g from the matrix itself cancels to nothing where
 * parameters are strongly correlated, as those of a line over timestamps are.
 */
import { gram } from '../../bindings/dense/product.js';
import { withWorkspace } from '../../bindings/workspace.js';
import { jacobianSpectrum } from '../derivatives/jacobian/spectrum.js';
import type { Residuals } from '../problem/residuals.js';
import type { Bounds } from '../api/input/bounds.js';
import type { ParameterStatus } from './types.js';

/** A quantity is not determined if at least this fraction of its gradient lies in the null space of J. */
const NULL_SPACE_FRACTION = 1e-4;

/** The factor is that of J with columns of unit length, so that nothing depends on the units. */
export interface InverseFactor {
  /** The parameters that are neither fixed nor on a bound. A direction has an entry for each of them. */
  readonly free: readonly number[];
  /** The lengths of their columns. */
  readonly norms: readonly number[];
  /** One after the other: `rank` directions d, and then an orthonormal basis of the null space. */
  readonly directions: Float64Array;
  readonly rank: number;
}

/** Of the Jacobian at `evaluator.current`. A singular value below `tolerance` times the largest counts as zero. */
export function factorInverse(evaluator: Residuals, free: readonly number[], tolerance: number): InverseFactor {
  const columnNorms = evaluator.columnNorms.values;
  const norms = free.map((j) => columnNorms[j]);
  const k = free.length;
  const inverse = k === evaluator.n && evaluator.factorization().invertTriangle(evaluator.columnNorms);
  // The product of the Frobenius norms of R and R⁻¹ bounds the condition number, so the SVD would find full rank too.
  if (inverse && Math.sqrt(k) * inverse.norm() * tolerance < 1) {
    return { free, norms, directions: inverse.values.slice(), rank: k };
  }
  const { singularValues, vectors, rank } = jacobianSpectrum(evaluator, free, tolerance);
  for (let at = 0; at < rank * k; at++) vectors[at] /= singularValues[Math.floor(at / k)];
  return { free, norms, directions: vectors, rank };
}

/** Gives `'estimated'` for any parameter that its bounds leave free. */
export function statusByBounds(bounds: Bounds | undefined, j: number, value: number): ParameterStatus {
  if (!bounds) return 'estimated';
  if (bounds.lower[j] === bounds.upper[j]) return 'fixed';
  return value === bounds.lower[j] || value === bounds.upper[j] ? 'at-bound' : 'estimated';
}

const ERRORS = { estimated: NaN, fixed: 0, 'not-identifiable': Infinity, 'at-bound': NaN, unknown: NaN };

export class Covariance {
  readonly status: ParameterStatus[];
  readonly standardErrors: number[];
  /** The standard errors within the row space of J, for each free parameter. */
  readonly spreads: number[] = [];
  /** The length of each free parameter's entries in the directions d. */
  private readonly lengths: number[] = [];

  /**
   * @param status - As the bounds have it.
   * @param factor - Absent if the run ended without a Jacobian at its point.
   * @param scatter - s, the standard deviation of a weighted residual.
   */
  constructor(
    status: readonly ParameterStatus[],
    readonly factor: InverseFactor | undefined,
    readonly scatter: number,
  ) {
    this.status = status.map((given) => (factor || given !== 'estimated' ? given : 'unknown'));
    this.standardErrors = status.map((given) => ERRORS[given]);
    factor?.free.forEach((j, a) => {
      const { free, norms, directions, rank } = factor;
      const k = free.length;
      let [inRange, inNullSpace] = [0, 0];
      for (let s = 0; s < rank; s++) inRange += directions[s * k + a] ** 2;
      for (let s = rank; s < k; s++) inNullSpace += directions[s * k + a] ** 2;
      if (inNullSpace > NULL_SPACE_FRACTION ** 2) this.status[j] = 'not-identifiable';
      this.lengths[a] = Math.sqrt(inRange);
      this.spreads[a] = (scatter * this.lengths[a]) / norms[a];
      this.standardErrors[j] = this.status[j] === 'estimated' ? this.spreads[a] : Infinity;
    });
  }

  /** Both n × n, row by row. An entry that has no meaning is NaN. */
  matrices(): { covariance: Float64Array; correlation: Float64Array } {
    const { status, standardErrors, factor, lengths } = this;
    const n = status.length;
    const products = factor && outerProducts(factor);
    const covariance = new Float64Array(n * n);
    const correlation = new Float64Array(n * n);
    for (let i = 0, a = -1; i < n; i++) {
      if (factor?.free[a + 1] === i) a++;
      for (let j = 0, b = -1; j <= i; j++) {
        if (factor?.free[b + 1] === j) b++;
        let cosine = NaN;
        if (products && status[i] === 'estimated' && status[j] === 'estimated') {
          cosine =
            i === j ? 1 : Math.min(Math.max(products[a * lengths.length + b] / (lengths[a] * lengths[b]), -1), 1);
        }
        const errors = standardErrors[i] * standardErrors[j];
        correlation[i * n + j] = correlation[j * n + i] = cosine;
        covariance[i * n + j] = covariance[j * n + i] = i === j || errors === 0 ? errors : errors * cosine;
      }
    }
    return { covariance, correlation };
  }

  /**
   * The standard error of a function of the parameters. It is infinite only if the function changes along the null
   * space.
   * @param slope - Gives the function's derivative by parameter j.
   */
  propagate(slope: (j: number) => number): number {
    if (!this.factor) return NaN;
    const { free, norms, directions, rank } = this.factor;
    const k = free.length;
    // A parameter without any effect on the data has a norm of 0.
    const scaled = free.map((j, a) => (slope(j) === 0 ? 0 : slope(j) / norms[a]));
    const size = Math.hypot(...scaled);
    if (!(size > 0 && size < Infinity)) return size;
    let inRange = 0;
    let inNullSpace = 0;
    for (let s = 0; s < k; s++) {
      let component = 0;
      for (let a = 0; a < k; a++) component += directions[s * k + a] * (scaled[a] / size);
      if (s < rank) inRange += component * component;
      else inNullSpace += component * component;
    }
    return inNullSpace > NULL_SPACE_FRACTION ** 2 ? Infinity : this.scatter * size * Math.sqrt(inRange);
  }
}

/** Σ ddᵀ, row by row. */
function outerProducts({ free: { length: k }, directions, rank }: InverseFactor): Float64Array {
  return withWorkspace((workspace) => {
    const [rows, sum] = [workspace.matrix(rank, k), workspace.matrix(k, k)];
    rows.values.set(directions.subarray(0, rank * k));
    gram(rows, sum);
    return sum.values.slice();
  });
}
