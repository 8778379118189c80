/** Evaluates nodes of a graph at one point, where SIMD would gain nothing. */
import type { Operation } from '../../bindings/formula/operations.js';
import type { Graph } from './graph.js';
import { applyScalar } from './scalar.js';

interface Step {
  readonly op: Operation;
  /** Registers: the operands and the result. */
  readonly a: number;
  readonly b: number;
  readonly to: number;
}

export class Program {
  /** The variables come first. A run calls nothing back, so all solves can share them. */
  private readonly registers: Float64Array;
  private readonly steps: Step[] = [];
  private readonly outputs: readonly number[];

  /** @param apply - Stands in for `applyScalar`. */
  constructor(
    graph: Graph,
    outputs: readonly number[],
    names: readonly string[],
    private readonly apply = applyScalar,
  ) {
    const places = new Map(names.map((name, j) => [graph.variable(name), j]));
    const initial = names.map(() => NaN);
    const place = (node: number): number => places.get(node) ?? 0;
    for (const node of graph.neededFor(outputs)) {
      const { op, a, b, value } = graph.nodes[node];
      if (op === 'variable') continue;
      const to = initial.push(value) - 1;
      places.set(node, to);
      if (op !== 'constant') this.steps.push({ op, a: place(a), b: place(b), to });
    }
    this.registers = new Float64Array(initial);
    this.outputs = outputs.map(place);
  }

  run(x: ArrayLike<number>): number[] {
    const { registers, apply } = this;
    registers.set(x);
    for (const { op, a, b, to } of this.steps) registers[to] = apply(op, registers[a], registers[b]);
    return this.outputs.map((place) => registers[place]);
  }
}
