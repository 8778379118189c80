import type { Vector } from '../../../../bindings/arrays.js';
import type { StepReport } from '../../../../bindings/steps/report.js';
import { SteihaugCg } from '../../../../bindings/steps/steihaug.js';
import { fraction, positive, readParameters } from '../../../api/input/parameters.js';
import { finishStep } from '../../../run/slices.js';
import { optional, type Task } from '../../../run/task.js';
import { objectiveFrame } from '../frame.js';
import type { Model, StepPart } from '../parts.js';

/** The parameters of {@link steihaugCg}. */
export interface SteihaugCgParameters {
  /** The iteration ends at ‖Bs + g‖ ≤ min(tolerance, √‖g‖)·‖g‖. Default 0.1. */
  tolerance?: number;
  /** The most products per variable. Default 3, since rounding delays the end beyond the n of exact arithmetic. */
  productsPerVariable?: number;
}

/** @internal */
export const PRODUCTS_PER_VARIABLE = 3;
const COARSE_TOLERANCE = 0.1;
/** Asking for more than this would only chase rounding. */
const FINEST_TOLERANCE = 1e-6;

/**
 * Conjugate gradients that end on the boundary or at negative curvature. They need only products with the model.
 * Steihaug, "The conjugate gradient method and trust regions in large scale optimization".
 */
export function steihaugCg(parameters?: SteihaugCgParameters): StepPart {
  const { tolerance, productsPerVariable } = readParameters('steihaugCg', parameters, {
    tolerance: fraction(COARSE_TOLERANCE),
    productsPerVariable: positive(PRODUCTS_PER_VARIABLE),
  });
  return (context, model) => {
    const { gradient, n } = context;
    const { evaluator } = objectiveFrame(context);
    const solver = new SteihaugCg(evaluator.workspace, n);
    const products = Math.ceil(productsPerVariable * n);
    return {
      solve(radius, step) {
        const forcing = forcingTerm(gradient.norm(), tolerance);
        if (!model.operator) return iterateCg(solver, model, gradient, radius, forcing, products, step);
        solver.start(gradient, radius, forcing, products, step);
        return finishStep(evaluator, solver.completeWith(model.operator), solver);
      },
    };
  };
}

/** @internal The relative residual to ask for, which falls with the size of the gradient so that convergence is superlinear. */
export function forcingTerm(size: number, coarsest = COARSE_TOLERANCE): number {
  return Math.min(coarsest, Math.max(Math.sqrt(size), FINEST_TOLERANCE));
}

/** @internal The same iteration, one product at a time, for products that are tasks. */
export function* iterateCg(
  solver: SteihaugCg,
  model: Pick<Model, 'multiply'>,
  g: Vector,
  radius: number,
  tolerance: number,
  products: number,
  step: Vector,
): Task<StepReport> {
  let wantsProduct = solver.start(g, radius, tolerance, products, step);
  for (; wantsProduct; wantsProduct = solver.advance())
    yield* optional(model.multiply(solver.direction, solver.product));
  return solver.report;
}
