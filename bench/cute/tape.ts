// Evaluates some nodes of a graph, and differentiates them in reverse mode.
import {
  FIXED_POWER,
  FUNCTION,
  type Graph,
  IF,
  LEAF,
  MIN,
  OVER,
  POWER,
  SQUARE,
  SUM,
  TEST,
  TEST_RULES,
  TIMES,
  UNARY_RULES,
} from './graph.js';

const { log, pow } = Math;

export class Tape {
  readonly n: number;
  readonly kinds: Uint8Array;
  readonly data: Float64Array;
  readonly starts: Int32Array;
  readonly operands: Int32Array;
  /** The nodes on which the outputs depend, leaves aside, with operands before their users. */
  readonly order: Int32Array;
  readonly value: Float64Array;
  /** For each operand, the derivative of its user with respect to it. */
  readonly slopes: Float64Array;
  readonly adjoint: Float64Array;
  private readonly nonlinear: Int32Array;
  private hasValues = false;

  constructor(
    graph: Graph,
    readonly outputs: number[],
  ) {
    this.n = graph.n;
    const kinds = (this.kinds = Uint8Array.from(graph.kinds));
    const starts = (this.starts = Int32Array.from(graph.starts));
    const operands = (this.operands = Int32Array.from(graph.operands));
    this.data = Float64Array.from(graph.data);
    this.value = Float64Array.from(graph.data);
    this.slopes = Float64Array.from(graph.weights);
    this.adjoint = new Float64Array(kinds.length);

    const isUsed = new Uint8Array(kinds.length);
    const order: number[] = [];
    for (const node of outputs) isUsed[node] = 1;
    for (let u = kinds.length - 1; u >= 0; u--) {
      if (!isUsed[u] || kinds[u] === LEAF) continue;
      order.push(u);
      for (let e = starts[u]; e < starts[u + 1]; e++) isUsed[operands[e]] = 1;
    }
    this.order = Int32Array.from(order).reverse();
    this.nonlinear = this.order.filter((u) => kinds[u] > TEST);
  }

  values(x: Float64Array): Float64Array {
    this.evaluate(x);
    return Float64Array.from(this.outputs, (u) => this.value[u]);
  }

  /** The gradient of Σ weights[i]·outputs[i]. */
  gradient(x: Float64Array, weights: number[]): Float64Array {
    this.linearize(x);
    this.sweepBack(weights);
    return this.adjoint.slice(0, this.n);
  }

  /** Sets `value` and `slopes` to those at x. */
  linearize(x: Float64Array): void {
    this.evaluate(x);
    const { kinds, data, starts, operands, slopes, value } = this;
    for (const u of this.nonlinear) {
      const e = starts[u];
      const kind = kinds[u];
      const a = value[operands[e]];
      const b = value[operands[starts[u + 1] - 1]];
      if (kind === SQUARE) slopes[e] = 2 * a;
      else if (kind === FUNCTION) slopes[e] = UNARY_RULES[data[u]][1](a, value[u]);
      else if (kind === FIXED_POWER) slopes[e] = data[u] * pow(a, data[u] - 1);
      else if (kind >= TIMES) {
        slopes[e] = kind === TIMES ? b : kind === OVER ? 1 / b : b * pow(a, b - 1);
        slopes[e + 1] = kind === TIMES ? a : kind === OVER ? -value[u] / b : value[u] && value[u] * log(a);
      } else {
        slopes.fill(0, e, starts[u + 1]);
        slopes[this.chosen(u)] = 1;
      }
    }
  }

  /** Sets the adjoints of Σ weights[i]·outputs[i]. A zero is not passed on, so a branch that is not taken may be NaN. */
  sweepBack(weights: number[]): void {
    const { order, starts, operands, slopes, adjoint } = this;
    adjoint.fill(0);
    this.outputs.forEach((u, i) => (adjoint[u] += weights[i]));
    for (let k = order.length - 1; k >= 0; k--) {
      const u = order[k];
      const w = adjoint[u];
      if (w !== 0) for (let e = starts[u]; e < starts[u + 1]; e++) adjoint[operands[e]] += w * slopes[e];
    }
  }

  private evaluate(x: Float64Array): void {
    const { order, kinds, data, starts, operands, slopes, value } = this;
    if (this.hasValues && x.every((entry, j) => entry === value[j])) return;
    value.set(x);
    for (let k = 0; k < order.length; k++) {
      const u = order[k];
      const first = starts[u];
      const last = starts[u + 1] - 1;
      const kind = kinds[u];
      let v = 0;
      if (kind === SUM) {
        for (let e = first; e <= last; e++) v += slopes[e] * value[operands[e]];
      } else {
        const a = value[operands[first]];
        const b = value[operands[last]];
        if (kind === SQUARE) v = a * a;
        else if (kind === TIMES) v = a * b;
        else if (kind === OVER) v = a / b;
        else if (kind === FUNCTION) v = UNARY_RULES[data[u]][0](a);
        else if (kind === FIXED_POWER) v = pow(a, data[u]);
        else if (kind === POWER) v = pow(a, b);
        else if (kind === TEST) v = TEST_RULES[data[u]](a, b) ? 1 : 0;
        else v = value[operands[this.chosen(u)]];
      }
      value[u] = v;
    }
    this.hasValues = true;
  }

  /** The place of the operand whose value an if, min or max takes. */
  private chosen(u: number): number {
    const { kinds, starts, operands, value } = this;
    let best = starts[u];
    if (kinds[u] === IF) return best + (value[operands[best]] ? 1 : 2);
    const sign = kinds[u] === MIN ? 1 : -1;
    for (let e = best + 1; e < starts[u + 1]; e++) {
      if (sign * value[operands[e]] < sign * value[operands[best]]) best = e;
    }
    return best;
  }
}
