export { cholesky } from './cholesky';
export { multiplyTransposedVector, multiplyVector } from './matrix-vector';
export { addPackedProduct, gram, multiply, transpose } from './product';
export { pivotedQr, qr } from './qr';
export { applyQ, applyQTransposed, expandQ } from './reflectors';
export { symmetricEigen } from './symmetric-eigen';
export { solveLower, solveLowerTransposed } from './triangular';
