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
export { moreSorensenResume, moreSorensenStart } from './more-sorensen';
export { steihaugAdvance, steihaugResume, steihaugStart } from './steihaug';
export * from './box';
