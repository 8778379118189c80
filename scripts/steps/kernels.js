import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

/** Compiles assembly/ to build/kernels.wasm with its typings, and inlines the binary for a synchronous start. */
export async function build() {
  const { error } = await asc.main(['--config', 'asconfig.json'], { stdout: process.stderr, stderr: process.stderr });
  if (error) throw error;

  // Of the generated glue only the typings are used: bindings/ passes raw pointers.
  rmSync('build/kernels.js');

  const hex = readFileSync('build/kernels.wasm').toString('hex');
  writeFileSync('build/kernels-hex.js', `export const hex = '${hex}';\n`);
  writeFileSync('build/kernels-hex.d.ts', 'export declare const hex: string;\n');
}
