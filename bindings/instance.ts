import { instantiateSync } from '@assemblyscript/loader';
import type { instantiate } from '../build/kernels.js';
import { compileKernels } from './module.js';

/** The exports of assembly/index.ts. */
export type Kernels = Awaited<ReturnType<typeof instantiate>>;

let compiled: WebAssembly.Module | undefined;

/** Makes an instance of the kernels on the given memory. The module is compiled on first use. */
export function instantiateKernels(memory: WebAssembly.Memory): Kernels {
  compiled ??= compileKernels();
  return instantiateSync(compiled, { env: { memory } }).instance.exports as unknown as Kernels;
}
