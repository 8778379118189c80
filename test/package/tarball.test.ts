import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, inject, test } from 'vitest';
import { fromRoot } from '../../scripts/paths.js';
import { bundle } from './bundle.js';
import { run, tool } from './commands.js';

const GZIPPED_BUDGET = 130_000;

const consumer = inject('consumer');
const node = (...args) => run(consumer, process.execPath, args).stdout;

test('publint finds nothing', () => {
  expect(run(consumer, tool('publint'), ['run', inject('tarball'), '--strict']).stdout).toContain('All good');
});

test('attw finds nothing but that the package is ES modules', () => {
  // That rule is for versions of Node that cannot require them, which `engines` excludes.
  const { stdout } = run(consumer, tool('attw'), [inject('tarball'), '--ignore-rules', 'cjs-resolves-to-esm']);
  expect(stdout).toContain('No problems found');
});

test('brings no other package', () => {
  expect(readdirSync(join(consumer, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['dogleg']);
});

test('ships its own licence, and that of the loader which it contains', () => {
  const read = (path) => readFileSync(join(consumer, 'node_modules/dogleg', path), 'utf8');
  expect(read('LICENSE')).toContain('MIT License');
  const thirdParty = read('build/bundles/THIRD-PARTY-LICENSES.txt');
  expect(thirdParty).toContain('@assemblyscript/loader');
  expect(thirdParty).toMatch(/Apache License\s+Version 2\.0[^]+END OF TERMS AND CONDITIONS/);
});

test.each([
  ['nodenext', 'nodenext'],
  ['preserve', 'bundler'],
])('types compile without those of the DOM or of Node, with module %s', (module, resolution) => {
  const strictness = ['--strict', '--exactOptionalPropertyTypes', '--skipLibCheck', 'false'];
  const modules = ['--module', module, '--moduleResolution', resolution];
  const tsc = fromRoot('node_modules/typescript/bin/tsc');
  expect(node(tsc, 'typed.ts', '--noEmit', '--lib', 'es2022', ...strictness, ...modules)).toBe('');
});

test('require gives what import gives', () => {
  expect(JSON.parse(node('required.cjs'))).toEqual({
    name: 'dogleg',
    isShared: true,
    root: expect.closeTo(Math.SQRT2, 7),
  });
});

test('the entry points share one arena, which loading alone does not start', () => {
  expect(JSON.parse(node('count-instances.js'))).toEqual({
    loaded: { Module: 0, Memory: 0 },
    // The core serves the first call of minimize, and all the kernels take over on the same memory.
    solved: { Module: 2, Memory: 1 },
  });
});

test('a bundle holds only the models that it imports', async () => {
  const build = async (contents) => (await bundle({ stdin: { contents, resolveDir: consumer }, minify: true }))[0].text;
  const withPeak = await build(`export { gaussian } from 'dogleg/models';`);
  expect(withPeak).toContain('distinct values');
  expect(withPeak).not.toContain('halfSaturation');
  expect(await build(`export { curveFit } from 'dogleg';`)).not.toContain('distinct values');
});

test('a minified bundle of minimize solves, and stays within its budget', async () => {
  const contents = `import { minimize } from 'dogleg'; console.log(minimize((x) => (x[0] - 3) ** 2, [0]).x[0]);`;
  const [file, ...assets] = await bundle({ stdin: { contents, resolveDir: consumer }, minify: true });
  const gzipped = gzipSync(file.contents).length;
  console.log(`minimize: ${file.contents.length} bytes minified, ${gzipped} gzipped, of ${GZIPPED_BUDGET} allowed`);

  expect(gzipped).toBeLessThanOrEqual(GZIPPED_BUDGET);
  expect(assets).toEqual([]);
  expect(file.text, 'the licence notice').toMatch(/@assemblyscript\/loader .* Apache-2\.0/);
  expect(file.text, 'a field that only curveFit has').not.toContain('standardErrors');
  writeFileSync(join(consumer, 'minified.js'), file.contents);
  expect(Number(node('minified.js'))).toBeCloseTo(3, 6);
});
