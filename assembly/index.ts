// All kernels. Bindings reach those that are not in the core through `allKernels`.
export * from './core';
export { bunchParlett, bunchParlettDirection, bunchParlettSolve } from './dense/bunch-parlett';
export { inverseOneNorm, lu, oneNorm, solveLu, solveLuMany, solveLuTransposed } from './dense/lu';
export { svd } from './dense/svd';
export { affineScalingPrepare, affineScalingStep } from './steps/affine-scaling';
export { conicAlternatingStep, conicDoglegStep } from './steps/conic';
export { pathAdvance, pathBuild, pathPoint, pathStart } from './steps/conjugate-gradient-path';
export { factoredMultiply, factoredSolve, factoredUpdate } from './steps/factored-bfgs';
export { largestExcess } from './steps/filter';
export { levenbergMarquardtFactor, levenbergMarquardtStep } from './steps/levenberg-marquardt';
export { lsmrAdvance, lsmrSolve, lsmrStart } from './sparse/lsmr';
export { interiorScale, keepInside, multipleToBound } from './steps/interior';
export { solveSecularEquation } from './steps/spectral-step';
export { sparseQr, sparseQrSolve, sparseQrSolveTransposed } from './sparse/qr';
export { sparseAddTermSizes, sparseColumnNorms, sparseNormsWithin } from './sparse/sizes';
