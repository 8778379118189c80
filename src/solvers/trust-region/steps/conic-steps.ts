/**
 * Steps for a conic model, each one call into WebAssembly. Zhu, Ni and Dang, "A new alternating direction trust region
 * method based on conic model for solving unconstrained optimization".
 */
import { type Conic, ConicSolver } from '../../../../bindings/steps/conic.js';
import { fraction, type Reader, readParameters, refuseParameters } from '../../../api/input/parameters.js';
import { objectiveFrame } from '../frame.js';
import type { Context, StepPart } from '../parts.js';
import { ConicBfgs, type ConicModel } from '../models/conic-bfgs.js';

/** The parameters of {@link alternatingConicStep}. */
export interface AlternatingConicStepParameters {
  /** ε0: a step keeps |1 − aᵀs| at least this far from the model's pole. Default 1e-5. */
  poleMargin?: number;
}

/** @internal */
export function alternatingConicStepReaders(): { poleMargin: Reader<number> } {
  return { poleMargin: fraction(1e-5) };
}

/** The model's minimizer along the horizon, and from there a dogleg step across it: Algorithm 2.1. */
export function alternatingConicStep(parameters?: AlternatingConicStepParameters): StepPart<ConicModel> {
  const name = 'alternatingConicStep';
  const { poleMargin } = readParameters(name, parameters, alternatingConicStepReaders());
  return (context, model) => {
    const solver = solverFor(name, context, model);
    return { solve: (radius, step) => solver.alternate(poleMargin, radius, step) };
  };
}

/** The dogleg between the conic model's Cauchy and Newton points, which the paper calls DCTR. */
export function conicDogleg(...none: []): StepPart<ConicModel> {
  refuseParameters('conicDogleg', none);
  return (context, model) => {
    const solver = solverFor('conicDogleg', context, model);
    return { solve: (radius, step) => solver.dogleg(radius, step) };
  };
}

function solverFor(name: string, context: Context, model: ConicModel): ConicSolver {
  const conic = conicOf(name, context, model);
  return new ConicSolver(objectiveFrame(context).evaluator.workspace, conic);
}

/** @internal The model as kernels take it, for the step of this name. */
export function conicOf(name: string, context: Context, model: ConicModel): Conic {
  if (!(model instanceof ConicBfgs))
    throw new TypeError(`${name} needs the model conicBfgs(). For others, use dogleg()`);
  return { factor: model.matrix.factor, gradient: context.gradient, horizon: model.horizon };
}
