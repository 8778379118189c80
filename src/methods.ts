/** `dogleg/methods`: values for the option `method`. */
export { levenbergMarquardt } from './methods/levenberg-marquardt.js';
export { limitedMemoryBfgs, type LimitedMemoryBfgsParameters } from './methods/limited-memory-bfgs.js';
export type { FindRootMethod, LeastSquaresMethod, MinimizeMethod } from './methods/method.js';
export { newton } from './methods/newton.js';
export { newtonDogleg } from './methods/newton-dogleg.js';
export * from './methods/trust-region.js';

export type { Vector } from '../bindings/arrays.js';
export type { StepReport } from '../bindings/steps/report.js';
export * from './parts/acceptance.js';
export * from './parts/dogleg.js';
export * from './parts/exact-step.js';
export { exactHessian } from './parts/hessian.js';
export * from './parts/quasi-newton.js';
export {
  classicalRadius,
  type ClassicalRadiusParameters,
  type FirstRadius,
  interpolatingRadius,
  type InterpolatingRadiusParameters,
} from './parts/radius.js';
export * from './parts/reference.js';
export { steihaugCg, type SteihaugCgParameters } from './parts/steihaug.js';
export * from './parts/windowed-average.js';
export type { Task, Work } from './run/task.js';
export type * from './trust-region/parts.js';
export * from './methods/filter-retrospective.js';
export * from './methods/adaptive-radius.js';
export * from './methods/averaged-ratio.js';
export { gradientFilter, type GradientFilterParameters } from './parts/gradient-filter.js';
export * from './parts/retrospective-radius.js';
export { gradientNormRadius, type GradientNormRadiusParameters } from './parts/gradient-norm-radius.js';
export * from './parts/model-minimum-radius.js';
export { averagedRadius, type AveragedRadiusParameters, type AveragingParameters } from './parts/averaged-radius.js';
export * from './parts/step-length-radius.js';
export * from './methods/curvilinear-path.js';
export * from './methods/second-order-steplength.js';
export { conjugateGradientPath, type ConjugateGradientPathParameters } from './parts/conjugate-gradient-path.js';
export { curvedSearch, type CurvedSearchParameters } from './parts/curved-search.js';
export { descentPair, type DescentPairParameters } from './parts/descent-pair.js';
export { lineSearchRadius, type LineSearchRadiusParameters, type RadiusLimit } from './parts/radius-limit.js';
export { nearMissRadius, type NearMissRadiusParameters, relaxedRatio, type RelaxedRatioParameters } from './parts/relaxed-ratio.js';
export * from './methods/conic-alternating.js';
export * from './methods/safeguarded-bfgs.js';
export { conicBfgs, type ConicBfgsParameters, type ConicModel } from './parts/conic-bfgs.js';
export { alternatingConicStep, type AlternatingConicStepParameters, conicDogleg } from './parts/conic-steps.js';
export * from './parts/doubling-region.js';
export * from './parts/hook-step.js';
export { safeguarded, type SafeguardParameters } from './parts/safeguard.js';
