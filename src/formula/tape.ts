/** Compiles nodes of a graph to a tape, which evaluates them for every row of some data. */
import { type Operation, OPERATIONS } from '../../bindings/formula/operations.js';
import { INSTRUCTIONS, type Tape } from '../../bindings/formula/tape.js';
import type { Graph } from './graph.js';

/** Every variable of a tape is one of the parameters, which all rows share, or one of the columns. */
export interface Inputs {
  readonly parameters: readonly string[];
  readonly columns: readonly string[];
}

/** The nodes that one tape `writes` to further columns, and another `reads` there instead of computing them. */
interface Kept {
  readonly nodes: readonly number[];
  readonly role: 'writes' | 'reads';
}

/** To compute these again costs no more than to keep them in memory. */
// prettier-ignore
const CHEAP: readonly (Operation | 'constant' | 'variable')[] = [
  'constant', 'variable', 'add', 'subtract', 'multiply', 'divide', 'min', 'max', 'scale', 'atLeast', 'negate', 'abs',
  'sign', 'sqrt',
];

/**
 * Two tapes, of which the second is right only after the first has run at the same parameters: it takes over the costly
 * functions that both need. They are at most as many as its results, which bounds the memory.
 */
export function compileSequence(
  graph: Graph,
  first: readonly number[],
  second: readonly number[],
  inputs: Inputs,
): [Tape, Tape] {
  const varies = findVarying(graph, inputs);
  const later = new Set(graph.neededFor(second));
  const isWorthKeeping = (node: number): boolean =>
    varies[node] && later.has(node) && !CHEAP.includes(graph.nodes[node].op);
  const nodes = graph.neededFor(first).filter(isWorthKeeping).reverse().slice(0, second.length);
  return [
    compileTape(graph, first, inputs, { nodes, role: 'writes' }),
    compileTape(graph, second, inputs, { nodes, role: 'reads' }),
  ];
}

export function compileTape(graph: Graph, wanted: readonly number[], inputs: Inputs, kept?: Kept): Tape {
  const { nodes } = graph;
  const keptNodes = kept?.nodes ?? [];
  const given = kept?.role === 'reads' ? keptNodes : [];
  // An output applies a sign for nothing.
  const results = wanted.map((node) => (nodes[node].op === 'negate' ? nodes[node].a : node));
  const lastReaders = findLastReaders(graph, results, given);
  const varies = findVarying(graph, inputs);
  const prologue: number[] = [];
  const body: number[] = [];
  const constants: number[] = [];
  const places = new Int32Array(nodes.length);
  const spread = new Set<number>();
  /** Registers of the body whose values are dead. Those of the prologue must last for all blocks. */
  const free: number[] = [];
  let registerCount = 0;

  const keptColumn = (node: number): number =>
    keptNodes.includes(node) ? inputs.columns.length + keptNodes.indexOf(node) : -1;
  const readInBody = (node: number): number => {
    if (!varies[node]) spread.add(places[node]);
    return places[node];
  };
  const releaseAfter = (reader: number, node: number): void => {
    if (varies[node] && places[node] >= 0 && lastReaders[node] === reader) free.push(places[node]);
  };

  nodes.forEach(({ op, a, b: second, value, name = '' }, node) => {
    if (lastReaders[node] < 0) return;
    const b = second < 0 ? a : second;
    const column = op === 'variable' ? inputs.columns.indexOf(name) : keptColumn(node);
    if (column >= 0) places[node] = -1 - column;
    if (op === 'constant') {
      prologue.push(INSTRUCTIONS.constant, constants.push(value) - 1, 0, (places[node] = registerCount++));
    } else if (!varies[node]) {
      if (op === 'variable') prologue.push(INSTRUCTIONS.parameter, inputs.parameters.indexOf(name), 0);
      else prologue.push(OPERATIONS.indexOf(op), places[a], places[b]);
      prologue.push((places[node] = registerCount++));
    } else if (op !== 'variable' && !given.includes(node)) {
      releaseAfter(node, a);
      if (b !== a) releaseAfter(node, b);
      if (column < 0) places[node] = free.pop() ?? registerCount++;
      body.push(OPERATIONS.indexOf(op), readInBody(a), readInBody(b), places[node]);
    }
    for (let row = results.indexOf(node); row >= 0; row = results.indexOf(node, row + 1)) {
      body.push(INSTRUCTIONS.output, readInBody(node), row, wanted[row] === node ? 1 : -1);
    }
    releaseAfter(node, node);
  });

  for (const register of spread) prologue.push(INSTRUCTIONS.spread, 0, 0, register);
  return {
    prologue: Int32Array.from(prologue),
    body: Int32Array.from(body),
    constants: Float64Array.from(constants),
    registerCount,
    columnCount: inputs.columns.length + keptNodes.length,
  };
}

/** Whether each node differs from row to row. */
function findVarying({ nodes }: Graph, { columns }: Inputs): boolean[] {
  const varies: boolean[] = [];
  for (const { op, a, b, name = '' } of nodes) {
    varies.push(op === 'variable' ? columns.includes(name) : (a >= 0 && varies[a]) || (b >= 0 && varies[b]));
  }
  return varies;
}

/** The last node that needs each node: itself for a result that nothing else reads, and −1 if no result needs it. */
function findLastReaders({ nodes }: Graph, results: readonly number[], given: readonly number[]): Int32Array {
  const lastReaders = new Int32Array(nodes.length).fill(-1);
  for (const result of results) lastReaders[result] = result;
  for (let node = nodes.length - 1; node >= 0; node--) {
    if (lastReaders[node] < 0 || given.includes(node)) continue;
    for (const operand of [nodes[node].a, nodes[node].b]) {
      if (operand >= 0) lastReaders[operand] = Math.max(lastReaders[operand], node);
    }
  }
  return lastReaders;
}
