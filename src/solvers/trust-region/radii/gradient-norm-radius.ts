import { choice, count, fraction, readParameters, share } from '../../../api/input/parameters.js';
import type { RadiusPart } from '../parts.js';
import { SettlingWeight, Window } from '../window.js';
import { type FirstRadius, firstRadius, gradientNorm, growthFactor, LARGEST_RADIUS } from './classical.js';

/** The parameters of {@link gradientNormRadius}. */
export interface GradientNormRadiusParameters {
  /** Δ₀. Default ‖g₀‖. */
  firstRadius?: FirstRadius;
  /** N, the number of earlier gradient norms beside the current one. Default 10. */
  memory?: number;
  /** η₀, from which follows the fraction of the largest of those norms in R. Default 0.95. */
  weight?: number;
  /** μ₂. From this ratio up to `good`, the radius becomes R. Default 0.2. */
  poor?: number;
  /** μ₃. Default 0.8. */
  good?: number;
  /** γ₁, the factor after a rejection. Default 0.25. */
  shrink?: number;
  /** What `shrink` multiplies: the length of the step, or the radius. Default `'step'`. */
  basis?: 'step' | 'radius';
  /** γ₂. After an accepted step with a poor ratio the radius is at least this fraction of R. Default 0.5. */
  poorShare?: number;
  /** γ₃. After a good ratio it is at least this multiple of R. Default 2. */
  growth?: number;
}

/** @internal */
export const gradientNormReaders = {
  firstRadius: firstRadius(gradientNorm),
  memory: count(10),
  weight: share(0.95),
  poor: share(0.2),
  good: share(0.8),
  shrink: fraction(0.25),
  basis: choice('step', 'radius'),
  poorShare: fraction(0.5),
  growth: growthFactor(2),
};

/**
 * Takes the radius from R, a blend of the gradient's norm and the largest of its recent ones, so that the steps are
 * long far from a minimum and short near it. As a norm stands for a length, the rule depends on `gradientSize`.
 * Esmaeili and Kimiaei, "An improved adaptive trust-region method for unconstrained optimization", (2.4) and (2.5).
 */
export function gradientNormRadius(parameters?: GradientNormRadiusParameters): RadiusPart<unknown> {
  const rule = readParameters('gradientNormRadius', parameters, gradientNormReaders);
  return (context) => {
    // The paper's "removing procedure" drops only norms that could never be the largest again, so it is left out.
    const norms = new Window(rule.memory + 1);
    const weight = new SettlingWeight(rule.weight);

    function advance(): number {
      const norm = gradientNorm(context);
      norms.push(norm);
      return norm + weight.advance() * (norms.maximum() - norm);
    }

    return {
      first() {
        norms.clear();
        norms.push(gradientNorm(context));
        weight.reset();
        return rule.firstRadius(context);
      },
      next({ accepted, rescued, referenceRatio, radius, length }) {
        const blend = accepted ? advance() : NaN;
        // Another paper's filter or rescue may move the point after a trial that this paper would reject.
        if (!accepted || rescued || referenceRatio <= 0) {
          return rule.shrink * (rule.basis === 'step' ? Math.min(length, radius) : radius);
        }
        if (referenceRatio < rule.poor) return Math.max(rule.poorShare * blend, radius);
        return referenceRatio < rule.good ? blend : Math.min(Math.max(rule.growth * blend, radius), LARGEST_RADIUS);
      },
    };
  };
}
