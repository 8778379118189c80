import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { compileKernels } from '../../bindings/module.js';

const binary = readFileSync(new URL('../../build/kernels.wasm', import.meta.url));
const fromHex = (text) => Uint8Array.from(text.match(/../g), (pair) => parseInt(pair, 16));

afterEach(() => vi.restoreAllMocks());

test.each([
  ['Uint8Array.fromHex', { fromHex, Buffer: undefined }],
  ['Buffer', { fromHex: undefined, Buffer }],
  ['neither', { fromHex: undefined, Buffer: undefined }],
])('compiles the exact binary in a runtime with %s', (_, runtime) => {
  const compile = vi.spyOn(WebAssembly, 'Module');
  vi.stubGlobal('Buffer', runtime.Buffer);
  vi.stubGlobal('Uint8Array', Object.assign(class extends Uint8Array {}, { fromHex: runtime.fromHex }));
  try {
    compileKernels();
  } finally {
    vi.unstubAllGlobals();
  }
  expect(binary.equals(compile.mock.calls[0][0])).toBe(true);
});
