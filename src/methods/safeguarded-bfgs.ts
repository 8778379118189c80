import type { MinimizeMethod } from '../problem/method.js';
import { choice, count, flag, readParameters, withDefault } from '../api/input/parameters.js';
import { bfgs, type BfgsParameters, factoredBfgs, limitedMemory } from '../solvers/trust-region/models/quasi-newton.js';
import {
  safeguardedBy,
  type SafeguardedParameters,
  safeguardReaders,
} from '../solvers/trust-region/models/safeguard.js';
import { firstRadius as numberOrRule, interpolatingRadius } from '../solvers/trust-region/radii/classical.js';
import { doublingRegion } from '../solvers/trust-region/radii/doubling-region.js';
import { dogleg } from '../solvers/trust-region/steps/dogleg.js';
import { hookStep } from '../solvers/trust-region/steps/hook-step.js';
import type { Context } from '../solvers/trust-region/parts.js';
import { type ScalingParameters, trustRegion } from './trust-region.js';

export interface SafeguardedBfgsParameters
  extends SafeguardedParameters, Pick<BfgsParameters, 'firstCurvature' | 'rescale'>, ScalingParameters {
  /**
   * The method around the model: dogleg steps in O(n²) work, or the paper's hook steps in O(n³), with the region of
   * Dennis and Schnabel. Default `'dogleg'`.
   */
  step?: 'dogleg' | 'hook';
  /** The number of pairs of a limited-memory model, which rescales itself at every update. By default B is dense. */
  memory?: number;
}

/**
 * BFGS in a trust region, with a model that is repaired whenever its curvature along the gradient exceeds what f has
 * shown. Carter, "Safeguarding Hessian Approximations in Trust Region Algorithms".
 */
export function safeguardedBfgs(parameters?: SafeguardedBfgsParameters): MinimizeMethod {
  const name = 'safeguardedBfgs';
  const { step, memory, firstCurvature, rescale, scaled, ...safeguard } = readParameters(name, parameters, {
    ...safeguardReaders(),
    step: choice('dogleg', 'hook'),
    memory: withDefault(undefined, count(1, 1)),
    firstCurvature: numberOrRule(1),
    rescale: flag(true),
    scaled: flag(true),
  });
  if (memory && !rescale) throw new RangeError(`rescale of ${name} cannot be false for a model of limited memory`);
  const dense = step === 'hook' ? bfgs : factoredBfgs;
  const secant = memory ? limitedMemory({ memory, firstCurvature }) : dense({ firstCurvature, rescale });
  const cauchyLength = (context: Context): number => context.gradient.norm() / firstCurvature(context);
  return trustRegion({
    name,
    scaled,
    model: safeguardedBy(secant, safeguard),
    ...(step === 'hook'
      ? { step: hookStep(), ...doublingRegion({ firstRadius: cauchyLength }) }
      : { step: dogleg(), radius: interpolatingRadius() }),
  });
}
