/**
 * Inverse quadratic interpolation guarded by bisection: Brent, "Algorithms for Minimization without Derivatives",
 * chapter 4. It departs from the book in having no absolute tolerance, in bisecting the exponent of a bracket that
 * spans many magnitudes, in going round NaN, and in checking that the sign change that it closes in on is a root.
 */
import type { Outcome } from '../../run/outcome.js';
import type { Task } from '../../run/task.js';
import { growsOutward, judgeCrossing, ZERO_FOUND } from './crossing.js';
import { type Sample, type Search, spacingAt } from './search.js';

type Bracket = readonly [Sample, Sample];

/** A simple root takes about this many steps. After them every third one bisects, which bounds the work on any f. */
const FREE_STEPS = 10;
/** A bracket that has shrunk by this factor and still holds 0 is split there. */
const NEAR_ZERO = 1 / 64;

export function* brentRoot(search: Search): Task<Outcome> {
  const ends = [yield* search.evaluate(search.lower), yield* search.evaluate(search.upper)] as const;
  const [a, b] = ends;
  const values = `f(${a.x}) = ${a.value} and f(${b.x}) = ${b.value}`;
  let bracket: Bracket | undefined = ends;
  if (a.value === 0 || b.value === 0) bracket = yield* behindUnderflow(search, a.value === 0 ? [a, b] : [b, a]);
  else if (Number.isNaN(a.value) || Number.isNaN(b.value)) {
    throw new RangeError(`f must not be NaN at an end of the interval, but ${values}`);
  } else if (haveSameSign(a, b)) {
    throw new RangeError(`f must change sign between the ends of the interval, but ${values}`);
  }
  if (!bracket) return ZERO_FOUND;
  search.best = byResidual(bracket)[0];
  return yield* closeIn(search, bracket, ends);
}

function* closeIn(search: Search, bracket: Bracket, ends: Bracket): Task<Outcome> {
  const { monitor } = search;
  let { tolerance } = search;
  const smallResidual = tolerance * Math.abs(byResidual(bracket)[0].value);
  let [near, far] = byResidual(bracket);
  let previous = far;
  let [lastStep, stepBefore] = [Infinity, Infinity];
  while (near.value !== 0) {
    const gap = far.x - near.x;
    const wanted = tolerance * search.scaleAt(near.x);
    const middle = split(near.x, far.x, search.width);
    if (middle === undefined) return yield* judgeCrossing(search, near, far, ends);
    if (Math.abs(gap) <= wanted && Math.abs(far.value) <= smallResidual) {
      if (yield* growsOutward(search, near, far)) break;
      // Only full precision tells a steep root from a jump.
      tolerance = 0;
    }

    const step = interpolate(near, far, previous);
    const least = Math.max(Math.abs(gap) > wanted ? wanted / 2 : 0, spacingAt(near.x));
    const length = Math.max(Math.abs(step), least);
    const isDue = monitor.iterations >= FREE_STEPS && monitor.iterations % 3 === 2;
    const isSafe = step * Math.sign(gap) >= 0 && length < 0.75 * Math.abs(gap) && length < stepBefore / 2;
    const interpolates = isSafe && !isDue;
    const trial = yield* search.step(interpolates ? near.x + Math.sign(gap) * length : middle);
    const taken = Math.abs(trial.x - near.x);
    [lastStep, stepBefore] = [taken, interpolates ? lastStep : taken];

    previous = near;
    if (Number.isNaN(trial.value)) {
      const found = yield* aroundHole(search, [near, far], trial.x);
      if ('status' in found) return found;
      [near, far] = byResidual(found);
    } else [near, far] = byResidual([trial, haveSameSign(trial, near) ? far : near]);
    if (previous === near) previous = far;
  }
  search.best = near;
  return ZERO_FOUND;
}

/** The step from `near` to where x, as a polynomial in f, has f = 0. Only ratios of values occur, so none overflows. */
function interpolate(near: Sample, far: Sample, previous: Sample): number {
  if (!Number.isFinite(far.value - previous.value)) return NaN;
  const secant = (other: Sample): number => (other.x - near.x) * (near.value / (near.value - other.value));
  if (previous === far) return secant(far);
  // Neville's rule joins the two secants.
  const weight = previous.value / (previous.value - far.value);
  return weight * secant(far) + (1 - weight) * secant(previous);
}

/** A point strictly between two, if there is one: the middle at first, and ever nearer to 0 as they close in on 0. */
function split(p: number, q: number, width: number): number | undefined {
  const [small, large] = Math.abs(p) < Math.abs(q) ? [p, q] : [q, p];
  const shrinkage = Math.abs(large) / width;
  let x = p / 2 + q / 2;
  if (shrinkage < NEAR_ZERO) {
    if (Math.sign(p) * Math.sign(q) < 0) return 0;
    const geometricMean = Math.sqrt(Math.abs(small)) * Math.sqrt(Math.abs(large));
    const leap = Math.max(Math.abs(large) * Math.sqrt(shrinkage), geometricMean, Number.MIN_VALUE);
    if (Math.abs(small) < Math.abs(large) * NEAR_ZERO) x = Math.sign(large) * leap;
  }
  return Math.min(p, q) < x && x < Math.max(p, q) ? x : undefined;
}

/** Bisects from both sides towards the points where f is NaN, until a sign change shows beside them. */
function* aroundHole(search: Search, bracket: Bracket, hole: number): Task<Bracket | Outcome> {
  const sides = bracket.map((end) => ({ end, edge: hole }));
  for (let isOpen = true; isOpen;) {
    isOpen = false;
    for (const side of sides) {
      const x = split(side.end.x, side.edge, search.width);
      if (x === undefined) continue;
      isOpen = true;
      const trial = yield* search.step(x);
      if (Number.isNaN(trial.value)) side.edge = x;
      else if (haveSameSign(trial, side.end)) side.end = trial;
      else return [side.end, trial];
    }
  }
  const [near, far] = byResidual([sides[0].end, sides[1].end]);
  // A single NaN may be a removable 0/0.
  if (sides[0].edge === sides[1].edge) return yield* judgeCrossing(search, near, far, bracket);
  const message = `f changes sign across a stretch from ${near.x} to ${far.x} where it is NaN. Define it there, or try another interval.`;
  return { status: 'stalled', message };
}

/** A zero at an end may be a tail that has underflowed, as that of x·exp(−x²). Looks for a sign change before it. */
function* behindUnderflow(search: Search, [zero, other]: Bracket): Task<Bracket | undefined> {
  if (!other.value) return undefined;
  const inside = yield* search.evaluate(zero.x + (other.x / 2 - zero.x / 2) * NEAR_ZERO);
  if (inside.value !== 0) return undefined;
  for (let [signed, flat] = [other, inside]; ;) {
    const x = split(signed.x, flat.x, search.width);
    if (x === undefined) return undefined;
    const trial = yield* search.step(x);
    if (!trial.value) flat = trial;
    else if (haveSameSign(trial, signed)) signed = trial;
    else return [signed, trial];
  }
}

function haveSameSign(p: Sample, q: Sample): boolean {
  return Math.sign(p.value) === Math.sign(q.value);
}

function byResidual([p, q]: Bracket): Bracket {
  return Math.abs(p.value) <= Math.abs(q.value) ? [p, q] : [q, p];
}
