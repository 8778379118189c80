import { spawnSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { reported } from './reported.js';

test.each(Object.entries(reported))('%s', (_, check) => check());

test('all of them hold where code generation is forbidden', () => {
  const contents = `import { reported } from './reported.ts';
    for (const [title, check] of Object.entries(reported)) check(), console.log(title);`;
  const stdin = { contents, resolveDir: import.meta.dirname };
  const [{ text }] = buildSync({ stdin, bundle: true, format: 'esm', platform: 'node', write: false }).outputFiles;
  const flags = ['--disallow-code-generation-from-strings', '--input-type=module'];
  const { stdout, stderr } = spawnSync(process.execPath, flags, { input: text, encoding: 'utf8' });
  expect(stdout.trim().split('\n'), stderr.slice(-500)).toEqual(Object.keys(reported));
});
