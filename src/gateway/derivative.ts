/** A derivative that the user supplies, by returning it or by filling the callback's last argument. */
import type { Vector } from '../../bindings/arrays.js';
import { copyMatrix } from '../input/matrix.js';
import type { UserPoint, Variables } from '../input/variables.js';
import type { Monitor, UserFunction } from '../run/monitor.js';
import type { Task } from '../run/task.js';

/** How a result is laid out: `out` in the user's form, and the check and copy of whatever came back. */
interface Layout {
  blank(value: number): UserPoint;
  copy(name: string, input: unknown, out: Float64Array): void;
}

export function perVariable(variables: Variables): Layout {
  const buffer = new Float64Array(variables.count);
  return {
    blank: (value) => (variables.names ? variables.present(buffer.fill(value)) : buffer.fill(value)),
    copy: (name, input, out) => variables.copy(name, input, out),
  };
}

export function matrixOf(rows: number, columns: number): Layout {
  // Made on first use, by when a problem that is too large has been refused.
  let buffer: Float64Array | undefined;
  return {
    blank: (value) => (buffer ??= new Float64Array(rows * columns)).fill(value),
    copy: (name, input, out) => copyMatrix(name, input, rows, columns, out),
  };
}

export class UserDerivative {
  private isProven = false;

  constructor(
    private readonly monitor: Monitor,
    private readonly variables: Variables,
    readonly user: UserFunction,
    private readonly layout: Layout,
    /** Whether the callback returns the function's value, and so can give the derivative only through `out`. */
    private readonly returnsValue = false,
  ) {}

  /**
   * Calls `(x, out)` or `(x, v, out)`, copies the derivative to `result`, and gives what the callback returned.
   *
   * `out` arrives as zeros, so that a callback may add to it or write only the nonzeros. A callback that forgets it
   * would then seem to report a stationary point. The zeros are therefore negative ones, and if the first call leaves
   * them all, a second call on NaNs tells a true zero from an omission.
   */
  *evaluate(x: Vector, result: Vector, v?: Vector, blank = -0): Task<unknown> {
    const { monitor, variables, user, layout } = this;
    const out = layout.blank(blank);
    const point = variables.present(x.values);
    const returned = yield* v
      ? monitor.call(user, point, variables.present(v.values), out)
      : monitor.call(user, point, out);
    const usesOut = this.returnsValue || returned === undefined;
    const name = this.returnsValue ? 'gradient' : user.name;
    layout.copy(name, usesOut ? out : returned, result.values);
    if (this.isProven || (this.returnsValue && !Number.isFinite(returned))) return returned;

    const untouched = usesOut && result.values.every((entry) => Object.is(entry, blank));
    if (untouched && blank === 0) return yield* this.evaluate(x, result, v, NaN);
    if (untouched) {
      const duty = this.returnsValue ? 'With gradient: true, f must' : `${name} must return its result or`;
      throw new TypeError(`${duty} fill its last argument, but left it unwritten`);
    }
    this.isProven = true;
    return returned;
  }
}
