// All kernels. Bindings reach those that are not in the core through `allKernels`.
export * from './core';
export { bunchParlett, bunchParlettDirection, bunchParlettSolve } from './dense/bunch-parlett';
export { divideByPivots, gradedElimination } from './dense/graded-elimination';
export { gramSchmidt, removeComponents } from './dense/gram-schmidt';
export { inverseOneNorm, lu, oneNorm, solveLu, solveLuMany, solveLuTransposed } from './dense/lu';
export { measureRows } from './dense/row-measures';
export { svd } from './dense/svd';
export { invertLower } from './dense/triangular';
export { runBlock, runPrologue } from './formula/interpreter';
export { affineScalingNewton, affineScalingPrepare, affineScalingStep } from './steps/affine-scaling';
export { conicAlternatingStep, conicDoglegStep } from './steps/conic';
export { pathAdvance, pathPoint, pathResume, pathStart } from './steps/conjugate-gradient-path';
export { factoredMultiply, factoredSolve, factoredUpdate } from './steps/factored-bfgs';
export { largestExcess } from './steps/filter';
export {
  levenbergMarquardtFactor,
  levenbergMarquardtResume,
  levenbergMarquardtStart,
} from './steps/levenberg-marquardt';
export { lsmrAdvance, lsmrResume, lsmrStart } from './sparse/lsmr';
export { interiorScale, keepInside, multipleToBound } from './steps/interior';
export { solveSecularEquation } from './steps/spectral-step';
export { sparseQr, sparseQrSolve, sparseQrSolveTransposed } from './sparse/qr';
export { qrPattern, sortRowsByLead } from './sparse/qr-pattern';
export { bandOrder, transposePattern } from './sparse/band-order';
export { sparseAddTermSizes, sparseColumnNorms, sparseNormsWithin } from './sparse/sizes';
export { sparseCholesky, sparseCholeskySolve, subtractSupernode } from './sparse/cholesky';
export { asymmetricRow, eliminationTree, factorCounts, factorPattern } from './sparse/elimination-tree';
export { gramCount, gramFill, transposeChosen } from './sparse/gram';
export { minimumDegree } from './sparse/minimum-degree';
export { tableauChoose, tableauFree, tableauStep } from './nonnegative/lawson-hanson';
export * from './steps/interior-newton';
export { applyOperation } from './formula/operations';
