import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import ts from 'typescript';
import { ENTRY_POINTS } from '../entry-points.js';
import { fromRoot } from '../paths.js';

const FOLDER = 'build/types';

/** Writes the declarations that the entry points reach, less everything marked `@internal`. */
export function build() {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, fromRoot('.'));
  const program = ts.createProgram(ENTRY_POINTS, {
    ...options,
    noEmit: false,
    // Checking takes most of the time, and is the job of `npm run typecheck`.
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    stripInternal: true,
    rootDir: '.',
    outDir: FOLDER,
  });

  /** @type {Map<string, string>} */
  const declarations = new Map();
  const { diagnostics } = program.emit(undefined, (file, text) => declarations.set(resolve(file), text));
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));

  // A set's iterator also visits what is added on the way.
  const reached = new Set(ENTRY_POINTS.map((source) => declarationOf(FOLDER, source)));
  for (const file of reached) {
    const text = declarations.get(file);
    if (text === undefined) throw new Error(`The public types reach ${file}. Mark what leads there as @internal.`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
    for (const { fileName } of ts.preProcessFile(text).importedFiles)
      reached.add(declarationOf(dirname(file), fileName));
  }
}

/**
 * @param {string} folder
 * @param {string} module A path from that folder, ending in .js or .ts.
 * @returns {string}
 */
function declarationOf(folder, module) {
  return resolve(folder, module.replace(/\.[jt]s$/, '.d.ts'));
}
