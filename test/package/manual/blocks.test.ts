/** Each js or ts block is a whole program for the packed package. A text block right after it is its output. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, inject, test } from 'vitest';
import { run, typeCheck } from '../commands.js';
import { instrument, reported } from './claims.js';
import { pages } from './pages.js';

const EXTENSIONS = { js: 'js', javascript: 'js', ts: 'ts', typescript: 'ts' };

const folder = join(inject('consumer'), 'blocks');
const blocks = pages.flatMap(({ path, text, tokens }) =>
  tokens
    .filter(({ type }) => type !== 'space')
    .flatMap(({ type, lang, raw, text: code }, i, all) => {
      if (type !== 'code' || !EXTENSIONS[lang]) return [];
      const line = text.slice(0, text.indexOf(raw)).split('\n').length;
      const file = `${path.replaceAll('/', '-')}-${line}.${EXTENSIONS[lang]}`;
      const output = all[i + 1]?.lang === 'text' ? `${all[i + 1].text}\n` : undefined;
      return [{ place: `${path}:${line}`, line, file, code, output }];
    }),
);

beforeAll(() => void mkdirSync(folder));

test('the blocks have no type error', () => {
  // With the padding, an error has the line number of the page.
  for (const { file, line, code } of blocks) writeFileSync(join(folder, file), '\n'.repeat(line) + code);
  expect(
    typeCheck(
      folder,
      blocks.map(({ file }) => file),
    ),
  ).toBe('');
});

test.each(blocks.map((block) => [block.place, block]))('%s runs, and gives what it states', (_, { code, output }) => {
  const { values, expected, stdout } = runBlock(code);
  expect(values).toEqual(expected);
  if (output) expect(stdout).toBe(output);
});

test.each([
  ['Math.PI; // 3.141'],
  ['1.0001; // 1'],
  ['console.log(Float64Array.of(1, 2)); // [1]'],
  ['if (false) {\n1; // 1\n}'],
  ['NaN; // Infinity'],
])('the false claim %j is caught', (code) => {
  const { values, expected } = runBlock(code);
  expect(values).not.toEqual(expected);
});

test('a claim in words is refused, and not skipped', () => {
  expect(() => instrument('Math.PI; // about 3')).toThrow('literal');
});

function runBlock(code) {
  const { script, expected } = instrument(code);
  const { stdout, stderr } = run(folder, process.execPath, ['--input-type=module', '--eval', script]);
  return { values: reported(stderr), expected, stdout };
}
