/** Tapes of formulas, run over columns of data. assembly/formula/interpreter.ts describes the instructions. */
import type { Indices, Matrix, Vector } from '../arrays.js';
import { allKernels, type Workspace } from '../workspace.js';

const BLOCK = 128;
const INSTRUCTION_LENGTH = 4;

/** The codes of the instructions that are not operations. */
export const INSTRUCTIONS = { parameter: -1, constant: -2, spread: -3, output: -4 } as const;

export interface Tape {
  /** The instructions that run once per pass. */
  readonly prologue: Int32Array;
  /** The instructions that run for every block of rows. */
  readonly body: Int32Array;
  readonly constants: Float64Array;
  readonly registerCount: number;
  /** The columns of the data, and after them the columns in which one tape leaves values for another. */
  readonly columnCount: number;
}

/** Turns each result into (offset + sign·result)·weight on its way out. */
export interface Finish {
  readonly sign: 1 | -1;
  readonly offsets?: Vector | undefined;
  readonly weights?: Vector | undefined;
}

/** Holds some tapes, and the columns of m rows that they share. */
export class Interpreter {
  private readonly m: number;
  private readonly columns: Matrix;
  private readonly registers: Vector;
  private readonly stored: { readonly code: Indices; readonly constants: Vector }[];
  private isLoaded = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly tapes: readonly Tape[],
    private readonly data: readonly Float64Array[],
  ) {
    this.m = data[0].length;
    const columnCount = tapes.reduce((most, tape) => Math.max(most, tape.columnCount), data.length);
    this.columns = workspace.matrix(columnCount, this.m + (this.m % 2));
    this.registers = workspace.vector(BLOCK * tapes.reduce((most, tape) => Math.max(most, tape.registerCount), 0));
    this.stored = tapes.map(({ prologue, body, constants }) => ({
      code: workspace.indices(prologue.length + body.length),
      constants: workspace.vector(constants.length),
    }));
  }

  /** Writes the results of one of the tapes to `out`, m entries for each. False if one is not finite. */
  run(tape: Tape, parameters: Vector, { sign, offsets, weights }: Finish, out: Vector): boolean {
    if (!this.isLoaded) this.load();
    const { m } = this;
    const { runPrologue, runBlock } = allKernels(this.workspace);
    const { code, constants } = this.stored[this.tapes.indexOf(tape)];
    const registers = this.registers.pointer;
    const once = tape.prologue.length / INSTRUCTION_LENGTH;
    runPrologue(code.pointer, once, Math.min(m, BLOCK), registers, parameters.pointer, constants.pointer);

    const body = code.pointer + tape.prologue.byteLength;
    const length = tape.body.length / INSTRUCTION_LENGTH;
    const columns = this.columns.pointer;
    const added = offsets?.pointer ?? 0;
    const factors = weights?.pointer ?? 0;
    const results = out.pointer;
    let isFinite = true;
    // A call for each block lets the engine optimize the kernel during the first pass.
    for (let first = 0; first < m; first += BLOCK) {
      if (!runBlock(body, length, first, m, registers, columns, added, sign, factors, results)) isFinite = false;
    }
    return isFinite;
  }

  /** Waits for the first run, when the workspace has all its reservations. */
  private load(): void {
    const { columns, stored } = this;
    this.data.forEach((column, k) => columns.values.set(column, k * columns.columns));
    this.tapes.forEach(({ prologue, body, constants }, k) => {
      const code = stored[k].code.values;
      code.set(prologue);
      code.set(body, prologue.length);
      stored[k].constants.values.set(constants);
    });
    this.isLoaded = true;
  }
}
