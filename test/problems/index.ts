// The test problems: sums of squares (`Problem`) and general functions (`Minimization`).
import type { Minimization } from './assemble.js';
import * as cute from './cute.js';
import * as exponentials from './exponentials.js';
import * as fits from './fits.js';
import type { Problem } from './problem.js';
import * as quadratics from './quadratics.js';
import * as scalable from './scalable.js';
import * as small from './small.js';
import * as systems from './systems.js';
import * as valleys from './valleys.js';

export type { Minimization, Objective } from './assemble.js';
export * from './cute.js';
export { meyerData } from './data.js';
export * from './exponentials.js';
export * from './fits.js';
export type { ConstrainedProblem } from './hock-schittkowski/definition.js';
export { hockSchittkowski } from './hock-schittkowski/index.js';
export { reachesKnownOptimum, violationOf } from './hock-schittkowski/judge.js';
export * from './grids.js';
export { objectiveOf, type Problem, reachesKnownMinimum } from './problem.js';
export * from './quadratics.js';
export * from './scalable.js';
export * from './small.js';
export { cvxbqp, type SparseMinimization } from './sparse.js';
export * from './spherical-design.js';
export * from './systems.js';
export * from './valleys.js';

/**
 * The 35 problems of Moré, Garbow and Hillstrom, "Testing Unconstrained Optimization Software", in the paper's order
 * and at their customary sizes.
 */
export const mghProblems: Problem[] = [
  small.rosenbrock,
  small.freudensteinRoth,
  small.powellBadlyScaled,
  small.brownBadlyScaled,
  small.beale,
  small.jennrichSampson,
  small.helicalValley,
  fits.bard,
  fits.gaussian,
  fits.meyer,
  fits.gulf,
  fits.box3d,
  small.powellSingular,
  small.wood,
  fits.kowalikOsborne,
  small.brownDennis,
  fits.osborne1,
  fits.biggsExp6,
  fits.osborne2,
  scalable.watson(9),
  scalable.extendedRosenbrock(10),
  scalable.extendedPowellSingular(12),
  scalable.penalty1(10),
  scalable.penalty2(10),
  scalable.variablyDimensioned(10),
  systems.trigonometric(10),
  systems.brownAlmostLinear(10),
  systems.discreteBoundaryValue(10),
  systems.discreteIntegralEquation(10),
  systems.broydenTridiagonal(10),
  systems.broydenBanded(10),
  scalable.linearFullRank(10),
  scalable.linearRank1(10),
  scalable.linearRank1WithZeros(10),
  scalable.chebyquad(8),
];

/** Every function whose value, gradient and Hessian product take O(n) operations, for n a multiple of 4. */
export function scalableMinimizations(n: number): Minimization[] {
  const families = [
    cute.arwhead,
    cute.cosine,
    cute.dqrtic,
    cute.edensch,
    cute.eg2,
    cute.engval1,
    cute.liarwhd,
    cute.quartc,
    cute.vardim,
    exponentials.brown1,
    exponentials.craggLevy,
    exponentials.himmelbg,
    exponentials.raydan1,
    quadratics.almostPerturbedQuadratic,
    quadratics.diagonal4,
    quadratics.dixon3dq,
    quadratics.dqdrtic,
    quadratics.logSpacedQuadratic,
    quadratics.perturbedQuadratic,
    quadratics.perturbedTridiagonal,
    quadratics.power,
    quadratics.tridia,
    valleys.extendedCube,
    valleys.generalizedRosenbrock,
    valleys.srosenbr,
    valleys.whiteHolst,
  ];
  return [
    ...families.map((family) => family(n)),
    ...cute.dixmaanVariants.map((variant) => cute.dixmaan(variant, n - (n % 3))),
  ];
}
