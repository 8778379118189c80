/**
 * Parses an AMPL .nl file, text or little-endian binary (Gay, "Writing .nl Files", 2005). The first objective is used,
 * and negated if it is to be maximized. Integer variables are relaxed. Imported functions, complementarity and logical
 * constraints are refused.
 */
import { Graph } from './graph.js';

export interface Limits {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export interface Parsed {
  readonly graph: Graph;
  readonly start: Float64Array;
  readonly bounds: Limits;
  readonly rowLimits: Limits;
  /** The nodes of the objective and of the rows. */
  readonly objective: number;
  readonly rows: number[];
  /** The rows from this one on are linear. */
  readonly nonlinearRows: number;
}

/** The weights of a sum, or a name and a count of operands. Without either count, the file gives it. */
interface Operator {
  readonly weights?: number[];
  readonly name?: string;
  readonly count?: number;
}

const named = (count: number, names: Record<number, string>): Record<number, Operator> =>
  Object.fromEntries(Object.entries(names).map(([code, name]) => [code, { name, count }]));

// prettier-ignore
const OPERATORS: Record<number, Operator> = {
  0: { weights: [1, 1] }, 1: { weights: [1, -1] }, 16: { weights: [-1] }, 54: {}, 11: { name: 'min' }, 12: { name: 'max' },
  ...named(1, { 15: 'abs', 37: 'tanh', 38: 'tan', 39: 'sqrt', 40: 'sinh', 41: 'sin', 42: 'log10', 43: 'log', 44: 'exp',
    45: 'cosh', 46: 'cos', 49: 'atan', 51: 'asin', 53: 'acos' }),
  ...named(2, { 2: '*', 3: '/', 5: '^', 20: 'or', 21: 'and', 22: '<', 23: '<=', 24: '==', 28: '>=', 29: '>', 30: '!=' }),
  ...named(3, { 35: 'if' }),
};

const HEADER_LINES = 10;

interface Tokens {
  /** The empty string at the end of the file. */
  readonly letter: () => string;
  readonly word: () => string;
  readonly short: () => number;
  readonly integer: () => number;
  readonly real: () => number;
}

function textTokens(bytes: Buffer): Tokens {
  const text = bytes.toString('latin1').replace(/#.*/g, '');
  let at = 0;
  const skipSpace = (): number => {
    while (text.charCodeAt(at) <= 32) at++;
    return at;
  };
  const word = (): string => {
    const from = skipSpace();
    while (text.charCodeAt(at) > 32) at++;
    return text.slice(from, at);
  };
  const number = (): number => Number(word());
  return { letter: () => text.slice(skipSpace(), ++at), word, short: number, integer: number, real: number };
}

function binaryTokens(bytes: Buffer): Tokens {
  let at = 0;
  const advance = (size: number): number => (at += size) - size;
  const integer = (): number => bytes.readInt32LE(advance(4));
  return {
    letter: () => bytes.toString('latin1', advance(1), at),
    word: () => bytes.toString('latin1', advance(integer()), at),
    short: () => bytes.readInt16LE(advance(2)),
    integer,
    real: () => bytes.readDoubleLE(advance(8)),
  };
}

/** A nonlinear part, and linear terms as pairs of a variable and its coefficient. */
interface Body {
  node: number;
  linear: number[][];
}

export function parseNl(bytes: Buffer): Parsed {
  let end = 0;
  for (let line = 0; line < HEADER_LINES; line++) end = bytes.indexOf(10, end) + 1;
  const header = bytes.toString('latin1', 0, end).split('\n');
  if (!/^[gb]/.test(header[0]) || header.length <= HEADER_LINES) throw new Error('This is not an .nl file.');
  const [n, m] = header[1].trim().split(/\s+/).map(Number);
  const { letter, word, short, integer, real } = (header[0][0] === 'g' ? textTokens : binaryTokens)(
    bytes.subarray(end),
  );

  const graph = new Graph(n);
  const defined: number[] = [];
  const variable = (j: number): number => (j < n ? j : defined[j - n]);
  const pairs = (count: number, value = real): number[][] => Array.from({ length: count }, () => [integer(), value()]);
  const combine = ({ node, linear }: Body): number => {
    const terms = linear.filter(([, weight]) => weight !== 0);
    return graph.sum([node, ...terms.map(([j]) => variable(j))], [1, ...terms.map(([, weight]) => weight)]);
  };
  const constants: Record<string, () => number> = { n: real, s: short, l: integer };

  function expression(): number {
    const key = letter();
    if (key === 'v') return variable(integer());
    if (key in constants) return graph.constant(constants[key]());
    if (key !== 'o') throw new Error(`An expression that begins with "${key}" is not supported.`);
    const code = integer();
    if (!(code in OPERATORS)) throw new Error(`Operator ${code} is not supported.`);
    const { name, weights, count = weights?.length ?? integer() } = OPERATORS[code];
    const operands = Array.from({ length: count }, expression);
    return name ? graph.apply(name, operands) : graph.sum(operands, weights);
  }

  function readLimits({ lower, upper }: Limits): void {
    for (let i = 0; i < lower.length; i++) {
      const type = letter();
      if (type === '5') throw new Error('Complementarity is not supported.');
      if ('024'.includes(type)) lower[i] = real();
      if ('01'.includes(type)) upper[i] = real();
      if (type === '4') upper[i] = lower[i];
    }
  }

  const open = (size: number): Limits => ({
    lower: new Float64Array(size).fill(-Infinity),
    upper: new Float64Array(size).fill(Infinity),
  });
  const [bounds, rowLimits, start] = [open(n), open(m), new Float64Array(n)];
  const zero = graph.constant(0);
  const rows = Array.from({ length: m }, (): Body => ({ node: zero, linear: [] }));
  const objectives: (Body & { sign: number })[] = [{ sign: 1, node: zero, linear: [] }];
  const segments: Record<string, () => unknown> = {
    C: () => (rows[integer()].node = expression()),
    O: () => (objectives[integer()] = { sign: integer() === 1 ? -1 : 1, node: expression(), linear: [] }),
    J: () => (rows[integer()].linear = pairs(integer())),
    G: () => (objectives[integer()].linear = pairs(integer())),
    V() {
      const [index, count] = [integer(), integer(), integer()];
      defined[index - n] = combine({ linear: pairs(count), node: expression() });
    },
    S() {
      const [kind, count] = [integer(), integer(), word()];
      pairs(count, kind & 4 ? real : integer);
    },
    b: () => readLimits(bounds),
    r: () => readLimits(rowLimits),
    x: () => pairs(integer()).forEach(([j, value]) => (start[j] = value)),
    d: () => pairs(integer()),
    k: () => Array.from({ length: integer() }, integer),
  };
  for (let key = letter(); key; key = letter()) {
    if (!(key in segments)) throw new Error(`Segment "${key}" is not supported.`);
    segments[key]();
  }

  return {
    graph,
    start,
    bounds,
    rowLimits,
    objective: graph.sum([combine(objectives[0])], [objectives[0].sign]),
    rows: rows.map(combine),
    nonlinearRows: rows.findLastIndex((row) => !graph.isConstant(row.node)) + 1,
  };
}
