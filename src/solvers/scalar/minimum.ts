/**
 * Parabolic interpolation guarded by golden section: Brent, "Algorithms for Minimization without Derivatives",
 * chapter 5. It departs from the book in having no absolute tolerance, in evaluating the ends, and in that a tie never
 * cuts the bracket, since on a flat tail or under a large constant a tie says nothing about where the minimum lies.
 */
import { CONVERGED, type Outcome, UNBOUNDED } from '../../run/outcome.js';
import { isPoleAlong } from '../../termination/pole.js';
import type { Task } from '../../run/task.js';
import { type Search, spacingAt } from './search.js';
import { Profile, type Side, type Valley } from './valley.js';

/** (3 − √5)/2. */
const GOLDEN = 0.3819660112501051;
/** A smooth minimum takes about this many steps. After them every third is a section, which bounds the work on any f. */
const FREE_STEPS = 16;
/** The parts of the scan before an end is accepted, and of that where f is flat or not finite. */
const SCAN = { coarse: 8, fine: 64 };
/** In a gap below this fraction of the interval, sections go by magnitude. */
const NARROW = 1 / 64;

const LEVEL: Outcome = {
  status: 'stalled',
  message: 'The function had the same value wherever it was called. Try a narrower interval around the minimum.',
};

export function* brentMinimum(search: Search): Task<Outcome> {
  const profile = new Profile(search);
  yield* begin(search, profile);
  if (search.width === 0 && search.best.value > -Infinity) return CONVERGED;
  let [lastStep, stepBefore] = [Infinity, Infinity];
  let scanned = 0;
  while (search.best.value > -Infinity) {
    const { best, monitor } = search;
    const valley = profile.valley();
    const { floor, floorWidth, sides } = valley;
    const open = sides.filter(({ isClosed }) => !isClosed).sort((p, q) => Math.abs(q.gap) - Math.abs(p.gap));
    const middle = floor[0].x / 2 + floor[floor.length - 1].x / 2;
    const isFlat = floorWidth > NARROW * search.width;
    const parts = isFlat ? SCAN.fine : sides.length < 2 ? SCAN.coarse : 0;

    if (floor.length === 2 && floor[0].x < middle && middle < floor[1].x) yield* profile.visit(middle);
    else if (parts > scanned) yield* profile.scan((scanned = parts));
    else if (sides.length === 0) return LEVEL;
    else if (open.length === 0) {
      if (isFlat) yield* searchFloor(profile, valley);
      if (search.best === best) return yield* conclude(search, valley);
    } else {
      const isDue = monitor.iterations >= FREE_STEPS && monitor.iterations % 3 === 0;
      const vertex = isDue ? undefined : parabolicPoint(search, valley, open, stepBefore / 2);
      const x = vertex ?? sectionPoint(search, open[0]);
      [lastStep, stepBefore] = [Math.abs(x - best.x), vertex === undefined ? Math.abs(open[0].gap) : lastStep];
      yield* profile.visit(x);
    }
  }
  return UNBOUNDED;
}

/** Evaluates the golden points and the ends, and looks further if f is finite at none. */
function* begin(search: Search, profile: Profile): Task<void> {
  const { lower, upper } = search;
  for (const x of [profile.at(GOLDEN), lower, upper, profile.at(1 - GOLDEN)]) yield* profile.visit(x, false);
  const isLost = (): boolean => !(search.best.value < Infinity);
  if (isLost()) yield* profile.scan(SCAN.fine);
  for (let offset = search.width; isLost() && offset > 0; offset *= NARROW) {
    for (const x of [lower + offset, upper - offset, offset, -offset]) yield* profile.visit(x);
  }
  if (isLost()) {
    throw new RangeError(
      `f must be finite somewhere in [${lower}, ${upper}], but is NaN or Infinity wherever it was called`,
    );
  }
}

/** Looks for a dip between each edge of a wide floor and its tail, which a tie at the edge would hide. */
function* searchFloor(profile: Profile, { sides, floorWidth }: Valley): Task<void> {
  for (const { edge, gap } of sides) {
    for (let share = NARROW; share > Number.EPSILON; share /= 4) {
      yield* profile.visit(edge - Math.sign(gap) * share * floorWidth);
    }
  }
}

function* conclude(search: Search, { sides, floor }: Valley): Task<Outcome> {
  if (yield* isPole(search, sides)) return UNBOUNDED;
  // Where rounding cannot tell an end from the points beside it, the minimum is at the end.
  search.best = floor.find(({ x }) => x === search.lower || x === search.upper) ?? search.best;
  return CONVERGED;
}

/** The vertex of the parabola through the best point and its two lowest neighbours, if it is safe to go there. */
function parabolicPoint(search: Search, valley: Valley, open: readonly Side[], longest: number): number | undefined {
  const { neighbours, floorWidth, sides } = valley;
  if (neighbours.length < 2) return undefined;
  const { best, tolerance } = search;
  const [w, v] = neighbours;
  // In units that put w at (1, 1) and the best point at (0, 0), the parabola is c·t² + (1 − c)·t.
  const [unit, rise] = [w.x - best.x, w.value - best.value];
  const t = (v.x - best.x) / unit;
  const c = ((v.value - best.value) / rise / t - 1) / (t - 1);
  const step = (unit * (c - 1)) / (2 * c);
  if (!(c > 0 && Math.abs(step) < longest)) return undefined;

  // The least step is the longest that could close a side.
  const byValue = (Math.abs(unit) * Math.sqrt((tolerance * Math.abs(best.value)) / rise / c)) / 2;
  const least = Math.max(Math.min(tolerance * search.scaleAt(best.x), byValue), 2 * floorWidth, spacingAt(best.x));
  const isShort = Math.abs(step) < least;
  // Beside an end a short step would let noise decide.
  if (isShort && sides.length < 2) return undefined;
  const x = isShort ? open[0].edge + Math.sign(open[0].gap) * least : best.x + step;
  return open.some(({ edge, gap }) => (x - edge) / gap > 0 && (x - edge) / gap < 0.9) ? x : undefined;
}

/** The golden section of a gap, or a point nearer in magnitude to an edge that is an end of the interval or near 0. */
function sectionPoint(search: Search, { edge, gap }: Side): number {
  const length = Math.abs(gap);
  let step = GOLDEN * length;
  if (length < NARROW * search.width) {
    const isAnchor = edge === 0 || edge === search.lower || edge === search.upper;
    const holdsZero = Math.sign(edge) * Math.sign(edge + gap) < 0;
    if (holdsZero) return 0;
    const leap = length * Math.sqrt(length / search.width);
    step = Math.min(step, isAnchor ? leap : Math.max(leap, Math.sqrt(length) * Math.sqrt(Math.abs(edge))));
  }
  return edge + Math.sign(gap) * Math.max(step, spacingAt(edge));
}

/** Whether f falls to −∞ between two neighbouring numbers. */
function* isPole(search: Search, sides: readonly Side[]): Task<boolean> {
  const { best } = search;
  for (const { edge, gap } of sides) {
    if (best.value === 0 || Math.abs(gap) > 2 * spacingAt(edge)) continue;
    let isAtEnd = false;
    const valueAt = function* (multiple: number): Task<number | undefined> {
      if (isAtEnd) return undefined;
      const { x, value } = yield* search.evaluate(edge + 8 * multiple * Math.sign(gap) * spacingAt(edge));
      isAtEnd = x === search.lower || x === search.upper;
      return value;
    };
    if (yield* isPoleAlong(valueAt, -Infinity)) return true;
  }
  return search.best.value === -Infinity;
}
