import { readParameters, share } from '../../../api/input/parameters.js';
import type { RadiusPart } from '../parts.js';
import { type FirstRadius, firstRadius, GOOD, LARGEST_RADIUS, POOR, thirdOfEachVariable } from './classical.js';

/** The parameters of {@link stepLengthRadius}. */
export interface StepLengthRadiusParameters {
  /** Default 0.3·√n, a step of about a third of each scaled variable. */
  firstRadius?: FirstRadius;
  /** The radius shrinks after a rejection or a ratio below this. Default 0.25. */
  poor?: number;
  /** It grows after a ratio above this. Default 0.75. */
  good?: number;
}

/** Shrinks to min(Δ/4, ‖s‖/2) and grows to max(2Δ, 4‖s‖): at least by fixed factors, and further as the step suggests. */
export function stepLengthRadius(parameters?: StepLengthRadiusParameters): RadiusPart<unknown> {
  const rule = readParameters('stepLengthRadius', parameters, {
    firstRadius: firstRadius(thirdOfEachVariable),
    poor: share(POOR),
    good: share(GOOD),
  });
  return (context) => ({
    first: () => rule.firstRadius(context),
    next({ accepted, referenceRatio, radius, length }) {
      if (!accepted || referenceRatio < rule.poor) return Math.min(radius / 4, length / 2);
      return referenceRatio > rule.good ? Math.min(Math.max(2 * radius, 4 * length), LARGEST_RADIUS) : radius;
    },
  });
}
