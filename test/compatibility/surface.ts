/** Reads the public surface of a built package from its declarations. */
import { join } from 'node:path';
import ts from 'typescript';

export const ENTRY_POINTS = {
  dogleg: 'index',
  'dogleg/methods': 'methods',
  'dogleg/linalg': 'linalg',
  'dogleg/models': 'models',
};

const PRIMITIVES = { number: ts.TypeFlags.Number, string: ts.TypeFlags.String, boolean: ts.TypeFlags.BooleanLike };

/**
 * What one export offers. Each list is a string of entries with spaces between them: `name` is a required member, `name?`
 * an optional one, `name:number` a primitive type that the member can have, and `name=word` a word that it can be.
 */
export interface Export {
  kind: 'value' | 'type';
  /** The members of a type, or the words of a union of strings. */
  members?: string;
  /** The members of a function's argument that is named `options`, `parameters` or `parts`. */
  options?: string;
  /** The members of what a function returns, or promises. */
  result?: string;
  /** For a factory, the values that it accepted for each parameter at run time. See samples.ts. */
  accepts?: Record<string, string>;
}

export type Surface = Record<string, Record<string, Export>>;

/** Compiles the declarations of the package at `root`, and any other files, with a strict user's settings. */
export function compile(root: string, files: string[] = []): ts.Program {
  const declarations = Object.values(ENTRY_POINTS).map((name) => declarationOf(root, name));
  return ts.createProgram([...declarations, ...files], {
    strict: true,
    noEmit: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2022.d.ts'],
    types: [],
    skipDefaultLibCheck: true,
  });
}

export function readSurface(root: string, program: ts.Program): Surface {
  const checker = program.getTypeChecker();
  const surface: Surface = {};
  for (const [entry, name] of Object.entries(ENTRY_POINTS)) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(declarationOf(root, name))!)!;
    const symbols = checker.getExportsOfModule(module).sort((a, b) => (a.name < b.name ? -1 : 1));
    surface[entry] = Object.fromEntries(symbols.map((symbol) => [symbol.name, readExport(program, symbol)]));
  }
  return surface;
}

function declarationOf(root: string, name: string): string {
  return join(root, 'build/types/src', `${name}.d.ts`);
}

function readExport(program: ts.Program, exported: ts.Symbol): Export {
  const checker = program.getTypeChecker();
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const list = (types: ts.Type[]) =>
    [...new Set(types.flatMap((type) => membersOf(program, type)))].sort().join(' ') || undefined;
  if (symbol.flags & ts.SymbolFlags.Type)
    return { kind: 'type', members: list([checker.getDeclaredTypeOfSymbol(symbol)]) };

  const signatures = checker.getTypeOfSymbol(symbol).getCallSignatures();
  const options = signatures
    .flatMap((signature) => signature.parameters)
    .filter(({ name }) => ['options', 'parameters', 'parts'].includes(name));
  return {
    kind: 'value',
    options: list(options.map((parameter) => checker.getTypeOfSymbol(parameter))),
    result: list(signatures.map((signature) => checker.getAwaitedType(signature.getReturnType())!)),
  };
}

/** Leaves out private members, and those of built-in types such as arrays. */
function membersOf(program: ts.Program, type: ts.Type): string[] {
  const checker = program.getTypeChecker();
  if (type.isUnion()) return type.types.flatMap((alternative) => membersOf(program, alternative));
  if (type.isStringLiteral()) return [`=${type.value}`];
  const isHidden = (declaration: ts.Declaration) =>
    program.isSourceFileDefaultLibrary(declaration.getSourceFile()) ||
    ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  return checker
    .getPropertiesOfType(type)
    .filter((member) => !member.declarations?.some(isHidden))
    .flatMap((member) => {
      const value = checker.getTypeOfSymbol(member);
      const alternatives = value.isUnion() ? value.types : [value];
      const words = alternatives.filter((word) => word.isStringLiteral());
      const primitives = Object.entries(PRIMITIVES).filter(([, flag]) =>
        alternatives.some(({ flags }) => flags & flag),
      );
      const mark = member.flags & ts.SymbolFlags.Optional ? '?' : '';
      return [
        member.name + mark,
        ...primitives.map(([name]) => `${member.name}:${name}`),
        ...words.map((word) => `${member.name}=${word.value}`),
      ];
    });
}
