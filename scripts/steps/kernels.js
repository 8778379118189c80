import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

/** The two binaries, with their entry files. The core is kept small for the sake of the `minimize` bundle. */
const BINARIES = { core: ['assembly/core.ts', '--shrinkLevel', '1'], kernels: ['assembly/index.ts'] };

/** Compiles each binary to build/ with its typings, and inlines it for a synchronous start. */
export async function build() {
  for (const [name, entry] of Object.entries(BINARIES)) {
    const args = [...entry, '--config', 'asconfig.json', '--outFile', `build/${name}.wasm`];
    const { error } = await asc.main(args, { stdout: process.stderr, stderr: process.stderr });
    if (error) throw error;

    // Of the generated glue only the typings are used: bindings/ passes raw pointers.
    rmSync(`build/${name}.js`);

    if (name === 'core') inlineAccessors(`build/${name}.wasm`);
    const hex = readFileSync(`build/${name}.wasm`).toString('hex');
    writeFileSync(`build/${name}-hex.js`, `export const hex = '${hex}';\n`);
    writeFileSync(`build/${name}-hex.d.ts`, 'export declare const hex: string;\n');
  }
}

/**
 * At shrink level 1 even accessors stay calls, while level 0 copies whole loops and makes the binary half as large
 * again. This inlines just the short functions without loops.
 * @param {string} file
 */
function inlineAccessors(file) {
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, MutableGlobals, NontrappingFPToInt } = binaryen.Features;
  const module = binaryen.readBinary(readFileSync(file));
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | MutableGlobals | NontrappingFPToInt);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(24);
  binaryen.setFlexibleInlineMaxSize(70);
  binaryen.setAllowInliningFunctionsWithLoops(false);
  module.runPasses(['inlining-optimizing']);
  writeFileSync(file, module.emitBinary());
  module.dispose();
}
