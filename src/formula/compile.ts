/** Turns formulas of the variables into programs for their values and their derivatives. */
import type { Operation } from '../../bindings/formula/operations.js';
import { gradientOf } from './derivatives.js';
import type { Graph } from './graph.js';
import { Program } from './program.js';
import { applyScalar } from './scalar.js';

/** The derivatives of a list of values that are not zero everywhere, row by row. */
export interface Derivatives {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  readonly program: Program;
}

export interface Compiled {
  readonly values: Program;
  readonly first: Derivatives;
  /** The derivatives of `first`, in the lower triangle. */
  readonly second?: Derivatives;
}

/** A Hessian is given up once this many nodes have been visited for it, which takes a few tenths of a second. */
const MOST_HESSIAN_WORK = 200_000;

/** An exact Hessian is blind to their kinks, at which Newton's method then stalls. A quasi-Newton model learns them. */
const KINKED: readonly string[] = ['abs', 'min', 'max'];

export function compile(graph: Graph, outputs: number[], names: readonly string[], wantsHessian: boolean): Compiled {
  const indices = new Map(names.map((name, j) => [graph.variable(name), j]));
  let work = 0;

  /** The derivatives of a node by those of the variables up to `last` that it depends on. */
  function entriesOf(output: number, row: number, last: number): Entry[] {
    const needed = graph.neededFor([output]);
    work += needed.length;
    const columns = needed.map((node) => indices.get(node) ?? Infinity).filter((j) => j <= last);
    columns.sort((i, j) => i - j);
    const nodes = gradientOf(
      graph,
      output,
      columns.map((j) => names[j]),
    );
    return nodes.map((node, k) => ({ row, column: columns[k], node }));
  }

  function derivatives(entries: readonly Entry[]): Derivatives {
    return {
      rows: entries.map(({ row }) => row),
      columns: entries.map(({ column }) => column),
      program: new Program(
        graph,
        entries.map(({ node }) => node),
        names,
        applyAwayFromPoles,
      ),
    };
  }

  const isSmooth = !graph.nodes.some(({ op }) => KINKED.includes(op));
  const slopes = outputs.flatMap((output, row) => entriesOf(output, row, names.length));
  const compiled = { values: new Program(graph, outputs, names), first: derivatives(slopes) };
  if (!wantsHessian || !isSmooth) return compiled;
  work = 0;
  const second = slopes.flatMap(({ node, column }) =>
    work > MOST_HESSIAN_WORK ? [] : entriesOf(node, column, column),
  );
  return work > MOST_HESSIAN_WORK ? compiled : { ...compiled, second: derivatives(second) };
}

interface Entry {
  readonly row: number;
  readonly column: number;
  readonly node: number;
}

/**
 * Gives NaN for a derivative that rests on a division by zero. Taking 0·∞ as 0 is right where data put a root at 0, but
 * not where the variables do: cos(sqrt(x)) has the slope −½ at 0, and a norm has none at the origin.
 */
function applyAwayFromPoles(op: Operation, a: number, b: number): number {
  const isPole = op === 'divide' ? b === 0 : op === 'scale' ? Number.isNaN(b) : op === 'pow' && a === 0 && b < 0;
  return isPole ? NaN : applyScalar(op, a, b);
}
