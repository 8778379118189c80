// Takes the place of module.ts in the bundles for runtimes that forbid compiling WebAssembly, such as workerd.
import kernels from '../build/kernels.wasm';

/** The kernels, which the platform compiled when it loaded the program. */
export function compileKernels(): WebAssembly.Module {
  return kernels;
}

/** One file is simpler to deploy than two. */
export const compileCore = compileKernels;
