/**
 * The kernels come as two binaries: the core, which serves `minimize` at its defaults, and the whole. A bundle holds
 * only one that its code can reach. Once a process has the whole, it uses nothing else.
 */
import { instantiateSync } from '@assemblyscript/loader';
import type { instantiate as instantiateCore } from '../build/core.js';
import type { instantiate } from '../build/kernels.js';
import { compileCore, compileKernels } from './module.js';

/** The exports of assembly/core.ts. */
export type Kernels = Awaited<ReturnType<typeof instantiateCore>>;
/** The exports of assembly/index.ts. */
export type AllKernels = Awaited<ReturnType<typeof instantiate>>;

/** Gives a compiled module. Nothing is compiled before it is called. */
export type Binary = () => WebAssembly.Module;

let core: WebAssembly.Module | undefined;
let whole: WebAssembly.Module | undefined;

export const coreBinary: Binary = () => whole ?? (core ??= compileCore());
export const wholeBinary: Binary = () => (whole ??= compileKernels());

export function instantiateKernels(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernels {
  return instantiateSync(module, { env: { memory } }).instance.exports as unknown as Kernels;
}
