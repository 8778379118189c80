/** Compiles nodes of a graph to a tape, which evaluates them for every row of some data. */
import { OPERATIONS } from '../../bindings/formula/operations.js';
import { INSTRUCTIONS, type Tape } from '../../bindings/formula/tape.js';
import type { Graph } from './graph.js';

/** Every variable of the results must be one of the parameters, which all rows share, or one of the columns. */
export function compileTape(
  { nodes }: Graph,
  results: readonly number[],
  parameterNames: readonly string[],
  columnNames: readonly string[],
): Tape {
  const lastReaders = findLastReaders(nodes, results);
  const prologue: number[] = [];
  const body: number[] = [];
  const constants: number[] = [];
  /** The operand that stands for each node. */
  const places = new Int32Array(nodes.length);
  const varies = new Uint8Array(nodes.length);
  const spread = new Set<number>();
  /** Registers of the body whose values are dead. Those of the prologue must last for all blocks. */
  const free: number[] = [];
  let registerCount = 0;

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
    if (op === 'constant') {
      prologue.push(INSTRUCTIONS.constant, constants.push(value) - 1, 0, (places[node] = registerCount++));
    } else if (op === 'variable' && columnNames.includes(name)) {
      varies[node] = 1;
      places[node] = -1 - columnNames.indexOf(name);
    } else if (op === 'variable') {
      prologue.push(INSTRUCTIONS.parameter, parameterNames.indexOf(name), 0, (places[node] = registerCount++));
    } else if (varies[a] || varies[b]) {
      varies[node] = 1;
      releaseAfter(node, a);
      if (b !== a) releaseAfter(node, b);
      places[node] = free.pop() ?? registerCount++;
      body.push(OPERATIONS.indexOf(op), readInBody(a), readInBody(b), places[node]);
    } else {
      prologue.push(OPERATIONS.indexOf(op), places[a], places[b], (places[node] = registerCount++));
    }
    for (let row = results.indexOf(node); row >= 0; row = results.indexOf(node, row + 1)) {
      body.push(INSTRUCTIONS.output, readInBody(node), row, 0);
    }
    releaseAfter(node, node);
  });

  for (const register of spread) prologue.push(INSTRUCTIONS.spread, 0, 0, register);
  return {
    prologue: Int32Array.from(prologue),
    body: Int32Array.from(body),
    constants: Float64Array.from(constants),
    registerCount,
  };
}

/** The last node that needs each node: itself for a result that nothing else reads, and −1 if no result needs it. */
function findLastReaders(nodes: Graph['nodes'], results: readonly number[]): Int32Array {
  const lastReaders = new Int32Array(nodes.length).fill(-1);
  for (const result of results) lastReaders[result] = result;
  for (let node = nodes.length - 1; node >= 0; node--) {
    if (lastReaders[node] < 0) continue;
    for (const operand of [nodes[node].a, nodes[node].b]) {
      if (operand >= 0) lastReaders[operand] = Math.max(lastReaders[operand], node);
    }
  }
  return lastReaders;
}
