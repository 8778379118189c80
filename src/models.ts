/** `dogleg/models`: common curves for `curveFit`, each of which guesses its own start from the data. */
export type { CurveModel } from './fit/ready-model.js';
export * from './models/exponential.js';
export type { BaselineParameters, OriginParameters } from './models/model.js';
export * from './models/peaks.js';
export * from './models/polynomial.js';
export * from './models/sigmoid.js';
export * from './models/sinusoid.js';
