import { MinimumTest } from '../termination/minimum.js';
import type { Objective } from '../problem/objective.js';
import { readFunction } from '../api/input/checks.js';
import { describe } from '../api/input/describe.js';
import { flag, positive, type Reader, readParameters, withDefault } from '../api/input/parameters.js';
import { sufficientDecrease } from '../solvers/trust-region/acceptance/sufficient-decrease.js';
import { limitedMemory } from '../solvers/trust-region/models/quasi-newton.js';
import { interpolatingRadius } from '../solvers/trust-region/radii/classical.js';
import { monotone } from '../solvers/trust-region/references/sliding-maximum.js';
import { automaticScaling } from '../solvers/trust-region/scaling.js';
import { dogleg } from '../solvers/trust-region/steps/dogleg.js';
import { steihaugCg } from '../solvers/trust-region/steps/steihaug.js';
import type { Composition } from '../solvers/trust-region/composition.js';
import { TrustRegion } from '../solvers/trust-region/driver.js';
import type * as Part from '../solvers/trust-region/parts.js';
import type { MinimizeMethod } from '../problem/method.js';

/** What every method that is built on `trustRegion` takes. */
export interface ScalingParameters {
  /**
   * Whether the method works on a scaled problem, whose variables and first gradient are of order 1, so that its
   * constants do not depend on units. Default true. With `false` they apply to x and f as given, as in the papers.
   */
  scaled?: boolean;
}

export interface TrustRegionParameters<M extends Part.Model = Part.Model> extends ScalingParameters {
  /** What `result.method` says. Default `'trustRegion'`. */
  name?: string;
  /** Default `limitedMemory()`. */
  model?: Part.ModelPart<M>;
  /** Default `dogleg()` for a model that has `solve`, and else `steihaugCg()`. */
  step?: Part.StepPart<NoInfer<M>>;
  /** Default `monotone()`. */
  reference?: Part.ReferencePart;
  /** Default `sufficientDecrease()`. */
  acceptance?: Part.AcceptancePart;
  /** None by default. */
  rescue?: Part.RescuePart<NoInfer<M>> | undefined;
  /** Default `interpolatingRadius()`. */
  radius?: Part.RadiusPart<NoInfer<M>>;
  /** The root mean square of the entries of the first scaled gradient. Default 1. */
  gradientSize?: number;
  /** Whether f is called again when a rejected point is proposed again, as some papers count. Default false. */
  reevaluate?: boolean;
}

/**
 * A method for `minimize` from parts. Whatever they do, the library tests for convergence itself, restarts a run that
 * has stalled, and keeps the limits.
 *
 * @example
 * trustRegion({ model: bfgs(), reference: slidingMaximum({ memory: 5 }), radius: classicalRadius() });
 */
export function trustRegion<M extends Part.Model = Part.Model>(parts?: TrustRegionParameters<M>): MinimizeMethod {
  const { name, scaled, gradientSize, reevaluate, ...chosen } = readParameters('trustRegion', parts, {
    name: withDefault('trustRegion', readName),
    model: part<Part.ModelPart>(limitedMemory(), ['reset', 'update', 'multiply']),
    step: part<Part.StepPart>((context, model) => (model.solve ? dogleg() : steihaugCg())(context, model), ['solve']),
    reference: part(monotone(), ['reset', 'advance']),
    acceptance: part(sufficientDecrease(), ['accepts']),
    rescue: part<Part.RescuePart | undefined>(undefined, ['rescue']),
    radius: part<Part.RadiusPart>(interpolatingRadius(), ['first', 'next']),
    scaled: flag(true),
    gradientSize: positive(1),
    reevaluate: flag(false),
  });
  const composition: Composition<Objective, Part.Model> = {
    ...chosen,
    step(frame, model) {
      const step = chosen.step(frame, model);
      if (frame.evaluator.bounds && !step.keepsBounds) throw new RangeError(`${name} cannot keep to bounds. Use tron.`);
      return step;
    },
    scaling: scaled ? automaticScaling(gradientSize) : undefined,
    reevaluates: reevaluate,
    convergence: ({ evaluator, scale }, model) =>
      new MinimumTest(evaluator, {
        scale,
        stepsBy: model.isHessianMatrix ? 'dense Hessian' : model.sparse ? 'sparse Hessian' : 'gradient',
      }),
  };
  return { name, solves: { minimize: true }, create: (evaluator) => new TrustRegion(name, evaluator, composition) };
}

function readName(name: string, input: unknown): string {
  if (typeof input === 'string') return input;
  throw new TypeError(`${name} must be a string, but is ${describe(input)}`);
}

/** Reads a part, and has it checked for these functions once it is built. */
function part<Builder>(fallback: Builder, functions: readonly string[]): Reader<Builder> {
  return withDefault(fallback, (name, input) => {
    const build = readFunction(name, input);
    return ((context: unknown, model: unknown, step: unknown) => {
      const built = build(context, model, step) as Record<string, unknown> | undefined;
      const missing = functions.find((key) => typeof built?.[key] !== 'function');
      if (missing)
        throw new TypeError(`${name} must build an object with a function "${missing}", but built ${describe(built)}`);
      return built;
    }) as Builder;
  });
}
