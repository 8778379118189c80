import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import * as esbuild from 'esbuild';
import { ENTRY_POINTS } from '../entry-points.js';
import { fromRoot } from '../paths.js';

const FOLDER = 'build/bundles';

/** The export conditions of runtimes that forbid compiling, each with its way to import a compiled module. */
const WASM_IMPORTS = { workerd: '../kernels.wasm', 'edge-light': '../kernels.wasm?module' };

const LOADER_NOTICE = '/*! @assemblyscript/loader | Copyright The AssemblyScript Authors | Apache-2.0 */';

/**
 * Comments are dropped for the sake of the cold start: one Greek letter makes V8 hold a whole file at two bytes per
 * character. Minifying would also drop the marks of pure calls, which users' bundlers need.
 */
const COMMENT_LINES = /^ *(\/\*\*[^]*?\*\/|\/\/ .*)\n/gm;

/** Bundles the package once for each export condition. */
export async function build() {
  await bundle('default', []);
  for (const [condition, specifier] of Object.entries(WASM_IMPORTS)) await bundle(condition, [importWasm(specifier)]);
  copyFileSync('build/kernels.wasm', `${FOLDER}/kernels.wasm`);
  writeFileSync(`${FOLDER}/THIRD-PARTY-LICENSES.txt`, thirdPartyLicenses());
}

/**
 * @param {string} condition
 * @param {esbuild.Plugin[]} plugins
 */
async function bundle(condition, plugins) {
  const { outputFiles } = await esbuild.build({
    absWorkingDir: fromRoot('.'),
    entryPoints: ENTRY_POINTS,
    outdir: `${FOLDER}/${condition}`,
    bundle: true,
    // Code that entry points share goes into chunks, so that all of them use one arena.
    splitting: true,
    format: 'esm',
    platform: 'neutral',
    target: 'es2022',
    legalComments: 'inline',
    plugins: [creditLoader(), ...plugins],
    write: false,
  });
  mkdirSync(`${FOLDER}/${condition}`, { recursive: true });
  for (const { path, text } of outputFiles) writeFileSync(path, text.replace(COMMENT_LINES, ''));
}

/**
 * Puts bindings/module-imported.ts in the place of bindings/module.ts, and leaves its import to the user's bundler.
 * @param {string} specifier
 * @returns {esbuild.Plugin}
 */
function importWasm(specifier) {
  return {
    name: 'import-wasm',
    setup(build) {
      build.onResolve({ filter: /^\.\/module\.js$/ }, ({ resolveDir }) =>
        resolveDir === fromRoot('bindings') ? { path: fromRoot('bindings/module-imported.ts') } : undefined,
      );
      build.onResolve({ filter: /\.wasm$/ }, () => ({ path: specifier, external: true }));
    },
  };
}

/**
 * The loader's source has no notice of its own. One in this form survives a user's minifier.
 * @returns {esbuild.Plugin}
 */
function creditLoader() {
  return {
    name: 'credit-loader',
    setup(build) {
      build.onLoad({ filter: /@assemblyscript[\\/]loader[\\/]/ }, ({ path }) => ({
        contents: `${LOADER_NOTICE}\n${readFileSync(path, 'utf8')}`,
      }));
    },
  };
}

/** @returns {string} */
function thirdPartyLicenses() {
  const preface =
    'The bundles contain @assemblyscript/loader, and the kernels parts of the AssemblyScript standard library.\n';
  const texts = ['NOTICE', 'LICENSE'].map((name) => readFileSync(`node_modules/assemblyscript/${name}`, 'utf8'));
  return [preface, ...texts].join('\n');
}
