import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

/** The two binaries, with their entry files. The core inlines less, which makes it a third smaller. */
const BINARIES = { core: ['assembly/core.ts', '--shrinkLevel', '1'], kernels: ['assembly/index.ts'] };

/** Compiles each binary to build/ with its typings, and inlines it for a synchronous start. */
export async function build() {
  for (const [name, entry] of Object.entries(BINARIES)) {
    const args = [...entry, '--config', 'asconfig.json', '--outFile', `build/${name}.wasm`];
    const { error } = await asc.main(args, { stdout: process.stderr, stderr: process.stderr });
    if (error) throw error;

    // Of the generated glue only the typings are used: bindings/ passes raw pointers.
    rmSync(`build/${name}.js`);

    const hex = readFileSync(`build/${name}.wasm`).toString('hex');
    writeFileSync(`build/${name}-hex.js`, `export const hex = '${hex}';\n`);
    writeFileSync(`build/${name}-hex.d.ts`, 'export declare const hex: string;\n');
  }
}
