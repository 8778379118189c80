import type { MinimizeMethod } from '../problem/method.js';
import { readFunction } from '../api/input/checks.js';
import { flag, fraction, readParameters, share } from '../api/input/parameters.js';
import { sufficientDecrease } from '../solvers/trust-region/acceptance/sufficient-decrease.js';
import { exactHessian } from '../solvers/trust-region/models/hessian.js';
import { parabolicRadius } from '../solvers/trust-region/radii/parabolic-radius.js';
import { monotone } from '../solvers/trust-region/references/sliding-maximum.js';
import {
  type ProjectedStepParameters,
  projectedStepBy,
  projectedStepReaders,
} from '../solvers/trust-region/steps/projected-step.js';
import type { ModelPart, RadiusPart, ReferencePart } from '../solvers/trust-region/parts.js';
import { quasiNewtonParts } from './limited-memory-bfgs.js';
import { type ScalingParameters, trustRegion } from './trust-region.js';

export interface TronParameters extends Omit<ProjectedStepParameters, 'tolerance'>, ScalingParameters {
  /** ξ, the `tolerance` of `projectedStep`. By default 0.1 at first, and less as g vanishes. */
  stepTolerance?: number;
  /** Default `exactHessian()` given second derivatives or their pattern, and else a limited-memory BFGS model. */
  model?: ModelPart;
  /** Default `monotone()`, and with the limited-memory default `windowedAverage()`. */
  reference?: ReferencePart;
  /** Default `parabolicRadius()`, and with the limited-memory default `interpolatingRadius({ growth: 4 })`. */
  radius?: RadiusPart;
  /** η0: the least ratio of an accepted step. Default 1e-3. */
  threshold?: number;
}

/**
 * Newton's method for bounds, by projected searches in a trust region. A sparse Hessian stays sparse, and is
 * preconditioned by its incomplete Cholesky factor. Lin and Moré, "Newton's method for large bound-constrained
 * optimization problems", Algorithm 2.1.
 *
 * The published form is `tron({ scaled: false, stepTolerance: 0.1, sweeps: false, radius: parabolicRadius({ ownNorm: false }) })`, and
 * `onStep` gives its counts of minor iterations and conjugate-gradient steps.
 */
export function tron(parameters?: TronParameters): MinimizeMethod {
  const name = 'tron';
  const { model, reference, radius, threshold, scaled, stepTolerance, ...rules } = readParameters(name, parameters, {
    stepTolerance: fraction(undefined),
    ...projectedStepReaders,
    model: optionalPart<ModelPart>,
    reference: optionalPart<ReferencePart>,
    radius: optionalPart<RadiusPart>,
    threshold: share(1e-3),
    scaled: flag(true),
  });
  const withDefaults = (defaults: Required<Pick<TronParameters, 'model' | 'reference' | 'radius'>>): MinimizeMethod =>
    trustRegion({
      name,
      model: model ?? defaults.model,
      step: projectedStepBy({ ...rules, tolerance: stepTolerance }),
      reference: reference ?? defaults.reference,
      acceptance: sufficientDecrease({ threshold }),
      radius: radius ?? defaults.radius,
      scaled,
    });
  const secondOrder = withDefaults({ model: exactHessian(), reference: monotone(), radius: parabolicRadius() });
  const firstOrder = model ? secondOrder : withDefaults(quasiNewtonParts());
  return {
    ...secondOrder,
    create: (evaluator) =>
      (evaluator.curvature.isSupplied || evaluator.curvature.isSparse ? secondOrder : firstOrder).create(evaluator),
  };
}

function optionalPart<Part>(name: string, input: unknown): Part | undefined {
  return input === undefined ? undefined : (readFunction(name, input) as Part);
}
