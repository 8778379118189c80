export { affineScalingPrepare, affineScalingStep } from './affine-scaling';
export { bfgsReset, bfgsUpdate } from './bfgs';
export { conicAlternatingStep, conicDoglegStep } from './conic';
export { doglegStep } from './dogleg';
export { factoredMultiply, factoredSolve, factoredUpdate } from './factored-bfgs';
export { largestExcess } from './filter';
export { levenbergMarquardtFactor, levenbergMarquardtStep } from './levenberg-marquardt';
export {
  limitedMemoryMultiply,
  limitedMemoryReset,
  limitedMemoryScale,
  limitedMemorySolve,
  limitedMemoryUpdate,
} from './limited-memory-bfgs';
export { moreSorensenStep } from './more-sorensen';
export { steihaugAdvance, steihaugSolve, steihaugStart } from './steihaug';
export * from './box';
