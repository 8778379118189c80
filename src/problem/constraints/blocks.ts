/** Turns the entries of `constraints` into blocks of rows. A function is called at the start to learn how many it has. */
import type { Setting } from '../setting.js';
import { badStart, feasibleStart } from '../start.js';
import type { Callback } from '../../api/input/checks.js';
import { describe } from '../../api/input/describe.js';
import { copyVector, indexOfNonFinite, isArrayOfValues, requireArray } from '../../api/input/vector.js';
import { Halt, type UserFunction } from '../../run/monitor.js';
import type { Task } from '../../run/task.js';
import { type Entry, expandLimits, requireDenseSize } from '../../api/input/constraints.js';

export interface Block {
  readonly entry: Entry;
  /** The index of its first row among all rows. */
  readonly offset: number;
  readonly count: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Absent for a matrix. */
  readonly source?: Source;
}

/** A user's function or formulas for the rows of a block. */
export class Source {
  /** What the function gave at the start, or the limit that did not wait for its answer. */
  atStart: Float64Array | Halt = new Float64Array();
  private buffer: Float64Array;
  /** Whether the function may return nothing: it must have had room to write to, and used it, at the start. */
  private fillsOut: boolean;

  constructor(
    private readonly setting: Setting,
    private readonly user: UserFunction,
    /** Formulas take the solver's own vector, and a user's function a copy in the form of the start. */
    private readonly isFormula: boolean,
    declared: number,
  ) {
    this.buffer = new Float64Array(declared);
    this.fillsOut = declared > 0;
  }

  /** Gives the number of rows. */
  *open(): Task<number> {
    const { name } = this.user;
    const answer = yield* this.call(feasibleStart(this.setting));
    requireArray(`${name}(x)`, answer);
    const values = (this.atStart = new Float64Array(answer.length));
    copyVector(`${name}(x)`, answer, values);
    this.fillsOut = answer === this.buffer;
    const bad = indexOfNonFinite(values);
    if (bad >= 0) {
      const label = values.length > 1 ? `${name}(x)[${bad}]` : name;
      const hint = this.fillsOut ? ', or was left unwritten' : '';
      throw badStart(
        this.setting,
        `${label} is ${values[bad]} at the start${hint}. Start where every constraint is finite.`,
      );
    }
    this.buffer = new Float64Array(values.length);
    return values.length;
  }

  /** The function's values, unchecked. They must be copied before any other call. */
  *call(x: Float64Array): Task<ArrayLike<unknown>> {
    const { setting, user, buffer } = this;
    const argument = this.isFormula ? x : setting.variables.toArgument(x);
    const answer = yield* setting.monitor.call(user, argument, buffer.fill(NaN));
    if (typeof answer === 'number') return [answer];
    if (isArrayOfValues(answer)) return answer;
    if (answer === undefined && this.fillsOut) return buffer;
    throw new TypeError(`${user.name} must return a number or an array, but returned ${describe(answer)}`);
  }
}

export function* openBlocks(setting: Setting, entries: readonly Entry[]): Task<Block[]> {
  const n = setting.variables.count;
  const blocks: Block[] = [];
  let offset = 0;
  let halt: Halt | undefined;
  requireDenseSize(n, 0);
  if (entries.length > 0) Object.assign(setting.monitor.evaluations, { constraint: 0, constraintJacobian: 0 });
  for (const entry of entries) {
    const { name, value, formulas, matrix } = entry;
    const declared = [entry.lower.values, entry.upper.values].find(isArrayOfValues) as Float64Array | undefined;
    const callback = value ?? (formulas?.values as Callback | undefined);
    const user = callback && ({ name: `${name}.value`, counts: 'constraint', callback } as const);
    const source = user && new Source(setting, user, formulas !== undefined, declared?.length ?? 0);
    let count = matrix ? matrix.length / n : (declared?.length ?? 1);
    try {
      if (source && !halt) count = yield* source.open();
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      halt = error;
    }
    if (source && halt) source.atStart = halt;
    const [lower, upper] = expandLimits(entry, count);
    if (count > 0) blocks.push({ entry, offset, count, lower, upper, source });
    requireDenseSize(n, (offset += count));
  }
  return blocks;
}
