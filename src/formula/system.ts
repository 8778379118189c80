/** Reads the formulas that stand for a function of the variables. */
import type { Fields } from '../api/input/checks.js';
import { describe } from '../api/input/describe.js';
import type { Variables } from '../api/input/variables.js';
import { compile, type Compiled } from './compile.js';
import { isFormula, type ParsedFormula, readFormula } from './formula.js';
import { Graph } from './graph.js';
import { build, checkNames, namesIn } from './names.js';
import { type Syntax, unknownFunction } from './parser.js';
import { pointAt, type Token } from './tokens.js';

/** It decides what an `=` means. */
export type Role = 'objective' | 'constraint' | 'equations';

export interface System extends Compiled {
  readonly count: number;
  readonly names: readonly string[];
  /** Every mention of a name. */
  readonly used: readonly Token[];
}

/** Only for a graph up to this size does compiling take long enough beside solving to be worth the memory. */
const LARGEST_KEPT = 2000;
/** The last system that began with each formula. */
const kept = /* @__PURE__ */ new WeakMap<ParsedFormula, { key: string; system: System }>();

/** Whether the input is a formula or a list that has one. */
export function hasFormula(input: unknown): boolean {
  return Array.isArray(input) ? input.some(isFormula) : isFormula(input);
}

/** Throws if one of these options is given beside a formula. */
export function refuseDerivatives(name: string, options: Fields, keys: readonly string[]): void {
  const key = keys.find((option) => options[option] !== undefined);
  if (key) throw new TypeError(`${name} is a formula, which brings its own derivatives. Leave out ${key}.`);
}

/** @param name - What errors call the input, which is a formula or a list of them. */
export function readSystem(name: string, input: unknown, { names }: Variables, role: Role): System {
  if (!names) {
    throw new TypeError(
      `${name} is a formula, so start must be a record that names its variables, such as { x: 1, y: 2 }`,
    );
  }
  const list: unknown[] = Array.isArray(input) ? Array.from(input) : [input];
  const label = (i: number): string => (Array.isArray(input) ? `${name}[${i}]` : name);
  const formulas = list.map((item, i) => {
    if (!isFormula(item)) throw new TypeError(`${label(i)} must be a formula, but is ${describe(item)}`);
    return labelled(label(i), () => readFormula(item));
  });
  const key = JSON.stringify([role, names, formulas.map(({ text }) => text)]);
  const last = kept.get(formulas[0]);
  if (last?.key === key) return last.system;

  const graph = new Graph();
  const known = new Set(names);
  const used: Token[] = [];
  const outputs = formulas.map((parsed, i) =>
    labelled(label(i), () => {
      const [first, second] = sidesOf(parsed, role, known).map((items) => {
        const mentions = namesIn(items);
        checkNames(parsed.text, mentions, known);
        for (const mention of mentions) used.push(mention);
        return build(graph, items, known);
      }) as [number, number?];
      return second === undefined ? first : graph.apply('subtract', first, second);
    }),
  );
  const system = { ...compile(graph, outputs, names, role === 'objective'), count: outputs.length, names, used };
  if (graph.nodes.length <= LARGEST_KEPT) kept.set(formulas[0], { key, system });
  return system;
}

/** Both sides of an equation, or else the one that has the value. */
function sidesOf({ text, syntax }: ParsedFormula, role: Role, known: ReadonlySet<string>): Syntax['right'][] {
  const { left, right, head, equals } = syntax;
  if (!equals) return [right];
  if (role === 'equations') {
    // To drop the head of `sine(x) = 0.5` would be to solve another equation.
    if (head) throw unknownFunction(text, head[0]);
    return [left ?? [], right];
  }
  const title = head?.[0] ?? (left?.length === 1 ? namesIn(left).at(0) : undefined);
  if (role === 'objective' && title && !known.has(title.text)) return [right];
  const advice = role === 'objective' ? 'To solve an equation, use findRoot.' : 'Give the right side as equals.';
  throw new TypeError(pointAt(text, equals.at, 'Expected an operator, but found "="', advice));
}

/** Says in an error which argument the formula is. */
function labelled<Value>(label: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (error instanceof TypeError) throw new TypeError(`${label}: ${error.message}`, { cause: error });
    throw error instanceof RangeError ? new RangeError(`${label}: ${error.message}`, { cause: error }) : error;
  }
}
