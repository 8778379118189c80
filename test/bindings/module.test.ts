import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { compileKernels } from '../../bindings/module.js';

const binary = readFileSync(new URL('../../build/kernels.wasm', import.meta.url));
const fromBase64 = (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));

afterEach(() => vi.restoreAllMocks());

test.each([
  ['Uint8Array.fromBase64', { fromBase64, Buffer: undefined }],
  ['Buffer', { fromBase64: undefined, Buffer }],
  ['only atob', { fromBase64: undefined, Buffer: undefined }],
])('compiles the exact binary in a runtime with %s', (_, runtime) => {
  const compile = vi.spyOn(WebAssembly, 'Module');
  vi.stubGlobal('Buffer', runtime.Buffer);
  vi.stubGlobal('Uint8Array', Object.assign(class extends Uint8Array {}, { fromBase64: runtime.fromBase64 }));
  try {
    compileKernels();
  } finally {
    vi.unstubAllGlobals();
  }
  expect(binary.equals(compile.mock.calls[0][0])).toBe(true);
});
