import { readParameters, share } from '../../../api/input/parameters.js';
import type { AcceptancePart } from '../parts.js';

/** The parameters of {@link sufficientDecrease}. */
export interface SufficientDecreaseParameters {
  /** Default 1e-4. */
  threshold?: number;
}

/** Accepts a trial that falls below the reference value, by at least the threshold's fraction of the predicted decrease. */
export function sufficientDecrease(parameters?: SufficientDecreaseParameters): AcceptancePart {
  const { threshold } = readParameters('sufficientDecrease', parameters, { threshold: share(1e-4) });
  return () => ({ accepts: ({ referenceRatio }) => referenceRatio >= threshold && referenceRatio > 0 });
}
