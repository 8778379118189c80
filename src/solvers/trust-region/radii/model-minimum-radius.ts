import type { Vector } from '../../../../bindings/arrays.js';
import { choice, fraction, readParameters } from '../../../api/input/parameters.js';
import { optional, type Task } from '../../../run/task.js';
import type { Model, RadiusPart } from '../parts.js';
import { type FirstRadius, firstRadius, gradientNorm, LARGEST_RADIUS } from './classical.js';

/** The parameters of {@link modelMinimumRadius}. */
export interface ModelMinimumRadiusParameters {
  /** The radius before the model has been built. Default ‖g₀‖, which is what the rule gives for B₀ = I. */
  firstRadius?: FirstRadius;
  /** q: −B⁻¹g, which needs a model that has `solve`, or −g. Default `'newton'`. */
  direction?: 'newton' | 'gradient';
  /** c, the factor on the radius after each rejection. Default 0.75. */
  shrink?: number;
}

/**
 * At each new point, the distance to the model's minimum along a direction q. The rule is Shi and Guo's, as given by
 * Esmaeili and Kimiaei, "An improved adaptive trust-region method for unconstrained optimization", equation (1.4).
 */
export function modelMinimumRadius(parameters?: ModelMinimumRadiusParameters): RadiusPart {
  const rule = readParameters('modelMinimumRadius', parameters, {
    firstRadius: firstRadius(gradientNorm),
    direction: choice('newton', 'gradient'),
    shrink: fraction(0.75),
  });
  return (context, model) => {
    if (rule.direction === 'newton' && !model.solve) {
      throw new TypeError(
        'modelMinimumRadius needs a model that has "solve", such as limitedMemory(), or the direction "gradient"',
      );
    }
    const { gradient } = context;
    const image = context.vector();
    const unit = rule.direction === 'gradient' ? context.vector() : undefined;
    return {
      first: () => rule.firstRadius(context),
      *next({ accepted, radius }) {
        if (!accepted) return rule.shrink * radius;
        const distance = unit
          ? yield* alongGradient(model, gradient, unit, image)
          : alongNewton(model, gradient, image);
        // At a stationary point there is no direction, but there may be a saddle to leave.
        return distance > 0 ? Math.min(distance, LARGEST_RADIUS) : radius;
      },
    };
  };
}

/** For q = −B⁻¹g, qᵀBq is −gᵀq, and (1.4) comes to ‖q‖. */
function alongNewton(model: Model, gradient: Vector, image: Vector): number {
  model.solve?.(gradient, image);
  return image.norm();
}

function* alongGradient(model: Model, gradient: Vector, unit: Vector, image: Vector): Task<number> {
  const norm = gradient.norm();
  if (!(1 / norm < Infinity)) return 0;
  unit.setScaled(1 / norm, gradient);
  yield* optional(model.multiply(unit, image));
  const curvature = unit.dot(image);
  // B̂ = B + iI, with the least whole i that makes the curvature positive.
  return norm / (curvature > 0 ? curvature : 1 + (curvature % 1));
}
