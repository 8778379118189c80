/**
 * Common curves for `curveFit`, each of which guesses its own start from the data.
 *
 * @module dogleg/models
 */
export type { CurveModel } from './fit/ready-model.js';
export * from './models/exponential.js';
export type { BaselineParameters, OriginParameters, WithBaseline } from './models/model.js';
export * from './models/peaks.js';
export * from './models/polynomial.js';
export * from './models/sigmoid.js';
export * from './models/sinusoid.js';
