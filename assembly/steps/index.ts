export { bfgsReset, bfgsUpdate } from './bfgs';
export { doglegStep } from './dogleg';
export {
  limitedMemoryForget,
  limitedMemoryMultiply,
  limitedMemoryReset,
  limitedMemoryScale,
  limitedMemorySolve,
  limitedMemoryUpdate,
} from './limited-memory-bfgs';
export { moreSorensenStep } from './more-sorensen';
export { steihaugAdvance, steihaugSolve, steihaugStart } from './steihaug';
export * from './box';
