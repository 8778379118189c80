import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

/** Compiles assembly/ to build/kernels.wasm with its typings, and inlines the binary for a synchronous start. */
export async function build() {
  const { error } = await asc.main(['--config', 'asconfig.json'], { stdout: process.stderr, stderr: process.stderr });
  if (error) throw error;

  // Of the generated glue only the typings are used: bindings/ passes raw pointers.
  rmSync('build/kernels.js');

  const base64 = readFileSync('build/kernels.wasm').toString('base64');
  writeFileSync('build/kernels-base64.js', `export const base64 = '${base64}';\n`);
  writeFileSync('build/kernels-base64.d.ts', 'export declare const base64: string;\n');
}
