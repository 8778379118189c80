/**
 * Exact sparse Jacobians and Hessians of a tape, from a sparse gradient of every node. With ū the adjoint of a node u,
 * the Hessian is Σ ū · ∂²u/∂a∂b · ∇a ∇bᵀ over the curved nodes u and their operands a and b.
 */
import { FIXED_POWER, FUNCTION, OVER, POWER, SQUARE, TIMES, UNARY_RULES } from './graph.js';
import type { Tape } from './tape.js';

/** Compressed sparse rows. */
export interface Sparse {
  readonly rows: number;
  readonly columns: number;
  readonly rowPointers: Int32Array;
  readonly columnIndices: Int32Array;
  readonly values: Float64Array;
}

type Pattern = Omit<Sparse, 'values'>;

/** The entries of a sparse matrix, row by row. */
export function expand({ rows, columns, rowPointers, columnIndices, values }: Sparse): Float64Array {
  const dense = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) dense[i * columns + columnIndices[k]] = values[k];
  }
  return dense;
}

function compress(rows: number[][], columns: number): Pattern {
  const rowPointers = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (rowPointers[i + 1] = rowPointers[i] + row.length));
  return { rows: rows.length, columns, rowPointers, columnIndices: Int32Array.from(rows.flat()) };
}

/** The gradient of node u has the entries from from[u] up to to[u]. */
class NodeGradients {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly columns: Int32Array;
  readonly entries: Float64Array;
  /** Where each entry of an operand's gradient goes in that of its user. */
  private readonly targets: Int32Array;

  constructor(private readonly tape: Tape) {
    const { n, order, kinds, starts, operands } = tape;
    const from = (this.from = new Int32Array(kinds.length));
    const to = (this.to = new Int32Array(kinds.length));
    const place = new Int32Array(n).fill(-1);
    const columns: number[] = [];
    const targets: number[] = [];
    for (let j = 0; j < n; j++) [from[j], to[j]] = [j, columns.push(j)];
    for (const u of order) {
      from[u] = columns.length;
      for (let e = starts[u]; e < starts[u + 1]; e++) {
        for (let p = from[operands[e]]; p < to[operands[e]]; p++) {
          const j = columns[p];
          if (place[j] < from[u]) place[j] = columns.push(j) - 1;
          targets.push(place[j]);
        }
      }
      to[u] = columns.length;
    }
    this.columns = Int32Array.from(columns);
    this.targets = Int32Array.from(targets);
    this.entries = new Float64Array(columns.length).fill(1, 0, n);
  }

  placesOf(u: number): number[] {
    return Array.from({ length: this.to[u] - this.from[u] }, (_, k) => this.from[u] + k);
  }

  update(x: Float64Array): void {
    const { tape, from, to, entries, targets } = this;
    const { n, order, starts, operands, slopes } = tape;
    tape.linearize(x);
    entries.fill(0, n);
    for (let k = 0, t = 0; k < order.length; k++) {
      for (let e = starts[order[k]]; e < starts[order[k] + 1]; e++) {
        const a = operands[e];
        const slope = slopes[e];
        if (slope === 0) t += to[a] - from[a];
        else for (let p = from[a]; p < to[a]; p++) entries[targets[t++]] += slope * entries[p];
      }
    }
  }
}

export function jacobianOf(tape: Tape): (x: Float64Array) => Sparse {
  const gradients = new NodeGradients(tape);
  const { columns, entries } = gradients;
  const rows = tape.outputs.map((u) => gradients.placesOf(u).sort((p, q) => columns[p] - columns[q]));
  const { columnIndices: places, ...shape } = compress(rows, tape.n);
  const columnIndices = places.map((p) => columns[p]);
  return (x) => {
    gradients.update(x);
    const values = new Float64Array(places.length);
    for (let k = 0; k < places.length; k++) values[k] = entries[places[k]];
    return { ...shape, columnIndices, values };
  };
}

/** Returns the function that gives the whole symmetric Hessian of Σ weights[i]·outputs[i]. */
export function hessianOf(tape: Tape): (x: Float64Array, weights: number[]) => Sparse {
  const gradients = new NodeGradients(tape);
  const { from, to, columns, entries } = gradients;
  const curved = tape.order.filter((u) => tape.kinds[u] >= SQUARE);
  const terms = termsByRow(tape, gradients, curved);
  const columnsOf = (triples: number[]): number[] => {
    const nodes = new Set(triples.filter((_, t) => t % 3 === 2));
    return [...new Set([...nodes].flatMap((b) => [...columns.subarray(from[b], to[b])]))].sort((j, k) => j - k);
  };
  const pattern = compress(terms.map(columnsOf), tape.n);
  const { rowPointers, columnIndices } = pattern;
  const row = new Float64Array(tape.n);
  return (x, weights) => {
    gradients.update(x);
    tape.sweepBack(weights);
    const second = secondDerivatives(tape, curved);
    const values = new Float64Array(columnIndices.length);
    terms.forEach((triples, i) => {
      for (let t = 0; t < triples.length; t += 3) {
        if (second[triples[t]] === 0) continue;
        const factor = second[triples[t]] * entries[triples[t + 1]];
        const b = triples[t + 2];
        for (let p = from[b]; p < to[b]; p++) row[columns[p]] += factor * entries[p];
      }
      for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
        values[k] = row[columnIndices[k]];
        row[columnIndices[k]] = 0;
      }
    });
    return { ...pattern, values };
  };
}

/** For each row, the terms ∇a ∇bᵀ that reach it, as triples: the second derivative's index, the place in ∇a, and b. */
function termsByRow(
  { n, kinds, starts, operands }: Tape,
  { from, to, columns }: NodeGradients,
  curved: Int32Array,
): number[][] {
  const terms = Array.from({ length: n }, (): number[] => []);
  const add = (index: number, a: number, b: number): void => {
    if (to[b] > from[b]) for (let p = from[a]; p < to[a]; p++) terms[columns[p]].push(index, p, b);
  };
  curved.forEach((u, k) => {
    const [a, b] = operands.subarray(starts[u], starts[u + 1]);
    if (kinds[u] !== TIMES && kinds[u] !== OVER) add(3 * k, a, a);
    if (kinds[u] >= TIMES) add(3 * k + 1, a, b);
    if (kinds[u] >= TIMES) add(3 * k + 1, b, a);
    if (kinds[u] >= OVER) add(3 * k + 2, b, b);
  });
  return terms;
}

/** Three numbers for each curved node u: ū times ∂²u/∂a², ∂²u/∂a∂b and ∂²u/∂b². */
function secondDerivatives({ kinds, data, starts, operands, value, adjoint }: Tape, curved: Int32Array): Float64Array {
  const { log, pow } = Math;
  const second = new Float64Array(3 * curved.length);
  curved.forEach((u, k) => {
    const w = adjoint[u];
    if (w === 0) return;
    const kind = kinds[u];
    const v = value[u];
    const a = value[operands[starts[u]]];
    const b = kind === FIXED_POWER ? data[u] : value[operands[starts[u + 1] - 1]];
    if (kind === SQUARE) second[3 * k] = 2 * w;
    else if (kind === FUNCTION) second[3 * k] = w * UNARY_RULES[data[u]][2](a, v);
    else if (kind === TIMES) second[3 * k + 1] = w;
    else if (kind === OVER) {
      second[3 * k + 1] = -w / (b * b);
      second[3 * k + 2] = (2 * w * v) / (b * b);
    } else {
      second[3 * k] = w * b * (b - 1) * pow(a, b - 2);
      if (kind === POWER && v !== 0) {
        second[3 * k + 1] = w * pow(a, b - 1) * (1 + b * log(a));
        second[3 * k + 2] = w * v * log(a) ** 2;
      }
    }
  });
  return second;
}
