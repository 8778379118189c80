/** The covariance of fitted parameters, variance·(JᵀJ)⁻¹, with the pseudoinverse where J is rank-deficient. */
import type { Iterate } from '../gateway/iterate.js';
import { jacobianSpectrum } from '../gateway/jacobian-spectrum.js';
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
  if (!Number.isFinite(point.optimality) || !gateway.hasJacobian) return covariance.fill(NaN);

  if (!absoluteSigma) gateway.removeLoss();
  const { free, norms, singularValues, vectors, rank } = jacobianSpectrum(gateway);
  const k = free.length;
  const meanSquare = m > rank ? gateway.reportedValue(point) / (m - rank) : NaN;
  const variance = absoluteSigma ? 1 : (gateway.loss?.variance(point.plain.values, rank) ?? meanSquare);
  for (let a = 0; a < k; a++) {
    for (let b = 0; b <= a; b++) {
      let sum = 0;
      for (let s = 0; s < rank; s++) sum += (vectors[s * k + a] * vectors[s * k + b]) / singularValues[s] ** 2;
      covariance[free[a] * n + free[b]] = covariance[free[b] * n + free[a]] = (variance * sum) / norms[a] / norms[b];
    }
  }

  const markUnknown = (j: number, diagonal: number): void => {
    for (let i = 0; i < n; i++) covariance[i * n + j] = covariance[j * n + i] = NaN;
    covariance[j * n + j] = diagonal;
  };
  for (let j = 0; j < n; j++) if (bounds?.lower[j] !== bounds?.upper[j] && !free.includes(j)) markUnknown(j, NaN);
  for (let at = rank * k; at < k * k; at++) {
    if (Math.abs(vectors[at]) > SHARE_IN_NULL_SPACE) markUnknown(free[at % k], Infinity);
  }
  return covariance;
}
