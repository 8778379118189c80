/** Formulas as users hold them, and as the model of a fit. */
import { describe } from '../api/input/describe.js';
import type { Formula } from '../api/types/common.js';
import { Graph } from './graph.js';
import { build, checkNames, checkUsed, freeNames, looksLike, namesIn, unusedNames } from './names.js';
import { parse, type Syntax } from './parser.js';
import { pointAt, type Token } from './tokens.js';

/** @internal */
export class ParsedFormula implements Formula {
  readonly variables: readonly string[];
  readonly #syntax: Syntax;

  constructor(readonly text: string) {
    const { left = [], right } = (this.#syntax = parse(text));
    this.variables = Object.freeze(freeNames(namesIn([...left, ...right]), []));
    Object.freeze(this);
  }

  get syntax(): Syntax {
    return this.#syntax;
  }
}

/** The most texts, and the most characters in all, that stay parsed. */
const MOST_TEXTS = 256;
const MOST_CHARACTERS = 200_000;

/** Two names that are no parameters make an error already, so only this many are compared with the parameters. */
const MOST_SUSPECTS = 4;

/** The most recently used is last. */
const recent = /* @__PURE__ */ new Map<string, ParsedFormula>();
let recentCharacters = 0;

/**
 * Parses a formula once, for reuse. An error in the text is thrown here.
 *
 * @example
 * formula('a * exp(-k * x)').variables; // ['a', 'k', 'x']
 */
export function formula(text: string): Formula {
  if (typeof text !== 'string') throw new TypeError(`A formula must be a string, but is ${describe(text)}`);
  return readFormula(text);
}

/**
 * A copy of a formula, from a worker or from JSON, counts too.
 * @internal
 */
export function isFormula(input: unknown): input is string | Formula {
  if (typeof input !== 'object' || input === null) return typeof input === 'string';
  return 'text' in input && typeof input.text === 'string' && 'variables' in input;
}

/** @internal */
export function readFormula(input: string | Formula): ParsedFormula {
  if (input instanceof ParsedFormula) return input;
  const text = typeof input === 'string' ? input : input.text;
  const parsed = recent.get(text) ?? new ParsedFormula(text);
  if (!recent.delete(text)) recentCharacters += text.length;
  recent.set(text, parsed);
  for (const oldest of recent.keys()) {
    if (recent.size <= MOST_TEXTS && recentCharacters <= MOST_CHARACTERS) break;
    recent.delete(oldest);
    recentCharacters -= oldest.length;
  }
  return parsed;
}

/** @internal */
export interface Model {
  readonly graph: Graph;
  readonly value: number;
  /** The names of the predictors in the graph. */
  readonly predictors: readonly string[];
}

/**
 * The graph of a model, without its leading `y =` or `f(x) =`. `predictorNames` is absent for a single predictor that
 * the data do not name.
 * @internal
 */
export function readModel(
  input: string | Formula,
  parameterNames: readonly string[],
  predictorNames?: readonly string[],
): Model {
  const parsed = readFormula(input);
  const { text, syntax } = parsed;
  const { left, right, equals } = syntax;
  if (left && equals && (left.length > 1 || typeof left[0] !== 'object')) {
    throw new TypeError(pointAt(text, equals.at, 'Expected only a name, such as y, before the "="'));
  }
  const predictors = predictorNames?.length ? predictorNames : singlePredictor(parsed, parameterNames);
  const clash = predictors.find((name) => parameterNames.includes(name));
  if (clash !== undefined) throw new TypeError(`"${clash}" names both a parameter in start and a predictor`);
  const used = namesIn(right);
  const known = new Set([...parameterNames, ...predictors]);
  checkNames(text, used, known);
  checkUsed(used, parameterNames);
  const graph = new Graph();
  return { graph, value: build(graph, right, known), predictors };
}

/** `x`, or else the one name that is no parameter, unless it is a misspelt one or a product such as `ax`. */
function singlePredictor({ text: formulaText, syntax }: ParsedFormula, parameterNames: readonly string[]): string[] {
  const { left = [], right, head = [] } = syntax;
  const declared = head.slice(1).filter(({ text }) => !parameterNames.includes(text));
  if (declared.length === 1) return [declared[0].text];
  const used = namesIn(right);
  const others = freeNames(used, [...parameterNames, ...namesIn(left).map(({ text }) => text)]);
  const unused = unusedNames(used, parameterNames);
  if (others.includes('x')) return ['x'];
  const isSlip = (other: string): boolean =>
    unused.some((name) => looksLike(other, name)) || parameterNames.some((name) => other === `${name}x`);
  const candidates = others.slice(0, MOST_SUSPECTS).filter((other) => !isSlip(other));
  if (candidates.length > 1) {
    const [first, second] = candidates;
    const advice = 'Add the parameters to start, or give the predictors as a record.';
    const { at } = used.find(({ text }) => text === second) as Token;
    throw new TypeError(
      pointAt(formulaText, at, `Only one of "${first}" and "${second}" can be the predictor`, advice),
    );
  }
  if (candidates.length === 1) return candidates;
  return parameterNames.includes('x') ? [] : ['x'];
}
