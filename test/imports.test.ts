/** No file of src/ or bindings/ imports itself, by any path. Imports of types count too. */
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';

const ROOT = path.join(import.meta.dirname, '..');

/** The relative specifiers of imports and exports, static or dynamic, as paths of sources. */
function importsOf(file, text) {
  const specifiers = Array.from(text.matchAll(/\b(?:from|import)\s*\(?\s*'(\.[^']+)'/g), (match) => match[1]);
  return specifiers.map((specifier) => path.join(path.dirname(file), specifier.replace(/\.js$/, '.ts')));
}

/** A depth-first search, which gives a cycle for each import that leads back to a file on its path. */
function findCycles(sources) {
  const finished = new Set();
  const cycles = [];
  function visit(file, trail) {
    if (trail.includes(file)) return void cycles.push([...trail.slice(trail.indexOf(file)), file].join(' → '));
    if (finished.has(file) || !sources.has(file)) return;
    for (const next of importsOf(file, sources.get(file))) visit(next, [...trail, file]);
    finished.add(file);
  }
  for (const file of sources.keys()) visit(file, []);
  return cycles;
}

test('the search finds a cycle through every form of import', () => {
  const sources = new Map([
    ['a.ts', "import type {\n  B,\n} from './b.js';"],
    ['b.ts', "export * from './c.js';"],
    ['c.ts', "type D = import('./d.js').D;"],
    ['d.ts', "import './a.js';"],
  ]);
  expect(findCycles(sources)).toEqual(['a.ts → b.ts → c.ts → d.ts → a.ts']);
});

test('src/ and bindings/ have no import cycle', () => {
  const files = ['src', 'bindings'].flatMap((folder) =>
    readdirSync(path.join(ROOT, folder), { recursive: true })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => path.join(folder, name)),
  );
  expect(files).toContain(path.join('src', 'index.ts'));
  expect(findCycles(new Map(files.map((file) => [file, readFileSync(path.join(ROOT, file), 'utf8')])))).toEqual([]);
});
