/** `dogleg/methods`: values for the option `method`. */
export { levenbergMarquardt } from './methods/levenberg-marquardt.js';
export { limitedMemoryBfgs, type LimitedMemoryBfgsParameters } from './methods/limited-memory-bfgs.js';
export type { FindRootMethod, LeastSquaresMethod, MinimizeMethod } from './methods/method.js';
export { newton } from './methods/newton.js';
export { newtonDogleg } from './methods/newton-dogleg.js';
