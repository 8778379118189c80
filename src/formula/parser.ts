/**
 * Parses a formula by recursive descent, into postfix order. Names stay unresolved: only a start says what they mean.
 *
 *     formula = [name "(" names ")" "="] sum | sum "=" sum
 *     sum     = product {("+" | "-") product}
 *     product = signed {("*" | "/") signed}
 *     signed  = ("+" | "-") signed | atom ["^" signed]
 *     atom    = number | name | name "(" sum {"," sum} ")" | "(" sum ")"
 */
import { type Operation, OPERATIONS } from '../../bindings/formula/operations.js';
import { nearestName } from '../api/input/nearest.js';
import { pointAt, type Token, tokenize } from './tokens.js';

/** A number, a name, or an operation on the one or two values before it. */
export type Item = number | Token | Operation;

export interface Syntax {
  /** The whole formula, or what follows its `=`. */
  readonly right: readonly Item[];
  /** What precedes the `=`, unless that is a head. */
  readonly left?: readonly Item[];
  /** The names of a leading `f(x, t) =`, that of the function first. */
  readonly head?: readonly Token[];
  readonly equals?: Token;
}

const LONGEST_TEXT = 100_000;
/** Parentheses, calls, signs and powers within each other. This keeps the recursion far from any engine's stack limit. */
const DEEPEST_NESTING = 200;

const NOT_FUNCTIONS: readonly string[] = ['add', 'subtract', 'multiply', 'divide', 'scale', 'atLeast', 'negate'];
const ATOM = 'a number, a name or "("';

export function isBinary(op: Operation): boolean {
  return OPERATIONS.indexOf(op) <= OPERATIONS.indexOf('atLeast');
}

export function constantNamed(name: string): number | undefined {
  if (/^(π|pi|PI|\w+\.(pi|PI))$/.test(name)) return Math.PI;
  return /^(e|\w+\.[eE])$/.test(name) ? Math.E : undefined;
}

export function functionNamed(name: string): Operation | undefined {
  const plain = name
    .replace(/^\w+\./, '')
    .replace(/^arc/, 'a')
    .replace(/^ln$/, 'log');
  return functions().find((op) => op === plain);
}

function functions(): Operation[] {
  return OPERATIONS.filter((op) => !NOT_FUNCTIONS.includes(op));
}

export function parse(text: string): Syntax {
  if (text.length > LONGEST_TEXT) {
    throw new RangeError(`A formula may have ${LONGEST_TEXT} characters, but this one has ${text.length}`);
  }
  return new Parser(text).formula();
}

class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;
  private readonly items: Item[] = [];

  constructor(private readonly text: string) {
    this.tokens = tokenize(text);
  }

  formula(): Syntax {
    const head = this.head();
    if (!head) this.sum();
    const equals = this.accept('=');
    const left = equals && !head ? this.items.splice(0) : undefined;
    if (equals) this.sum();
    if (this.next.kind !== 'end') throw this.afterOperand('an operator');
    return { right: this.items, left, head, equals };
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private accept(symbol: string): Token | undefined {
    return this.next.text === symbol ? this.tokens[this.position++] : undefined;
  }

  private head(): Token[] | undefined {
    const end = this.tokens.findIndex(({ text }) => text === '=');
    const tokens = this.tokens.slice(0, Math.max(end, 0));
    const shape = tokens.map(({ kind, text }) => (kind === 'name' ? 'n' : text)).join('');
    if (!/^n\(n([,;]n)*\)$/.test(shape) || functionNamed(tokens[0].text)) return undefined;
    this.position = end;
    return tokens.filter(({ kind }) => kind === 'name');
  }

  private sum(): void {
    this.product();
    for (let sign; (sign = this.accept('+') ?? this.accept('-'));) {
      this.product();
      this.items.push(sign.text === '+' ? 'add' : 'subtract');
    }
  }

  private product(): void {
    this.signed();
    for (let sign; (sign = this.accept('*') ?? this.accept('/'));) {
      this.signed();
      this.items.push(sign.text === '*' ? 'multiply' : 'divide');
    }
  }

  private signed(): void {
    if (this.depth++ > DEEPEST_NESTING) {
      throw new RangeError(pointAt(this.text, this.next.at, `Nesting goes beyond ${DEEPEST_NESTING} levels`));
    }
    const sign = this.accept('+') ?? this.accept('-');
    if (sign) {
      this.signed();
      if (sign.text === '-') this.items.push('negate');
    } else {
      this.atom();
      if (this.accept('^')) {
        this.signed();
        this.items.push('pow');
      }
    }
    this.depth--;
  }

  private atom(): void {
    const token = this.next;
    if (this.accept('(')) {
      this.sum();
      if (!this.accept(')')) throw this.afterOperand('an operator or ")"');
    } else if (token.kind === 'number') {
      if (!Number.isFinite(Number(token.text))) throw this.error(token, 'The number is too large');
      this.position++;
      this.items.push(Number(token.text));
    } else if (token.kind === 'name') {
      this.position++;
      if (this.accept('(')) this.call(token);
      else this.items.push(token);
    } else throw this.unexpected(ATOM);
  }

  private call(name: Token): void {
    const op = functionNamed(name.text);
    if (!op) throw unknownFunction(this.text, name);
    let count = 0;
    do {
      this.sum();
      if (++count > 1 || !isBinary(op)) this.items.push(op);
    } while (this.accept(','));
    if (!this.accept(')')) throw this.afterOperand('an operator or ")"');
    const takesMore = op === 'min' || op === 'max';
    const wanted = isBinary(op) ? 2 : 1;
    if (takesMore ? count < wanted : count !== wanted) {
      const words = takesMore ? '2 or more arguments' : wanted === 2 ? '2 arguments' : '1 argument';
      throw this.error(name, `Expected ${words} for ${name.text}, but found ${count}`);
    }
  }

  /** The error for a token that cannot follow an operand. */
  private afterOperand(expected: string): TypeError {
    const { kind, text } = this.next;
    if (kind !== 'name' && kind !== 'number' && text !== '(') return this.unexpected(expected);
    const last = this.tokens[this.position - 1].text;
    const advice = functionNamed(last) ? `Write ${last}(${text}).` : `For a product, write ${last}*${text}.`;
    return this.unexpected(expected, advice);
  }

  private unexpected(expected: string, advice = adviceOn(this.next.text)): TypeError {
    const found = this.next.kind === 'end' ? 'the end' : JSON.stringify(this.next.text);
    return this.error(this.next, `Expected ${expected}, but found ${found}`, advice);
  }

  private error(token: Token, problem: string, advice?: string): TypeError {
    return new TypeError(pointAt(this.text, token.at, problem, advice));
  }
}

export function unknownFunction(text: string, { text: name, at }: Token): TypeError {
  const nearest = nearestName(name.replace(/^\w+\./, '').slice(0, 20), functions());
  const advice = `The nearest known one is "${nearest}". For a product, write ${name}*(…).`;
  return new TypeError(pointAt(text, at, `Unknown function "${name}"`, advice));
}

/** For the symbols of other notations. */
function adviceOn(symbol: string): string {
  if (/[<>≤≥]/.test(symbol)) return 'Give limits as lower and upper.';
  if (/[[{]/.test(symbol)) return 'Group with ( ), and give each variable a name, such as x1.';
  if (symbol === ',') return 'Decimals take a point.';
  if (symbol === '|') return 'Write abs(…).';
  return symbol === '√' ? 'Write sqrt(…).' : '';
}
