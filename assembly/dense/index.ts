export { cholesky } from './cholesky';
export { inverseOneNorm, lu, oneNorm, solveLu, solveLuMany, solveLuTransposed } from './lu';
export { multiplyTransposedVector, multiplyVector } from './matrix-vector';
export { addPackedProduct, gram, multiply, transpose } from './product';
export { pivotedQr, qr } from './qr';
export { applyQ, applyQTransposed, expandQ } from './reflectors';
export { svd } from './svd';
export { symmetricEigen } from './symmetric-eigen';
export { solveLower, solveLowerTransposed } from './triangular';
