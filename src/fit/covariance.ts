/**
 * The covariance of fitted parameters, variance·(JᵀJ)⁻¹, from the SVD of the triangle R of J = QR. Its columns are
 * scaled to unit length first, so that neither the result nor the rank depends on the units.
 */
import { Svd } from '../../bindings/dense/svd.js';
import { withWorkspace } from '../../bindings/workspace.js';
import type { Iterate } from '../gateway/iterate.js';
import type { Residuals } from '../gateway/residuals.js';

/** A parameter is not identifiable if it has at least this share in a direction that the data do not see. */
const SHARE_IN_NULL_SPACE = 1e-4;

/**
 * Gives the n × n matrix, row by row. A fixed parameter has variance 0, one that is not identifiable Infinity, and one
 * that ends on a bound NaN; the others are then conditional on it. Everything is NaN without a Jacobian at the point.
 */
export function estimateCovariance(gateway: Residuals, point: Iterate, absoluteSigma: boolean): Float64Array {
  const { n, m, bounds } = gateway;
  const covariance = new Float64Array(n * n);
  if (!Number.isFinite(point.optimality)) return covariance.fill(NaN);

  const all = Array.from({ length: n }, (_, j) => j);
  const free = all.filter((j) => !gateway.isHeld(point, j));
  const { inverse, rank, unidentified } = invertNormalMatrix(gateway, free);
  const variance = absoluteSigma ? 1 : m > rank ? gateway.reportedValue(point) / (m - rank) : NaN;
  free.forEach((i, a) => free.forEach((j, b) => (covariance[i * n + j] = variance * inverse[a * free.length + b])));

  const markUnknown = (j: number, diagonal: number): void => {
    for (const i of all) covariance[i * n + j] = covariance[j * n + i] = NaN;
    covariance[j * n + j] = diagonal;
  };
  for (const j of all) if (gateway.isHeld(point, j) && bounds?.lower[j] !== bounds?.upper[j]) markUnknown(j, NaN);
  for (const j of unidentified) markUnknown(j, Infinity);
  return covariance;
}

/** The pseudoinverse of JᵀJ over the given variables. */
function invertNormalMatrix(
  gateway: Residuals,
  free: readonly number[],
): { inverse: Float64Array; rank: number; unidentified: number[] } {
  const k = free.length;
  const inverse = new Float64Array(k * k);
  if (k === 0) return { inverse, rank: 0, unidentified: [] };
  const { triangle } = gateway.factorization();
  const norms = free.map((j) => gateway.columnNorms.values[j] || 1);

  return withWorkspace((workspace) => {
    const scaled = workspace.matrix(k, gateway.n);
    const svd = new Svd(workspace, k, gateway.n);
    free.forEach((j, a) => {
      scaled.row(a).values.set(triangle.row(j).values);
      scaled.row(a).setScaled(1 / norms[a], scaled.row(a));
    });
    // The rows here are the columns of R, so the left singular vectors are R's right ones.
    svd.factor(scaled);
    const [singular, vectors] = [svd.values.values, svd.left.values];
    const rank = singular.filter((value) => value > gateway.rankTolerance * singular[0]).length;
    for (let a = 0; a < k; a++) {
      for (let b = 0; b <= a; b++) {
        let sum = 0;
        for (let s = 0; s < rank; s++) sum += (vectors[s * k + a] * vectors[s * k + b]) / singular[s] ** 2;
        inverse[a * k + b] = inverse[b * k + a] = sum / norms[a] / norms[b];
      }
    }
    const nullSpace = vectors.subarray(rank * k);
    const unidentified = free.filter((_, a) =>
      nullSpace.some((v, at) => at % k === a && Math.abs(v) > SHARE_IN_NULL_SPACE),
    );
    return { inverse, rank, unidentified };
  });
}
