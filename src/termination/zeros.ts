/**
 * Variables that end far below their typical size. Accuracy is relative to a variable's own value, so one that belongs
 * at zero is never accurate until it is there, and one that belongs at 1e-30 needs steps and differences of that size.
 */
import { clampTo } from '../api/input/bounds.js';
import type { Task } from '../run/task.js';
import type { Merit } from './local-model.js';

/** The variables below each of these fractions of their typical size are tried at zero together. */
const VANISHING = [1e-2, 1e-5, 1e-8, 1e-12];
/** A typical size is lowered only if it is too high by this factor. */
const OVERSIZED = 1e3;

export function isVanishing({ current, typical }: Merit, i: number): boolean {
  return Math.abs(current.x.values[i]) < VANISHING[0] * typical.values[i];
}

/** Moves to where the vanishing variables are exactly zero, if the value is no higher there. */
export function* tryZeros(evaluator: Merit): Task<boolean> {
  const { current, trial, typical, bounds } = evaluator;
  let tried = 0;
  for (const fraction of VANISHING) {
    let count = 0;
    current.x.values.forEach((x, i) => {
      trial.x.values[i] = Math.abs(x) < fraction * typical.values[i] ? clampTo(bounds, i, 0) : x;
      if (trial.x.values[i] !== x) count++;
    });
    if (count === 0 || count === tried) continue;
    tried = count;
    yield* evaluator.evaluate(trial);
    if (!(trial.value <= current.value)) continue;
    if (!(yield* evaluator.differentiate(trial))) {
      // Residuals that are zero need no finite slope, which √x lacks.
      if (!(evaluator.isSumOfSquares && trial.value === 0)) continue;
      trial.gradient.fill((trial.optimality = 0));
    }
    evaluator.acceptTrial();
    return true;
  }
  return false;
}

/**
 * The variables whose typical size far exceeds both their value and their reach, each with the size that it should have.
 * @param reach - The distance over which a variable changes the function by as much as all its terms.
 */
export function findOversized(evaluator: Merit, reach: (i: number) => number, factor = OVERSIZED): [number, number][] {
  const [x, typical] = [evaluator.current.x.values, evaluator.typical.values];
  const oversized: [number, number][] = [];
  for (let i = 0; i < evaluator.n; i++) {
    const size = Math.max(Math.abs(x[i]), reach(i) || 0);
    if (size > 0 && factor * size < typical[i]) oversized.push([i, size]);
  }
  return oversized;
}

/** Gives the variables their new typical sizes, and renews the derivatives. False if there are none. */
export function* resize(evaluator: Merit, sizes: readonly [number, number][]): Task<boolean> {
  const { current, typical, differences } = evaluator;
  for (const [i, size] of sizes) {
    const x = current.x.values[i];
    // Beside a singular bound, calibration may have found a shorter length already.
    const length = Math.min(size, differences?.length(i, x) ?? size);
    typical.values[i] = size;
    differences?.setLength(i, x, length);
  }
  if (sizes.length === 0) return false;
  evaluator.forgetCurvature();
  if (differences) yield* evaluator.differentiate(current);
  return true;
}
