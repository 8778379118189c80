import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { fromRoot } from '../../scripts/paths.js';
import { run, typeCheck } from './commands.js';

const folder = join(inject('consumer'), 'examples');
const isSource = (name) => name.endsWith('.ts');
const scripts = readdirSync(folder).filter(isSource);

test('the examples have no type error', () => {
  expect(typeCheck(folder, readdirSync(folder, { recursive: true }).filter(isSource))).toBe('');
});

// Each script checks its own answer, and says on stderr if that is wrong.
test.each(scripts)('%s finds its answer', (script) => {
  const output = run(folder, process.execPath, [fromRoot('node_modules/tsx/dist/cli.mjs'), script]);
  expect(output).toEqual({ stdout: expect.stringMatching(/\d/), stderr: '' });
});

test('the index lists every script', () => {
  const index = readFileSync(join(folder, 'README.md'), 'utf8');
  expect(scripts.filter((script) => !index.includes(`(${script})`))).toEqual([]);
});
