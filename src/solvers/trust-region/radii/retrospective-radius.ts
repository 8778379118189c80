import { readParameters, share } from '../../../api/input/parameters.js';
import { optional, perform } from '../../../run/task.js';
import type { Model, RadiusPart } from '../parts.js';
import { classicalRadius, innerRule } from './classical.js';

/** The parameters of {@link retrospectiveRadius}. */
export interface RetrospectiveRadiusParameters<M extends Model = Model> {
  /** λ, the fraction of the retrospective ratio. 0 leaves the rule as it is. Default 0.5. */
  weight?: number;
  /** The rule that is given the blended ratio. Default `classicalRadius()`. */
  rule?: RadiusPart<M>;
}

/**
 * Judges an accepted step also by how well the new model explains it, since that is the model which the next radius
 * is for. Chen, Sun, de Sampaio and Yuan, "A modified filter retrospective trust region method for unconstrained
 * optimization", equations (2.6) and (2.7). It takes one more product with the model per step.
 */
export function retrospectiveRadius<M extends Model = Model>(
  parameters?: RetrospectiveRadiusParameters<M>,
): RadiusPart<M> {
  const { weight, rule } = readParameters('retrospectiveRadius', parameters, {
    weight: share(0.5),
    rule: innerRule<M>(classicalRadius()),
  });
  return (context, model) => {
    const inner = rule(context, model);
    const product = context.vector();
    return {
      first: () => inner.first(),
      *next(trial) {
        // After a rescue the figures of the trial are not those of the step.
        if (!trial.accepted || trial.rescued || weight === 0) return yield* perform(inner.next(trial));
        const { step, noise, predictedDecrease } = trial;
        yield* optional(model.multiply(step, product));
        const explained = step.dot(product) / 2 - context.gradient.dot(step);
        // The two ratios share their numerator, so the blend is a multiple of the usual one.
        const factor = 1 - weight + (weight * (predictedDecrease + noise)) / (explained + noise);
        const judged =
          explained !== 0 && Number.isFinite(factor)
            ? { ...trial, ratio: factor * trial.ratio, referenceRatio: factor * trial.referenceRatio }
            : trial;
        return yield* perform(inner.next(judged));
      },
    };
  };
}
