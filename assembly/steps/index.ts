export { bfgsReset, bfgsUpdate } from './bfgs';
export { doglegStep } from './dogleg';
export { levenbergMarquardtFactor, levenbergMarquardtStep } from './levenberg-marquardt';
export {
  limitedMemoryMultiply,
  limitedMemoryReset,
  limitedMemorySolve,
  limitedMemoryUpdate,
} from './limited-memory-bfgs';
export { moreSorensenStep } from './more-sorensen';
export { steihaugAdvance, steihaugSolve, steihaugStart } from './steihaug';
