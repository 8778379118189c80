/**
 * A step for a conic model that keeps to bounds from the inside: (2.11) to (2.14) of Zhao, "Nonmonotone conic trust
 * region method with line search technique for bound constrained optimization". The paper leaves the solver to another
 * one, so this dogleg is our own.
 */
import { AffineScalingSolver } from '../../../../bindings/steps/affine-scaling.js';
import { Box } from '../../../../bindings/steps/box.js';
import { choice, count, number, type Reader, readParameters } from '../../../api/input/parameters.js';
import { objectiveFrame } from '../frame.js';
import type { StepPart } from '../parts.js';
import type { ConicModel } from '../models/conic-bfgs.js';
import { conicOf } from './conic-steps.js';
import { landOnBounds } from './landing.js';

/** The parameters of {@link affineScalingStep}. */
export interface AffineScalingStepParameters {
  /** S: the region is a `'ball'`, or an `'ellipsoid'` that is narrow towards near bounds. Default `'ball'`. */
  region?: 'ball' | 'ellipsoid';
  /** γ of (2.18): the horizon is shortened until its length times the radius is at most this. Default 0.5. */
  horizonLimit?: number;
  /** The largest D_i, which keeps a far bound from weighing more than none. Default 1; the paper has Infinity. */
  largestDistance?: number;
  /** How often Newton's step is solved again, with the variables that it took beyond a bound on it. Default 10. */
  mostCorrections?: number;
}

type Rules = Required<AffineScalingStepParameters>;

/** @internal */
export function affineScalingStepReaders(): { [Name in keyof Rules]: Reader<Rules[Name]> } {
  const limit = (fallback: number): Reader<number> => number(fallback, 'above 0', (value) => value > 0);
  return {
    region: choice('ball', 'ellipsoid'),
    horizonLimit: limit(0.5),
    largestDistance: limit(1),
    mostCorrections: count(10),
  };
}

/** A dogleg in the affine scaling of Coleman and Li, for the model `conicBfgs`. A method with this step takes bounds. */
export function affineScalingStep(parameters?: AffineScalingStepParameters): StepPart<ConicModel> {
  const name = 'affineScalingStep';
  const { region, horizonLimit, largestDistance, mostCorrections } = readParameters(
    name,
    parameters,
    affineScalingStepReaders(),
  );
  return (context, model) => {
    const conic = conicOf(name, context, model);
    const { evaluator, scale } = objectiveFrame(context);
    const box = new Box(evaluator.workspace, context.n);
    const solver = new AffineScalingSolver(evaluator.workspace, conic, box);
    const move = context.vector();
    return {
      keepsBounds: true,
      prepare() {
        box.setSteps(evaluator.box, evaluator.current.x, scale);
        solver.prepare(largestDistance, region === 'ellipsoid', mostCorrections);
      },
      solve: (radius, step) => solver.solve(horizonLimit, radius, step),
      finish() {
        move.setProducts(solver.newton, scale);
        return landOnBounds(evaluator, move);
      },
    };
  };
}
