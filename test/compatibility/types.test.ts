import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { beforeAll, describe, expect, test } from 'vitest';
import release from './release.json' with { type: 'json' };
import { entriesOf } from './samples.js';
import { compile, readSurface } from './surface.js';

const root = join(import.meta.dirname, '../..');
const folder = join(import.meta.dirname, 'programs');
let program, today;

beforeAll(() => {
  // The declarations are what users get: unlike the source, they lack the members that are marked as internal.
  execFileSync(process.execPath, ['scripts/build.js', 'declarations'], { cwd: root, stdio: 'pipe' });
  program = compile(
    root,
    readdirSync(folder).map((file) => join(folder, file)),
  );
  today = readSurface(root, program);
});

describe('the declarations', () => {
  test.each(Object.keys(release))('of %s have all that the release had', (entry) => {
    const present = new Set(factsOf(today[entry]));
    expect(factsOf(release[entry]).filter((fact) => !present.has(fact))).toEqual([]);
  });

  test('and the frozen programs type-check under strict settings', () => {
    expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}))).toBe('');
  });
});

function factsOf(exports) {
  return Object.entries(exports).flatMap(([name, exported]) => [
    `${exported.kind} ${name}`,
    ...['members', 'options', 'result'].flatMap((list) =>
      entriesOf(exported[list]).map((entry) => `${list} of ${name}: ${entry}`),
    ),
  ]);
}
