// node scripts/build.js [step…]: installs what is missing, and runs those steps whose inputs or outputs have changed.
// It reports on stderr only, so that the output of the command that follows stands alone.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { ensureInstalled } from './dependencies.js';
import { fromRoot } from './paths.js';

/** Inputs of every step. */
const TOOLING = ['package.json', 'package-lock.json', 'scripts'];

/**
 * In the order in which they run. Each is `build()` of scripts/steps/<name>.js, loaded only when needed, because its
 * compiler is slow to load and may not be installed yet.
 * @type {Record<string, { inputs: string[], outputs: string[] }>}
 */
const STEPS = {
  kernels: {
    inputs: ['assembly', 'asconfig.json'],
    outputs: ['core', 'kernels'].flatMap((name) =>
      ['.wasm', '.d.ts', '-hex.js', '-hex.d.ts'].map((end) => `build/${name}${end}`),
    ),
  },
  bundles: {
    inputs: ['src', 'bindings', 'tsconfig.json', 'build/core.wasm', 'build/kernels.wasm'],
    outputs: ['build/bundles'],
  },
  declarations: { inputs: ['src', 'bindings', 'tsconfig.json', 'build/kernels.d.ts'], outputs: ['build/types'] },
};

const requested = process.argv.slice(2);
const unknown = requested.find((name) => !Object.hasOwn(STEPS, name));
if (unknown)
  throw new RangeError(`There is no build step "${unknown}". The steps are ${Object.keys(STEPS).join(', ')}.`);

process.chdir(fromRoot('.'));
ensureInstalled('.');
mkdirSync('build/stamps', { recursive: true });

for (const [name, { inputs, outputs }] of Object.entries(STEPS)) {
  if (requested.length > 0 && !requested.includes(name)) continue;
  const stampFile = `build/stamps/${name}`;
  // The inputs are read before the step runs, so that an edit made meanwhile is built the next time.
  const inputHash = hashFiles([...TOOLING, ...inputs]);
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === inputHash + hashFiles(outputs)) continue;

  console.error(`Building the ${name}`);
  for (const output of outputs) rmSync(output, { recursive: true, force: true });
  const { build } = await import(`./steps/${name}.js`);
  await build();
  writeFileSync(stampFile, inputHash + hashFiles(outputs));
}

/**
 * A digest of the names and contents of all files at or under the paths.
 * @param {string[]} paths
 * @returns {string}
 */
function hashFiles(paths) {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(listFiles).sort()) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

/**
 * @param {string} path
 * @returns {string[]}
 */
function listFiles(path) {
  if (!existsSync(path)) return [];
  return statSync(path).isDirectory() ? readdirSync(path).flatMap((name) => listFiles(`${path}/${name}`)) : [path];
}
