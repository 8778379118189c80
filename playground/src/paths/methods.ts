/** The methods that the page offers, by the names of their factories. */
import {
  adaptiveRadius,
  averagedRatio,
  conicAffineScaling,
  conicAlternating,
  curvilinearPath,
  filterRetrospective,
  limitedMemoryBfgs,
  type MinimizeMethod,
  nelderMead,
  newton,
  nonmonotoneAverage,
  regularizedBarzilaiBorwein,
  safeguardedBfgs,
  secondOrderSteplength,
  tron,
  trustRegionLineSearch,
} from 'dogleg/methods';

export const METHODS = {
  newton,
  limitedMemoryBfgs,
  nelderMead,
  tron,
  adaptiveRadius,
  averagedRatio,
  conicAffineScaling,
  conicAlternating,
  curvilinearPath,
  filterRetrospective,
  nonmonotoneAverage,
  regularizedBarzilaiBorwein,
  safeguardedBfgs,
  secondOrderSteplength,
  trustRegionLineSearch,
} satisfies Record<string, () => MinimizeMethod>;

export type MethodName = keyof typeof METHODS;
