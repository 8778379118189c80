/** Where a run begins: within the bounds, and off them if the problem is not finite there. */
import { clampTo, widthOf } from '../api/input/bounds.js';
import type { Monitor } from '../run/monitor.js';
import type { Task } from '../run/task.js';
import { explainCoercion } from './coercion.js';
import type { Setting } from './setting.js';

/** The distances from a bound that are tried in turn, as fractions of its size. The longest may leave the domain again. */
const INSETS = [1e-2, 1e-5, 1e-10];

/** Each run's own error, so that one from a solve inside a callback is not taken for it. */
const refusals = /* @__PURE__ */ new WeakMap<Monitor, unknown>();

/** The error for a value or a derivative that is not finite at the start. */
export function badStart({ monitor }: Pick<Setting, 'monitor'>, message: string): RangeError {
  const error = new RangeError(message);
  refusals.set(monitor, error);
  return error;
}

/** Runs from the start. If that lies on a bound and is refused, runs from a little inside, or throws the first error. */
export function fromFiniteStart<Result>(setting: Setting, run: (from: Setting) => Task<Result>): Task<Result> {
  return explainCoercion(setting, (given) => tryInsets(given, run));
}

function* tryInsets<Result>(setting: Setting, run: (from: Setting) => Task<Result>): Task<Result> {
  let refusal: unknown;
  for (let from = setting, attempt = 0; ; attempt++) {
    try {
      return yield* run(from);
    } catch (error) {
      if (!error || error !== refusals.get(setting.monitor)) throw error;
      refusal ??= error;
    }
    const [given, fraction] = [feasibleStart(setting), INSETS[attempt]];
    from = { ...setting, inset: (bound) => fraction * (Math.abs(bound) || 1) };
    if (!fraction || feasibleStart(from).every((x, i) => x === given[i])) throw refusal;
    setting.monitor.arm();
  }
}

/** The start, moved to the nearest point within the bounds, and off a bound by `inset`, up to a quarter of the range. */
export function feasibleStart({
  variables,
  bounds,
  inset,
}: Pick<Setting, 'variables' | 'bounds' | 'inset'>): Float64Array {
  if (!bounds) return variables.start;
  return variables.start.map((given, i) => {
    const x = clampTo(bounds, i, given);
    const move = Math.min(inset?.(x) ?? 0, widthOf(bounds, i) / 4);
    return x === bounds.lower[i] ? x + move : x === bounds.upper[i] ? x - move : x;
  });
}
