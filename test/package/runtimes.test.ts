import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { expectRightAnswers } from './answers.js';
import { bundle } from './bundle.js';
import { run, tool } from './commands.js';

const consumer = inject('consumer');

test.each([
  ['Node', process.execPath, []],
  ['Node with no code generation from strings', process.execPath, ['--disallow-code-generation-from-strings']],
  ['Deno with no permissions', tool('deno'), ['run', '--no-remote', '--no-prompt']],
  ['Bun', tool('bun'), ['--no-install']],
])('solves in %s', (_, command, flags) => {
  expectRightAnswers(run(consumer, command, [...flags, 'main.js']).stdout);
});

test('solves in workerd', async () => {
  expectRightAnswers(await runInWorkerd('workerd', 'kernels.wasm'));
});

test('solves in workerd from the edge-light bundle', async () => {
  expectRightAnswers(await runInWorkerd('edge-light', 'kernels.wasm?module'));
});

test('workerd refuses the default bundle, which is why it has its own', async () => {
  await expect(runInWorkerd('browser')).rejects.toThrow('Wasm code generation disallowed');
});

/** Bundles the worker under an export condition, and runs it with the binary, if any, as a module of the given name. */
async function runInWorkerd(condition, wasmName) {
  const folder = join(consumer, `worker-${condition}`);
  const options = { conditions: [condition], loader: { '.wasm': 'copy' }, assetNames: '[name]' };
  mkdirSync(folder);
  for (const { path, contents } of await bundle({ entryPoints: ['edge-worker.js'], ...options })) {
    writeFileSync(join(folder, basename(path)), contents);
  }

  const modules = ['(name = "edge-worker.js", esModule = embed "edge-worker.js")'];
  if (wasmName) modules.push(`(name = "${wasmName}", wasm = embed "kernels.wasm")`);
  writeFileSync(
    join(folder, 'config.capnp'),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [(name = "smoke", worker = (modules = [${modules}], compatibilityDate = "2025-01-01"))],
    );`,
  );
  return run(folder, tool('workerd'), ['test', 'config.capnp']).stdout;
}
