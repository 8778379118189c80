/**
 * Finds the difference step for one variable from the function itself, where the size of the variable is no guide:
 * a timestamp, a start at zero, a function with noise.
 *
 * Five points give differences d1 to d4. Their roughness, (d3 + d4) / (d1 + d2), is what a parabola leaves unexplained.
 * It grows with truncation at long steps and with noise at short ones, and is least near the best central step.
 */
import type { Vector } from '../../../bindings/arrays.js';
import type { Task } from '../../run/task.js';
import type { Stencil } from './stencil.js';

/** The ratio of successive steps, and the larger one used while the function shows no change at all. */
export const RUNG = 16;
const LEAP = 16 ** 3;
/** The search covers this factor on either side of the first step. */
const RANGE = 16 ** 16;
/** No step below this is tried in search of a finite value. */
const LEAST_STEP = 1e-100;
/** Above this roughness the samples say nothing about a derivative. */
export const MEANINGLESS = 0.1;
/** The search ends at once where d3 + d4 is below these fractions of the slope and of the curvature. */
const SMOOTH_SLOPE = 1e-8;
const SMOOTH_CURVATURE = 1e-4;
/** A change below this fraction of the function may be noise, or a ripple not worth following. Longer steps go first. */
const FAINT = 1e-3;
/** Above this roughness the function has so few digits that its good steps may lie between two rungs. */
const COARSE = 1e-3;
/** What rounding adds to d3 + d4, as a fraction of the function. */
const ROUNDING = 100 * Number.EPSILON;

interface Rung {
  readonly step: number;
  /** d1 + d2; NaN where the function is not finite. */
  readonly change: number;
  readonly roughness: number;
  readonly isSmooth: boolean;
}

/**
 * Gives the best step no shorter than `shortest`, and leaves its derivative in `out`: NaN if there is none.
 * @param startSize - That of the outputs at the start. Residuals fall, while the noise of their terms stays.
 * @param mostCurvature - Beyond this d2, samples show the function from so far away that it only seems a parabola.
 */
export function* calibrate(
  stencil: Stencil,
  i: number,
  firstStep: number,
  shortest: number,
  base: Vector,
  out: Vector,
  startSize: number,
  mostCurvature: number,
): Task<Rung> {
  const size = base.norm();
  let first = yield* measure(stencil, i, firstStep, base, mostCurvature);
  // The function may overflow within the first step, if its variable belongs far below the assumed size.
  while (Number.isNaN(first.change) && firstStep < Infinity && firstStep / LEAP >= Math.max(shortest, LEAST_STEP)) {
    first = yield* measure(stencil, i, (firstStep /= LEAP), base, mostCurvature);
  }
  if (Number.isNaN(first.change)) out.fill(NaN);
  else stencil.derivative(out);
  if (first.isSmooth) return first;

  let [best, smoothest] = [first, first];
  const take = (rung: Rung): boolean => {
    if (rung.roughness < smoothest.roughness) smoothest = rung;
    if (!(rung.roughness < Math.min(best.roughness / 2, MEANINGLESS))) return false;
    best = rung;
    stencil.derivative(out);
    return true;
  };
  for (const longer of first.change <= FAINT * Math.max(size, startSize) ? [true, false] : [false, true]) {
    let rung = first;
    while (longer ? !Number.isNaN(rung.change) : rung.change !== 0) {
      const step = longer ? rung.step * (rung.change === 0 ? LEAP : RUNG) : rung.step / RUNG;
      // At the ends of the range of numbers a step stays 0 or infinite, which no comparison with the first would notice.
      if (step === rung.step || !(step >= Math.max(shortest, firstStep / RANGE) && step <= firstStep * RANGE)) break;
      rung = yield* measure(stencil, i, step, base, mostCurvature);
      // Samples of an oscillation may look smooth by chance, but then a shorter step changes it no less.
      if (!longer && rung.change > best.change / 2) best = { ...best, roughness: Infinity };
      if (take(rung)) {
        if (best.isSmooth) break;
      } else if (best.roughness < MEANINGLESS || (longer && rung.change > size && rung.change > RUNG * first.change)) {
        // Past the best step, or so far out that the samples no longer describe this neighbourhood.
        break;
      }
    }
    if (best.step !== firstStep) break;
  }
  if (!best.isSmooth && smoothest.roughness > COARSE && smoothest.step > firstStep) {
    for (const step of [smoothest.step / Math.sqrt(RUNG), smoothest.step * Math.sqrt(RUNG)]) {
      take(yield* measure(stencil, i, step, base, mostCurvature));
    }
  }
  return best;
}

/** Whether samples at this step show nothing but a parabola and rounding. */
export function* isSmoothAt(stencil: Stencil, i: number, step: number, base: Vector): Task<boolean> {
  const { isSmooth, change, roughness } = yield* measure(stencil, i, step, base, Infinity);
  return isSmooth || change === 0 || roughness * change <= ROUNDING * base.norm();
}

function* measure(stencil: Stencil, i: number, step: number, base: Vector, mostCurvature: number): Task<Rung> {
  if (!(yield* stencil.sample(i, step, 4, base))) return { step, change: NaN, roughness: Infinity, isSmooth: false };
  const slope = stencil.size(1);
  const curvature = stencil.size(2);
  if (curvature > Math.max(slope, mostCurvature)) return { step, change: curvature, roughness: 1, isSmooth: false };
  // Rounding errors may cancel by chance, but are there all the same.
  const rough = Math.max(stencil.size(3) + stencil.size(4), Number.EPSILON * base.norm(), stencil.noise);
  return {
    step,
    change: slope + curvature,
    roughness: rough / (slope + curvature),
    isSmooth: rough <= SMOOTH_SLOPE * slope + SMOOTH_CURVATURE * curvature,
  };
}
