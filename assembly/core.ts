// The kernels that `minimize` needs at its defaults. A bundle of it contains only these.
// Each folder's index.ts lists its own.
export { heapBase } from './memory';
export * from './vector';
export * from './dense/index';
export * from './quadratic/index';
export * from './sparse/index';
export * from './steps/index';
