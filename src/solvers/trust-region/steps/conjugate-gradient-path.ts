import type { Vector } from '../../../../bindings/arrays.js';
import { ConjugateGradientPath, FEWEST_LEGS } from '../../../../bindings/steps/conjugate-gradient-path.js';
import type { StepReport } from '../../../../bindings/steps/report.js';
import { count, fraction, positive, readParameters, withDefault } from '../../../api/input/parameters.js';
import { finishKernel } from '../../../run/slices.js';
import { optional, type Task } from '../../../run/task.js';
import { objectiveFrame } from '../frame.js';
import type { StepPart } from '../parts.js';

/** The parameters of {@link conjugateGradientPath}. */
export interface ConjugateGradientPathParameters {
  /**
   * The path ends at ‖Bs + g‖ ≤ tolerance·‖g‖. Default 1e-14 for a model that is stored, and 1e-6 where each
   * product calls a function.
   */
  tolerance?: number;
  /** The most products per variable at one point. Default 3, since rounding delays the end beyond the paper's 1. */
  productsPerVariable?: number;
  /**
   * The most vertices that are stored, from 3; chords bridge the others. By default as many as fit into 8 MB, from 4
   * to 256.
   */
  mostVertices?: number;
}

/** A residual at the level of rounding, so that the path ends at the Newton point. */
const STORED_TOLERANCE = 1e-14;
/** Products by differences have about eight digits, of which the iteration loses some. */
const CALLED_TOLERANCE = 1e-6;
/** The default storage, in numbers, and its limits in vertices. */
const STORED_ENTRIES = 2 ** 20;
const FEWEST_VERTICES = 4;
const MOST_VERTICES = 256;

/** @internal All but `tolerance`, which a method calls `stepTolerance`. */
export const pathReaders = {
  productsPerVariable: positive(3),
  mostVertices: withDefault(undefined, count(NaN, FEWEST_LEGS)),
};

/**
 * The point at the radius on the polygon through the conjugate-gradient iterates. The polygon is built once per point,
 * so a smaller radius takes no new product. Xiao and Zhou, "Nonmonotone trust region methods with curvilinear path in
 * unconstrained optimization", (4.1) to (4.9), with a plus before the last term of (4.8): the printed minus goes uphill.
 */
export function conjugateGradientPath(parameters?: ConjugateGradientPathParameters): StepPart {
  const { tolerance, productsPerVariable, mostVertices } = readParameters('conjugateGradientPath', parameters, {
    tolerance: fraction(undefined),
    ...pathReaders,
  });
  return (context, model) => {
    const { gradient, n } = context;
    const products = Math.ceil(productsPerVariable * n);
    const affordable = Math.min(Math.max(Math.floor(STORED_ENTRIES / n), FEWEST_VERTICES), MOST_VERTICES);
    const capacity = Math.max(Math.min(mostVertices ?? affordable, products), FEWEST_LEGS);
    const { evaluator } = objectiveFrame(context);
    const path = new ConjugateGradientPath(evaluator.workspace, n, capacity);
    /** The largest radius that the stored path serves. */
    let reach = -Infinity;

    function* build(radius: number, step: Vector): Task<StepReport> {
      const { operator } = model;
      const share = tolerance ?? (operator ? STORED_TOLERANCE : CALLED_TOLERANCE);
      let wantsProduct = path.start(gradient, radius, share, products);
      if (wantsProduct && operator) yield* optional(finishKernel(evaluator, path.completeWith(operator)));
      else
        for (; wantsProduct; wantsProduct = path.advance())
          yield* optional(model.multiply(path.direction, path.product));
      reach = radius;
      return path.pointAt(radius, step);
    }

    return {
      prepare(): void {
        reach = -Infinity;
      },
      solve: (radius, step) => (radius <= reach ? path.pointAt(radius, step) : build(radius, step)),
    };
  };
}
