/** A derivative that the user supplies, by returning it or by filling the callback's last argument. */
import type { Vector } from '../../bindings/arrays.js';
import { isSparseForm } from '../api/input/sparse.js';
import type { UserPoint, Variables } from '../api/input/variables.js';
import { SHORT } from '../api/input/vector.js';
import { type Monitor, Pending, type UserFunction } from '../run/monitor.js';
import { optional, type Task } from '../run/task.js';

/** Beyond this many entries, where it takes 8 MB, a matrix `out` is empty until the callback shows that it is dense. */
export const LARGEST_UNASKED_OUT = 1e6;

/** How a result is laid out: `out` in the user's form, and the check and copy of whatever came back. */
interface Layout<Target = Vector> {
  blank(): UserPoint;
  copy(name: string, input: unknown, result: Target): void;
}

export function perVariable(variables: Variables): Layout {
  const buffer = new Float64Array(variables.count);
  return {
    blank: () => (variables.names ? variables.present(blanked(buffer)) : blanked(buffer)),
    copy: (name, input, result) => variables.copy(name, input, result.values),
  };
}

export class UserDerivative<Target = Vector> {
  private isProven = false;
  /** Whether a call has returned its result. If a later one leaves `out` blank, it has missed its `return`. */
  private hasReturned = false;

  constructor(
    private readonly monitor: Monitor,
    private readonly variables: Variables,
    readonly user: UserFunction,
    private readonly layout: Layout<Target>,
    /** Whether the callback returns the function's value, and so can give the derivative only through `out`. */
    private readonly returnsValue = false,
  ) {}

  /**
   * Calls `(x, out)` or `(x, v, out)`, copies the derivative to `result`, and gives what the callback returned, in the
   * way of {@link Monitor.request}.
   *
   * `out` arrives as zeros, so that a callback may add to it or write only the nonzeros. A callback that forgets it
   * would then seem to report a stationary point. The zeros are therefore negative ones, and if the first call leaves
   * them all, a second call tells a true zero from an omission.
   */
  request(x: Vector, result: Target, v?: Vector): unknown {
    const out = this.layout.blank();
    const answer = this.call(x, v, out);
    if (answer instanceof Pending) return new Pending(this.takeLater(answer, x, v, out, result));
    this.take(answer, out, result);
    return this.mayHaveOmitted(answer, out) ? new Pending(this.requireWrite(answer, x, v, out)) : answer;
  }

  /** The same, where only the derivative is wanted. A task comes back only if there is something to wait for. */
  fill(x: Vector, result: Target, v?: Vector): Task<void> | undefined {
    const answer = this.request(x, result, v);
    return answer instanceof Pending ? (answer.task as Task<void>) : undefined;
  }

  /**
   * The first call for a large matrix. It passes an empty `out`, and repeats the call if the callback may have needed one.
   * @param dropOut - Is told that the callback does without `out`.
   */
  *fillLarge(x: Vector, result: Target, dropOut: () => void): Task<void> {
    const takesOut = this.user.callback.length !== 1;
    const empty = new Float64Array(0);
    let returned: unknown;
    try {
      returned = this.call(x, undefined, empty);
      if (returned instanceof Pending) returned = yield* returned.task;
    } catch (error) {
      // This is how `out.set` fails. An error of the callback's own comes again with the next call.
      if (!(error instanceof RangeError && takesOut)) throw error;
      returned = undefined;
    }
    const isWhole = isSparseForm(returned) || (!takesOut && returned !== empty && returned !== undefined);
    if (isWhole) {
      dropOut();
      this.layout.copy(this.user.name, returned, result);
    } else {
      yield* optional(this.fill(x, result));
    }
  }

  private call(x: Vector, v: Vector | undefined, out: UserPoint): unknown {
    const { monitor, variables, user } = this;
    const point = variables.toArgument(x.values);
    return v ? monitor.request(user, point, variables.toArgument(v.values), out) : monitor.request(user, point, out);
  }

  /** Whether this call is the first with a result, and has left `out` as it came. */
  private mayHaveOmitted(returned: unknown, out: UserPoint): boolean {
    if (this.isProven || (this.returnsValue && !Number.isFinite(returned))) return false;
    this.isProven = !(this.usesOut(returned, out) && isBlank(out));
    return !this.isProven;
  }

  /** Calls again, and throws unless the callback writes to `out`. Gives `returned`. */
  private *requireWrite(returned: unknown, x: Vector, v: Vector | undefined, out: UserPoint): Task<unknown> {
    const isWritten = watchForWrites(out);
    const answer = this.call(x, v, out);
    if (this.usesOut(answer instanceof Pending ? yield* answer.task : answer, out) && !isWritten()) {
      const duty = this.returnsValue ? 'With gradient: true, f must' : `${this.user.name} must return its result or`;
      throw new TypeError(`${duty} fill its last argument, but left it unwritten`);
    }
    this.isProven = true;
    return returned;
  }

  private take(returned: unknown, out: UserPoint, result: Target): void {
    const { name } = this.user;
    const usesOut = this.usesOut(returned, out);
    this.layout.copy(this.returnsValue ? 'gradient' : name, usesOut ? out : returned, result);
    this.hasReturned ||= !usesOut;
    if (this.hasReturned && returned === undefined && isBlank(out)) {
      throw new TypeError(`${name} returned nothing, though it returned its result before`);
    }
  }

  private *takeLater(
    { task }: Pending,
    x: Vector,
    v: Vector | undefined,
    out: UserPoint,
    result: Target,
  ): Task<unknown> {
    const returned = yield* task;
    this.take(returned, out, result);
    return this.mayHaveOmitted(returned, out) ? yield* this.requireWrite(returned, x, v, out) : returned;
  }

  private usesOut(returned: unknown, out: UserPoint): boolean {
    return this.returnsValue || returned === undefined || returned === out;
  }
}

function blanked(out: Float64Array): Float64Array {
  if (out.length > SHORT) return out.fill(-0);
  for (let i = 0; i < out.length; i++) out[i] = -0;
  return out;
}

function isBlank(out: UserPoint): boolean {
  const isUnwritten = (entry: number): boolean => Object.is(entry, -0);
  if (out instanceof Float64Array) return out.length > 0 && out.every(isUnwritten);
  return Object.values(out).every(isUnwritten);
}

/** Arithmetic on a signalling NaN always gives other bits, those of a quiet one (IEEE 754, section 6.2). */
const SIGNALLING_NAN = 0x7ff0_0000_0000_0001n;

/** Fills `out` with marks that any write destroys, even `out[i] += 0`. Gives the test of whether one was. */
function watchForWrites(out: Float64Array | Record<string, unknown>): () => boolean {
  if (out instanceof Float64Array) {
    const bits = new BigUint64Array(out.buffer).fill(SIGNALLING_NAN);
    return () => bits.some((entry) => entry !== SIGNALLING_NAN);
  }
  for (const name of Object.keys(out)) out[name] = undefined;
  return () => Object.values(out).some((entry) => entry !== undefined);
}
