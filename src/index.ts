/**
 * Nonlinear optimization, curve fitting and equation solving.
 *
 * @module dogleg
 */
export * from './check-derivatives.js';
export type * from './constraints/types.js';
export * from './curve-fit.js';
export type * from './diagnostics.js';
export * from './find-root.js';
export { formula } from './formula/formula.js';
export type * from './fit/types.js';
export type { DenseMatrix, MatrixInput, MatrixShape } from './input/matrix.js';
export type { Signal } from './input/settings.js';
export type { SparseMatrix, SparsePattern } from './input/sparse.js';
export type { VectorInput } from './input/vector.js';
export * from './inverse-singular-values.js';
export * from './least-squares.js';
export type { FindRootMethod, LeastSquaresMethod, MinimizeMethod } from './gateway/method.js';
export * from './minimize.js';
export * from './solve-complementarity.js';
export * from './nnls.js';
export * from './progress-table.js';
export type * from './types.js';
export * from './find-scalar-root.js';
export * from './minimize-scalar.js';
export type * from './scalar/types.js';
