// The problems of Moré, Garbow and Hillstrom, "Testing Unconstrained Optimization Software".
import * as fits from './fits.js';
import type { Problem } from './problem.js';
import * as scalable from './scalable.js';
import * as small from './small.js';
import * as systems from './systems.js';

export { meyerData } from './data.js';
export * from './fits.js';
export { type Objective, objectiveOf, type Problem, reachesKnownMinimum } from './problem.js';
export * from './scalable.js';
export * from './small.js';
export * from './systems.js';

/** All 35 in the paper's order, at their customary sizes. */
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
