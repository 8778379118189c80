export { heapBase } from './memory';
export * from './vector';
export * from './dense/index';
export * from './quadratic/index';
export * from './sparse/index';
export * from './steps/index';
export { pathAdvance, pathBuild, pathPoint, pathStart } from './steps/conjugate-gradient-path';
