/** Gives the names of a formula their meaning: a variable where the start or the data have it, else a constant. */
import { editDistance, nearestName } from '../api/input/nearest.js';
import type { Graph } from './graph.js';
import { constantNamed, functionNamed, isBinary, type Item } from './parser.js';
import { pointAt, type Token } from './tokens.js';

/** Names are compared by no more characters than this, since the work grows with the square. */
const LONGEST_COMPARED = 40;

export function namesIn(items: readonly Item[]): Token[] {
  return items.filter((item) => typeof item === 'object');
}

/** The names that are neither known nor constants, each once. */
export function freeNames(used: readonly Token[], known: readonly string[]): string[] {
  const names = new Set(used.map(({ text }) => text));
  for (const name of known) names.delete(name);
  return [...names].filter((name) => constantNamed(name) === undefined);
}

export function unusedNames(used: readonly Token[], names: readonly string[]): string[] {
  const present = new Set(used.map(({ text }) => text));
  return names.filter((name) => !present.has(name));
}

/** Whether one name could be a slip for the other. Any two single letters are one edit apart, so that says nothing. */
export function looksLike(typed: string, name: string): boolean {
  const [a, b] = [typed, name].map((word) => word.slice(0, LONGEST_COMPARED).normalize('NFKC').toLowerCase());
  return editDistance(a, b) <= Math.min(2, Math.max(a.length, b.length) / 2);
}

/** Throws at the first name that means nothing. */
export function checkNames(text: string, used: readonly Token[], known: ReadonlySet<string>): void {
  const unknown = used.find((token) => !known.has(token.text) && constantNamed(token.text) === undefined);
  if (!unknown) return;
  const name = unknown.text;
  // A slip usually leaves the intended name unused.
  const unused = unusedNames(used, [...known]);
  const meant = [...unused, ...known].find((candidate) => looksLike(name, candidate));
  const nearest = meant ?? nearestName(name.slice(0, LONGEST_COMPARED), unused.length > 0 ? unused : [...known]);
  let advice = `Add it to start, or write its value. The nearest known one is "${nearest}".`;
  if (functionNamed(name)) advice = `To call the function, write ${name}(…).`;
  else if (name.length === 2 && known.has(name[0]) && known.has(name[1]))
    advice = `For a product, write ${name[0]}*${name[1]}.`;
  throw new TypeError(pointAt(text, unknown.at, `Unknown name "${name}"`, advice));
}

/** Throws if a name of the start is never used, since nothing could determine it. */
export function checkUsed(used: readonly Token[], names: readonly string[]): void {
  const unused = unusedNames(used, names).at(0);
  if (unused === undefined) return;
  throw new TypeError(`start.${unused} is not used by the formula. Use it there, or remove it from start.`);
}

/** Adds checked items to a graph, and gives the node of their value. */
export function build(graph: Graph, items: readonly Item[], known: ReadonlySet<string>): number {
  const stack: number[] = [];
  for (const item of items) {
    if (typeof item === 'number') stack.push(graph.constant(item));
    else if (typeof item === 'string') {
      const [a, b] = stack.splice(isBinary(item) ? -2 : -1);
      stack.push(graph.apply(item, a, b));
    } else
      stack.push(known.has(item.text) ? graph.variable(item.text) : graph.constant(constantNamed(item.text) ?? NaN));
  }
  return stack[0];
}
