import type { Acceptance } from '../trust-region/parts.js';

/** Accepts a trial that falls below the reference value by at least this share of the predicted decrease. */
export function sufficientDecrease({ threshold = 1e-4 } = {}): () => Acceptance {
  return () => ({ accepts: (trial) => trial.referenceRatio >= threshold });
}
