/**
 * Reverse-mode differentiation of a graph, into the same graph. The adjoint of a node is the derivative of the result
 * by that node.
 *
 * The chain rule meets 0·∞ in two ways, and the derivative is 0 in both. An adjoint is 0 where the result has levelled
 * off, as in a logistic whose exp overflows: so every product is a `scale` by the adjoint. And an adjoint is infinite
 * below a root at 0, as in sqrt(a·x) at x = 0, where the operand does not move: such an adjoint is marked as steep, and
 * its products are guarded on both sides.
 */
import type { Operation } from '../../bindings/formula/operations.js';
import type { Graph } from './graph.js';
import { TWO_OVER_ROOT_PI } from './scalar.js';

/** The operations whose slope can be infinite where their value is finite. */
const STEEP: readonly string[] = ['sqrt', 'pow', 'asin', 'acos', 'acosh'];

/** The nodes of the derivatives of `node` by the named variables. */
export function gradientOf(graph: Graph, node: number, names: readonly string[]): number[] {
  const { nodes } = graph;
  const variables = names.map((name) => graph.variable(name));
  const varying = new Set(variables);
  const path = graph
    .neededFor([node])
    .filter((i) => (varying.has(nodes[i].a) || varying.has(nodes[i].b)) && varying.add(i));
  const adjoints = new Map([[node, graph.constant(1)]]);
  const steep = new Set<number>();

  for (const i of path.reverse()) {
    const adjoint = adjoints.get(i);
    if (adjoint === undefined) continue;
    const { op, a, b } = nodes[i];
    [a, b].forEach((operand, side) => {
      const slope = varying.has(operand) ? slopeOf(graph, i, side === 0) : undefined;
      if (slope === undefined) return;
      const term = steep.has(i) ? guardedProduct(graph, adjoint, slope) : graph.apply('scale', adjoint, slope);
      const sum = adjoints.get(operand);
      adjoints.set(operand, sum === undefined ? term : graph.apply('add', sum, term));
      if (steep.has(i) || STEEP.includes(op)) steep.add(operand);
    });
  }
  return variables.map((variable) => adjoints.get(variable) ?? graph.constant(0));
}

/** a·b, but 0 where either is 0. */
function guardedProduct(graph: Graph, a: number, b: number): number {
  if (graph.valueAt(b) !== undefined) return graph.apply('scale', b, a);
  return graph.apply('scale', graph.apply('sign', a), graph.apply('scale', b, graph.apply('abs', a)));
}

/** The derivative of a node by its first or its second operand. None for a step function. */
function slopeOf(graph: Graph, node: number, byFirst: boolean): number | undefined {
  const { op, a, b } = graph.nodes[node];
  const number = (value: number): number => graph.constant(value);
  const call = (operation: Operation, u: number, v?: number): number => graph.apply(operation, u, v);
  const one = number(1);
  const plus = (u: number, v: number): number => call('add', u, v);
  const minus = (u: number, v: number): number => call('subtract', u, v);
  const times = (u: number, v: number): number => call('multiply', u, v);
  const square = (u: number): number => times(u, u);
  const over = (value: number, u: number): number => call('divide', number(value), u);
  // Near |a| = 1 this keeps the digits that 1 − a² loses.
  const oneMinusSquare = (): number => times(minus(one, a), plus(one, a));

  switch (op) {
    case 'add':
      return one;
    case 'subtract':
      return number(byFirst ? 1 : -1);
    case 'negate':
      return number(-1);
    case 'multiply':
    case 'scale':
      return byFirst ? b : a;
    case 'divide':
      return byFirst ? over(1, b) : times(node, over(-1, b));
    case 'pow':
      return byFirst ? call('scale', b, call('pow', a, minus(b, one))) : call('scale', node, call('log', a));
    case 'atan2':
      return call('scale', over(byFirst ? 1 : -1, plus(square(a), square(b))), byFirst ? b : a);
    case 'min':
    case 'max': {
      const isFirst = op === 'max' ? call('atLeast', a, b) : call('atLeast', b, a);
      return byFirst ? isFirst : minus(one, isFirst);
    }
    case 'abs':
      return call('sign', a);
    case 'sqrt':
      return over(0.5, node);
    case 'exp':
      return node;
    case 'expm1':
      return call('exp', a);
    case 'log':
      return over(1, a);
    case 'log1p':
      return over(1, plus(one, a));
    case 'log10':
      return over(Math.LOG10E, a);
    case 'log2':
      return over(Math.LOG2E, a);
    case 'sin':
      return call('cos', a);
    case 'cos':
      return call('negate', call('sin', a));
    case 'tan':
      return plus(one, square(node));
    case 'asin':
    case 'acos':
      return over(op === 'asin' ? 1 : -1, call('sqrt', oneMinusSquare()));
    case 'atan':
      return over(1, plus(one, square(a)));
    case 'sinh':
      return call('cosh', a);
    case 'cosh':
      return call('sinh', a);
    case 'tanh':
      return square(over(1, call('cosh', a)));
    case 'asinh':
      return over(1, call('cosh', node));
    case 'acosh':
      return over(1, call('sinh', node));
    case 'atanh':
      return over(1, oneMinusSquare());
    case 'erf':
    case 'erfc':
      return times(number(op === 'erf' ? TWO_OVER_ROOT_PI : -TWO_OVER_ROOT_PI), call('exp', call('negate', square(a))));
    default:
      return undefined;
  }
}
