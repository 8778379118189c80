/**
 * An expression graph. Nodes are numbered in the order in which they are made, so operands come before their users.
 * The first n nodes are the variables. Any other is a constant, a weighted sum, or a function of its operands.
 */
const { sin, cos, tan, sinh, cosh, tanh, exp, log, sqrt, LN10 } = Math;

/** The value at a, and the first and second derivatives at a, where the value is v. */
type UnaryRule = [(a: number) => number, (a: number, v: number) => number, (a: number, v: number) => number];

const UNARY: Record<string, UnaryRule> = {
  abs: [Math.abs, (a) => (a < 0 ? -1 : 1), () => 0],
  sqrt: [sqrt, (_, v) => 0.5 / v, (a, v) => -0.25 / (a * v)],
  exp: [exp, (_, v) => v, (_, v) => v],
  log: [log, (a) => 1 / a, (a) => -1 / (a * a)],
  log10: [Math.log10, (a) => 1 / (a * LN10), (a) => -1 / (a * a * LN10)],
  sin: [sin, cos, (_, v) => -v],
  cos: [cos, (a) => -sin(a), (_, v) => -v],
  tan: [tan, (_, v) => 1 + v * v, (_, v) => 2 * v * (1 + v * v)],
  sinh: [sinh, cosh, (_, v) => v],
  cosh: [cosh, sinh, (_, v) => v],
  tanh: [tanh, (a) => cosh(a) ** -2, (a, v) => -2 * v * cosh(a) ** -2],
  asin: [Math.asin, (a) => (1 - a * a) ** -0.5, (a) => a * (1 - a * a) ** -1.5],
  acos: [Math.acos, (a) => -((1 - a * a) ** -0.5), (a) => -a * (1 - a * a) ** -1.5],
  atan: [Math.atan, (a) => 1 / (1 + a * a), (a) => (-2 * a) / (1 + a * a) ** 2],
};
export const UNARY_RULES = Object.values(UNARY);

/** Conditions, which have no derivatives. */
const TESTS: Record<string, (a: number, b: number) => boolean> = {
  or: (a, b) => a !== 0 || b !== 0,
  and: (a, b) => a !== 0 && b !== 0,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '==': (a, b) => a === b,
  '>=': (a, b) => a >= b,
  '>': (a, b) => a > b,
  '!=': (a, b) => a !== b,
};
export const TEST_RULES = Object.values(TESTS);

/** The kinds of node. Those from SQUARE on have second derivatives, and those from TIMES on have two operands. */
export const [LEAF, SUM, TEST, IF, MIN, MAX, SQUARE, FUNCTION, FIXED_POWER, TIMES, OVER, POWER] = Array(12).keys();
const KINDS: Record<string, number> = { if: IF, min: MIN, max: MAX, '*': TIMES, '/': OVER, '^': POWER };

/** Each method that makes a node returns its number. */
export class Graph {
  readonly kinds: number[] = [];
  /** The value of a constant, the exponent of a fixed power, or the index of a rule. */
  readonly data: number[] = [];
  /** The operands of node u, and their weights, are those from starts[u] up to starts[u + 1]. */
  readonly starts = [0];
  readonly operands: number[] = [];
  readonly weights: number[] = [];

  constructor(readonly n: number) {
    for (let j = 0; j < n; j++) this.add(LEAF, 0, []);
  }

  isConstant(node: number): boolean {
    return node >= this.n && this.kinds[node] === LEAF;
  }

  constant(value: number): number {
    return this.add(LEAF, value, []);
  }

  sum(operands: number[], weights = operands.map(() => 1)): number {
    return this.add(SUM, 0, operands, weights);
  }

  apply(name: string, operands: number[]): number {
    const [a, b] = operands;
    if (name === '*' && this.isConstant(a)) return this.sum([b], [this.data[a]]);
    if (name === '*' && this.isConstant(b)) return this.sum([a], [this.data[b]]);
    if (name === '^' && this.isConstant(b)) {
      const exponent = this.data[b];
      if (exponent === 0) return this.constant(1);
      if (exponent === 1) return a;
      return this.add(exponent === 2 ? SQUARE : FIXED_POWER, exponent, [a]);
    }
    if (name in UNARY) return this.add(FUNCTION, UNARY_RULES.indexOf(UNARY[name]), operands);
    if (name in TESTS) return this.add(TEST, TEST_RULES.indexOf(TESTS[name]), operands);
    return this.add(KINDS[name], 0, operands);
  }

  private add(kind: number, datum: number, operands: number[], weights?: number[]): number {
    operands.forEach((operand, k) => {
      this.operands.push(operand);
      this.weights.push(weights ? weights[k] : 0);
    });
    this.starts.push(this.operands.length);
    this.data.push(datum);
    return this.kinds.push(kind) - 1;
  }
}
