/** Tells a run that the function's own errors have stopped from one that is stuck for another reason. */
import type { Evaluator } from '../problem/evaluator.js';
import type { Iterate } from '../problem/iterate.js';
import type { Task } from '../run/task.js';
import type { NewtonStep } from './local-model.js';

/** A decrease of up to this many times the noise cannot be secured by comparing values of f. */
export const NOISE_MARGIN = 20;
/** Noise excuses no more than this fraction of f, and no step longer than this fraction of a variable: single precision. */
const LARGEST_EXCUSED_DECREASE = 1e-5;
const LARGEST_EXCUSED_STEP = 1e-2;
/** Sample spacings as fractions of the step. The second is tried if f is constant at the first, the rest for stairs. */
const SPACINGS = [1 / 64, 1 / 8, 1, 8, 64];
/**
 * Where the decrease is at least the first fraction of f, all of f may be the rounding of a model with few digits. Its
 * stairs are then sought at every spacing, up to the second fraction of the variables' lengths.
 */
const [FLOOR, WIDEST] = [1e-5, 1e-4];
const SAMPLES = 8;
/** Differences of this order do not mistake the square of a parabola for noise. They magnify errors by √252. */
const [ORDER, GAIN] = [5, Math.sqrt(252)];

/** Beside a pole f changes wholly within one rounding error of x, which is no reason to call the point a minimum. */
export function isExcusable({ valueScale, startNoise }: Evaluator, decrease: number): boolean {
  return decrease <= Math.max(LARGEST_EXCUSED_DECREASE * valueScale, NOISE_MARGIN * startNoise);
}

/**
 * Whether a decrease along the remaining step would drown in the noise of f. If the usual rounding errors do not
 * explain it, the noise is measured, after Moré and Wild, "Estimating computational noise".
 */
export function* drownsInNoise(
  evaluator: Evaluator,
  { step, decrease }: Pick<NewtonStep, 'step' | 'decrease'>,
  height = (point: Iterate): number => point.value,
): Task<boolean> {
  const { current, probe } = evaluator;
  if (decrease <= NOISE_MARGIN * evaluator.noise(current)) return true;
  if (!(decrease <= LARGEST_EXCUSED_DECREASE * evaluator.valueScale)) return false;
  if (!(step.sizeRelativeTo(current.x, evaluator.typical) <= LARGEST_EXCUSED_STEP)) return false;

  const mayBeFloor = evaluator.differences && decrease > FLOOR * Math.abs(height(current));
  const length = (i: number): number =>
    Math.min(evaluator.differences?.length(i, current.x.values[i]) ?? 0, evaluator.size(i));
  let hasVaried = false;
  for (const spacing of SPACINGS) {
    const isTooWide = (move: number, i: number): boolean => spacing * Math.abs(move) > WIDEST * length(i);
    if ((spacing >= 1 || hasVaried) && (!mayBeFloor || step.values.some(isTooWide))) break;
    // The current point is left out: a jump or a kink there is what a run gets stuck on, and is not noise.
    let table: number[] = [];
    for (let k = 1; k <= SAMPLES; k++) {
      evaluator.place(probe, k * spacing, step);
      yield* evaluator.evaluate(probe);
      table.push(height(probe) - height(current));
    }
    if (!table.every(Number.isFinite)) return false;
    if (table.every((change) => change === table[0])) continue;
    const hasFallen = table[SAMPLES - 1] < -(SAMPLES * spacing * decrease) / 2;
    for (let order = 0; order < ORDER; order++) table = table.slice(1).map((entry, k) => entry - table[k]);
    if (decrease <= (NOISE_MARGIN * Math.max(...table.map(Math.abs))) / GAIN) return true;
    // What falls as predicted is on no stair, and a wider spacing would take a kink ahead for one.
    if (hasFallen) return false;
    hasVaried ||= spacing < 1;
  }
  // f is too coarse to show the step at all.
  return !hasVaried;
}
