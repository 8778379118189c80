import type { Context, RadiusPart } from '../parts.js';
import { Window } from '../window.js';
import { GOOD, LARGEST_RADIUS } from './classical.js';
import { firstPowerBelow } from './power-backtracking.js';

export interface ResidualNormRule {
  readonly firstRadius: (context: Context) => number;
  readonly memory: number;
  readonly weight: number;
  readonly shrink: number;
  readonly growth: number;
}

/**
 * Starts each iteration from the last radius, or from a blend R of ‖r‖ and the largest of its recent values if that is
 * more. Croceri, Pizarro and Sottosanto, (9). There the radius grows only through R, which is a `growth` of 1.
 */
export function residualNormRadius(rule: ResidualNormRule): RadiusPart<unknown> {
  return (context) => {
    const norms = new Window(rule.memory + 1);

    function advance(): number {
      const norm = Math.sqrt(2 * context.value);
      norms.push(norm);
      return norm + rule.weight * (norms.maximum() - norm);
    }

    return {
      first() {
        norms.clear();
        advance();
        return Math.min(rule.firstRadius(context), LARGEST_RADIUS);
      },
      next(trial) {
        if (!trial.accepted) return firstPowerBelow(trial, rule.shrink);
        const growth = trial.onBoundary && trial.ratio >= GOOD ? rule.growth : 1;
        return Math.min(Math.max(advance(), growth * trial.radius), LARGEST_RADIUS);
      },
    };
  };
}
