import { hex as coreHex } from '../build/core-hex.js';
import { hex as wholeHex } from '../build/kernels-hex.js';

type Bytes = Uint8Array<ArrayBuffer>;

/** The native decoders, of which a runtime may have either or none. */
interface Decoders {
  Uint8Array: { fromHex?(text: string): Bytes };
  Buffer?: { from(text: string, encoding: 'hex'): Bytes };
}

export const compileCore = (): WebAssembly.Module => compile(coreHex);
export const compileKernels = (): WebAssembly.Module => compile(wholeHex);

/**
 * Compiles an inlined binary, which needs neither a file system nor an `await`. It is hexadecimal
 * because base64, which writes the same bytes in three ways, is a sixth larger once it is gzipped.
 */
function compile(hex: string): WebAssembly.Module {
  // A bare `Buffer` would make some bundlers add a polyfill.
  const native = globalThis as Decoders;
  return new WebAssembly.Module(native.Uint8Array.fromHex?.(hex) ?? native.Buffer?.from(hex, 'hex') ?? decode(hex));
}

/** This runs once, and so mostly in the interpreter: it is the last resort. */
function decode(text: string): Bytes {
  const digit = (i: number): number => (text.charCodeAt(i) & 15) + 9 * (text.charCodeAt(i) >> 6);
  return new Uint8Array(text.length / 2).map((_, i) => 16 * digit(2 * i) + digit(2 * i + 1));
}
