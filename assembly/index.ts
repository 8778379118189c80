export { heapBase } from './memory';
export * from './vector';
export * from './dense/index';
export * from './steps/index';
