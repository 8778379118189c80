/**
 * Common curves for `curveFit`, each of which guesses its own start from the data.
 *
 * @module dogleg/models
 */
export type { CurveModel } from './fit/ready-model.js';
export * from './fit/models/exponential.js';
export type { BaselineParameters, OriginParameters, WithBaseline } from './fit/models/model.js';
export * from './fit/models/peaks.js';
export * from './fit/models/polynomial.js';
export * from './fit/models/sigmoid.js';
export * from './fit/models/sinusoid.js';
