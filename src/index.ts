/**
 * Nonlinear optimization, curve fitting and equation solving.
 *
 * @module dogleg
 */
export * from './api/check-derivatives.js';
export type * from './api/types/constraints.js';
export * from './api/curve-fit.js';
export type * from './api/types/diagnostics.js';
export * from './api/find-root.js';
export { formula } from './formula/formula.js';
export type * from './fit/types.js';
export type { DenseMatrix, MatrixInput, MatrixShape } from './api/input/matrix.js';
export type { Signal } from './api/input/settings.js';
export type { SparseMatrix, SparsePattern } from './api/input/sparse.js';
export type { VectorInput } from './api/input/vector.js';
export * from './api/inverse-singular-values.js';
export * from './api/least-squares.js';
export type { FindRootMethod, LeastSquaresMethod, MinimizeMethod } from './problem/method.js';
export * from './api/minimize.js';
export * from './api/solve-complementarity.js';
export * from './api/nnls.js';
export * from './api/progress-table.js';
export type * from './api/types/common.js';
export * from './api/find-scalar-root.js';
export * from './api/minimize-scalar.js';
export type * from './api/types/scalar.js';
