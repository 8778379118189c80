// Square systems of any size. The definitions are those of La Cruz, Martínez and Raydan, "Spectral residual method
// without gradient information for solving large-scale nonlinear systems of equations: theory and experiments", and of
// Lukšan and Vlček, "Sparse and partially separable test problems for unconstrained and equality constrained
// optimization".
import * as mgh from '../systems.js';
import * as banded from './banded.js';
import * as blocks from './blocks.js';
import * as dense from './dense.js';
import type { Family } from './system.js';

export type { Family, System } from './system.js';

/**
 * By their numbers in Table 1 of Amini, Shiker and Kimiaei, "A line search trust-region algorithm with nonmonotone
 * adaptive radius for a system of nonlinear equations".
 */
export const equationSystems: Readonly<Record<number, Family>> = {
  1: banded.exponential1,
  2: banded.exponential2,
  3: blocks.rosenbrock,
  4: dense.chandrasekhar,
  5: dense.trigonometricProduct,
  6: banded.singular,
  7: banded.logarithmic,
  8: banded.mildBroydenTridiagonal,
  9: banded.trigexp,
  12: banded.function15,
  13: banded.strictlyConvex1,
  14: banded.strictlyConvex2,
  15: dense.penalty,
  16: dense.zeroJacobian,
  18: blocks.function21,
  19: dense.linearFullRank,
  20: dense.linearRank2,
  21: dense.brownAlmostLinear,
  22: dense.variablyDimensioned,
  25: dense.function27,
  26: blocks.tridimensionalValley,
  27: blocks.complementary,
  29: banded.tridiagonal,
  30: banded.fiveDiagonal,
  31: banded.sevenDiagonal,
  32: blocks.freudensteinRoth,
  33: blocks.craggLevy,
  34: blocks.wood,
  35: banded.tridiagonalExponential,
  36: banded.brent,
  37: banded.troesch,
  38: blocks.trigonometricSystem,
  39: mgh.broydenBanded,
  40: mgh.discreteIntegralEquation,
  41: banded.countercurrentReactors,
  42: banded.singularBroyden,
  43: banded.structuredJacobian,
  44: blocks.powellSingular,
  45: banded.generalizedBroydenBanded,
  46: blocks.powellBadlyScaled,
};
