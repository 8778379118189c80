/**
 * Dense linear algebra on the WebAssembly kernels. Matrices come in any form of {@link MatrixInput}, are never changed,
 * and must be finite. Results are plain data that belongs to the caller.
 *
 * @module dogleg/linalg
 */
export type { DenseMatrix, MatrixInput, MatrixShape } from './api/input/matrix.js';
export type { SparseMatrix } from './api/input/sparse.js';
export type { VectorInput } from './api/input/vector.js';
export { cholesky, lu, qr } from './linalg/factorizations.js';
export type { CholeskyResult, LuResult, QrOptions, QrResult } from './linalg/factorizations.js';
export { multiply } from './linalg/multiply.js';
export { solve } from './linalg/solve.js';
export { svd, symmetricEigen } from './linalg/spectra.js';
export type { SvdResult, SymmetricEigenResult } from './linalg/spectra.js';
export { trustRegionStep } from './linalg/trust-region-step.js';
export type { TrustRegionStepResult } from './linalg/trust-region-step.js';
