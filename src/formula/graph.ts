/** Expressions as a list of nodes, each after its operands. Equal subexpressions are one node. */
import type { Operation } from '../../bindings/formula/operations.js';
import { applyScalar } from './scalar.js';

export interface Node {
  readonly op: Operation | 'constant' | 'variable';
  /** The operands: earlier nodes, or −1. */
  readonly a: number;
  readonly b: number;
  /** Of a constant. */
  readonly value: number;
  /** Of a variable. */
  readonly name?: string;
}

/** Whole powers up to this become products, whose rounding error grows with the exponent. */
const LARGEST_PRODUCT_POWER = 8;

export class Graph {
  readonly nodes: Node[] = [];
  private readonly known = new Map<string, number>();

  constant(value: number): number {
    return this.share(Object.is(value, -0) ? '-0' : `${value}`, { op: 'constant', a: -1, b: -1, value });
  }

  variable(name: string): number {
    return this.share(`variable ${name}`, { op: 'variable', a: -1, b: -1, value: NaN, name });
  }

  /** The node of an operation, or a simpler one of the same value. */
  apply(op: Operation, a: number, b = -1): number {
    const left = this.valueAt(a);
    const right = b < 0 ? 0 : this.valueAt(b);
    if (left !== undefined && right !== undefined) return this.constant(applyScalar(op, left, right));
    if ((op === 'add' || op === 'multiply') && a > b) return this.apply(op, b, a);
    return this.simplify(op, a, b) ?? this.share(`${op} ${a} ${b}`, { op, a, b, value: NaN });
  }

  /** The value of a node that is a constant. */
  valueAt(node: number): number | undefined {
    const { op, value } = this.nodes[node];
    return op === 'constant' ? value : undefined;
  }

  /** The nodes that the given ones are computed from, themselves included, in their order. */
  neededFor(outputs: readonly number[]): number[] {
    const needed = new Set(outputs);
    // The loop also visits what it adds.
    for (const node of needed) {
      const { a, b } = this.nodes[node];
      if (a >= 0) needed.add(a);
      if (b >= 0) needed.add(b);
    }
    return [...needed].sort((i, j) => i - j);
  }

  private simplify(op: Operation, a: number, b: number): number | undefined {
    if (b < 0) return op === 'negate' && this.nodes[a].op === op ? this.nodes[a].a : undefined;
    const left = this.valueAt(a);
    const right = this.valueAt(b);
    switch (op) {
      case 'multiply':
        return this.timesUnit(a, right) ?? this.timesUnit(b, left);
      case 'divide':
        return this.timesUnit(a, right);
      case 'scale':
        if (left === 0) return this.constant(0);
        return left !== undefined || Number.isFinite(right) ? this.apply('multiply', a, b) : undefined;
      case 'pow':
        return left === Math.E ? this.apply('exp', b) : this.power(a, right ?? NaN);
      default:
        return undefined;
    }
  }

  private timesUnit(node: number, factor: number | undefined): number | undefined {
    if (factor === 1) return node;
    return factor === -1 ? this.apply('negate', node) : undefined;
  }

  private power(base: number, exponent: number): number | undefined {
    if (!Number.isInteger(exponent) || Math.abs(exponent) > LARGEST_PRODUCT_POWER) return undefined;
    if (exponent < 0) return this.power(this.apply('divide', this.constant(1), base), -exponent);
    let product = this.constant(1);
    for (let bit = LARGEST_PRODUCT_POWER; bit > 0; bit >>= 1) {
      product = this.apply('multiply', product, product);
      if (exponent & bit) product = this.apply('multiply', product, base);
    }
    return product;
  }

  private share(key: string, node: Node): number {
    let index = this.known.get(key);
    if (index === undefined) this.known.set(key, (index = this.nodes.push(node) - 1));
    return index;
  }
}
