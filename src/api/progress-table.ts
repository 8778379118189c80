import { readCount, readFields, readListener } from './input/checks.js';

/** The options of {@link progressTable}. */
export interface ProgressTableOptions {
  /** Prints the first iteration, and each whose number is a multiple of this. Default 1. */
  every?: number;
  /** Gets each line. Default `console.log`. */
  log?: (line: string) => void;
}

/** What the table reads of a solver's state. A figure that the state lacks gets no column. */
export interface ProgressState {
  /** 1 for the first step. */
  readonly iteration: number;
  /** What the solver lowers: f, a sum of squares or a residual norm. */
  readonly value: number;
  /** The largest entry in size of the projected gradient. */
  readonly optimality?: number;
  /** The most by which a constraint misses its limits. */
  readonly violation?: number;
  /** The calls so far. */
  readonly evaluations?: {
    /** Those of the function, which are the ones shown. */
    readonly function: number;
  };
}

interface Column {
  readonly title: string;
  /** Room for the title, and for a number with a sign and an exponent of three digits. */
  readonly width: number;
  cell(state: ProgressState): string | undefined;
}

const COLUMNS: readonly Column[] = [
  { title: 'iteration', width: 9, cell: (state) => String(state.iteration) },
  { title: 'evaluations', width: 11, cell: (state) => state.evaluations?.function.toString() },
  { title: 'value', width: 16, cell: (state) => state.value.toExponential(8) },
  { title: 'optimality', width: 10, cell: (state) => state.optimality?.toExponential(2) },
  { title: 'violation', width: 10, cell: (state) => state.violation?.toExponential(2) },
];

/**
 * Makes an `onIteration` callback that prints a table. It may serve one run after another, each with its own heading.
 *
 * @example
 * minimize(f, start, { onIteration: progressTable({ every: 10 }) });
 */
export function progressTable(options: ProgressTableOptions = {}): (state: ProgressState) => void {
  const fields = readFields('the options of progressTable', options, ['every', 'log']);
  const every = fields.every === undefined ? 1 : readCount('every', fields.every, 1);
  const log = readListener('log', fields.log) ?? ((line) => console.log(line));
  let last = Infinity;
  return (state) => {
    const isFirst = state.iteration <= last;
    last = state.iteration;
    if (!isFirst && state.iteration % every !== 0) return;
    const columns = COLUMNS.filter((column) => column.cell(state) !== undefined);
    if (isFirst) log(columns.map(({ title, width }) => title.padStart(width)).join('  '));
    log(columns.map((column) => column.cell(state)?.padStart(column.width)).join('  '));
  };
}
