import { base64 } from '../build/kernels-base64.js';

/** Compiles the kernels from the inlined binary, which needs neither a file system nor an `await`. */
export function compileKernels(): WebAssembly.Module {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}
