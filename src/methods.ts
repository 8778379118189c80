/**
 * Values for the option `method`, and the parts that they are made of.
 *
 * @module dogleg/methods
 */
export type { FindRootMethod, LeastSquaresMethod, MinimizeMethod } from './problem/method.js';

// Methods for minimize
export * from './methods/adaptive-radius.js';
export * from './methods/averaged-ratio.js';
export * from './methods/conic-affine-scaling.js';
export * from './methods/conic-alternating.js';
export * from './methods/curvilinear-path.js';
export * from './methods/filter-retrospective.js';
export { limitedMemoryBfgs, type LimitedMemoryBfgsParameters } from './methods/limited-memory-bfgs.js';
export * from './methods/nelder-mead.js';
export { newton } from './methods/newton.js';
export * from './methods/nonmonotone-average.js';
export { nonmonotonePenalty, type NonmonotonePenaltyParameters } from './methods/nonmonotone-penalty.js';
export * from './methods/regularized-barzilai-borwein.js';
export * from './methods/safeguarded-bfgs.js';
export * from './methods/second-order-steplength.js';
export * from './methods/tron.js';
export * from './methods/trust-region-line-search.js';

// Methods for least squares and equations
export { levenbergMarquardt } from './methods/levenberg-marquardt.js';
export * from './methods/lstr.js';
export * from './methods/lmls.js';
export * from './methods/newton-dogleg.js';
export * from './methods/sampled-gauss-newton.js';
export * from './methods/strscne.js';
export * from './methods/nonmonotone-adaptive.js';
export * from './methods/structured-secant.js';

// Methods for nnls
export * from './methods/regularized-newton.js';
export * from './methods/active-set.js';
export type { NnlsMethod } from './solvers/nonnegative/method.js';

// Methods for complementarity
export type { ComplementarityMethod } from './solvers/complementarity/method.js';
export { plip, type PlipParameters } from './methods/plip.js';

// Methods for inverse singular value problems
export * from './methods/cayley-newton.js';
export type { InverseSingularValuesMethod } from './solvers/singular-values/method.js';
export * from './methods/svd-newton.js';

// What a method of one's own is written with
export type { Vector } from '../bindings/arrays.js';
export type { StepReport } from '../bindings/steps/report.js';
export * from './methods/trust-region.js';
export type { Task, Work } from './run/task.js';
export type * from './solvers/trust-region/parts.js';

// Models
export {
  barzilaiBorwein,
  type BarzilaiBorweinParameters,
  type Regularization,
  type ScalarModel,
} from './solvers/trust-region/models/barzilai-borwein.js';
export {
  conicBfgs,
  type ConicBfgsParameters,
  type ConicModel,
  type ConicShapeParameters,
} from './solvers/trust-region/models/conic-bfgs.js';
export { exactHessian } from './solvers/trust-region/models/hessian.js';
export {
  bfgs,
  type BfgsParameters,
  factoredBfgs,
  type FactoredBfgsParameters,
  limitedMemory,
  type LimitedMemoryParameters,
  type SecantModel,
} from './solvers/trust-region/models/quasi-newton.js';
export { safeguarded, type SafeguardedParameters } from './solvers/trust-region/models/safeguard.js';

// Steps
export { affineScalingStep, type AffineScalingStepParameters } from './solvers/trust-region/steps/affine-scaling.js';
export * from './solvers/trust-region/steps/cauchy-step.js';
export * from './solvers/trust-region/steps/cautious-step.js';
export {
  alternatingConicStep,
  type AlternatingConicStepParameters,
  conicDogleg,
} from './solvers/trust-region/steps/conic-steps.js';
export {
  conjugateGradientPath,
  type ConjugateGradientPathParameters,
} from './solvers/trust-region/steps/conjugate-gradient-path.js';
export { descentPair, type DescentPairParameters } from './solvers/trust-region/steps/descent-pair.js';
export * from './solvers/trust-region/steps/dogleg.js';
export { exactStep, type ExactStepParameters } from './solvers/trust-region/steps/exact-step.js';
export * from './solvers/trust-region/steps/hook-step.js';
export {
  projectedStep,
  type ProjectedStepParameters,
  type ProjectedStepDiagnostics,
} from './solvers/trust-region/steps/projected-step.js';
export { steihaugCg, type SteihaugCgParameters } from './solvers/trust-region/steps/steihaug.js';

// References
export * from './solvers/trust-region/references/sliding-maximum.js';
export {
  resettingMaximum,
  type ResettingMaximumParameters,
} from './solvers/trust-region/references/resetting-maximum.js';
export * from './solvers/trust-region/references/running-averages.js';
export * from './solvers/trust-region/references/windowed-average.js';

// Acceptance rules
export * from './solvers/trust-region/acceptance/sufficient-decrease.js';
export { gradientFilter, type GradientFilterParameters } from './solvers/trust-region/acceptance/gradient-filter.js';
export {
  nearMissRadius,
  type NearMissRadiusParameters,
  relaxedRatio,
  type RelaxedRatioParameters,
} from './solvers/trust-region/acceptance/relaxed-ratio.js';

// Rescues
export {
  armijoBacktracking,
  type ArmijoBacktrackingParameters,
} from './solvers/trust-region/rescues/armijo-backtracking.js';
export { curvedSearch, type CurvedSearchParameters } from './solvers/trust-region/rescues/curved-search.js';

// Radius rules
export {
  averagedRadius,
  type AveragedRadiusParameters,
  type AveragingParameters,
} from './solvers/trust-region/radii/averaged-radius.js';
export * from './solvers/trust-region/radii/doubling-region.js';
export { fiveBandRadius, type FiveBandRadiusParameters } from './solvers/trust-region/radii/five-band-radius.js';
export {
  gradientNormRadius,
  type GradientNormRadiusParameters,
} from './solvers/trust-region/radii/gradient-norm-radius.js';
export { lineSearchRadius, type LineSearchRadiusParameters } from './solvers/trust-region/radii/line-search-radius.js';
export * from './solvers/trust-region/radii/model-minimum-radius.js';
export {
  classicalRadius,
  type ClassicalRadiusParameters,
  type FirstRadius,
  interpolatingRadius,
  type InterpolatingRadiusParameters,
} from './solvers/trust-region/radii/classical.js';
export {
  ceilingRadius,
  type CeilingRadiusParameters,
  type RadiusLimit,
} from './solvers/trust-region/radii/radius-limit.js';
export * from './solvers/trust-region/radii/parabolic-radius.js';
export * from './solvers/trust-region/radii/retrospective-radius.js';
export * from './solvers/trust-region/radii/step-length-radius.js';
