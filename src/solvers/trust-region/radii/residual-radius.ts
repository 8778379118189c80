/**
 * Radii for equations that follow ‖F‖: (7) to (9) and section 4 of Amini, Shiker and Kimiaei, "A line search
 * trust-region algorithm with nonmonotone adaptive radius for a system of nonlinear equations".
 */
import type { Context, Radius } from '../parts.js';
import { Window } from '../window.js';
import { LARGEST_RADIUS } from './classical.js';

export interface ResidualRadiusSettings {
  readonly rule: 'nonmonotone' | 'classical' | 'power' | 'proportional';
  readonly memory: number;
  readonly threshold: number;
  readonly good: number;
  readonly shrink: number;
  readonly basis: 'radius' | 'step';
  readonly growth: number;
  readonly exponent: number;
  readonly multiple: number;
}

/** @param lengthOf - Gives the radius that stands for ‖F‖ at a start or a restart. Without it that is ‖F‖, as in the paper. */
export function residualRadius(
  context: Context,
  settings: ResidualRadiusSettings,
  lengthOf?: (norm: number) => number,
): Radius {
  const { rule } = settings;
  const norms = new Window(settings.memory + 1);
  const norm = (): number => Math.sqrt(2 * context.value);
  /** κ, which turns the units of F into those of the region. */
  let conversion = 1;

  function afterSuccess(radius: number, isGood: boolean): number {
    if (rule === 'power') return (conversion * norm()) ** settings.exponent;
    if (rule === 'proportional') return settings.multiple * conversion * norm();
    return (isGood ? settings.growth : 1) * (rule === 'classical' ? radius : conversion * norms.maximum());
  }

  return {
    first() {
      norms.clear();
      norms.push(norm());
      conversion = lengthOf ? lengthOf(norm()) / norm() : 1;
      return Math.min(afterSuccess(1, false), LARGEST_RADIUS) || 1;
    },
    next({ accepted, ratio, radius, length, taken, onBoundary }) {
      if (accepted) norms.push(norm());
      // A good step that the region cut short shows that κ is too small. Left so, it would put a far root out of reach.
      if (lengthOf && onBoundary && ratio >= settings.good) conversion = Math.max(conversion, radius / norms.maximum());
      if (accepted && ratio >= settings.threshold)
        return Math.min(afterSuccess(radius, ratio >= settings.good), LARGEST_RADIUS);
      return settings.shrink * taken * (settings.basis === 'step' ? length : radius);
    },
  };
}
