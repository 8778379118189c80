// The kernels that `minimize` needs at its defaults, with the lists of the folders. A bundle of it holds only these.
export { heapBase } from './memory';
export * from './vector';
export * from './dense/index';
export * from './quadratic/index';
export * from './sparse/index';
export * from './steps/index';
