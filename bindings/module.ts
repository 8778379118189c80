import { base64 } from '../build/kernels-base64.js';

type Bytes = Uint8Array<ArrayBuffer>;

/** The native decoders, of which a runtime may have either or none. */
interface Decoders {
  Uint8Array: { fromBase64?(text: string): Bytes };
  Buffer?: { from(text: string, encoding: 'base64'): Bytes };
}

/** Compiles the kernels from the inlined binary, which needs neither a file system nor an `await`. */
export function compileKernels(): WebAssembly.Module {
  return new WebAssembly.Module(decodeBase64(base64));
}

/** This runs once, so a loop over the bytes would run in the interpreter: it is the last resort. */
function decodeBase64(text: string): Bytes {
  // A bare `Buffer` would make some bundlers add a polyfill.
  const native = globalThis as Decoders;
  return native.Uint8Array.fromBase64?.(text) ?? native.Buffer?.from(text, 'base64') ?? bytesOf(atob(text));
}

function bytesOf(characters: string): Bytes {
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}
