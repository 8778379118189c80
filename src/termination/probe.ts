/**
 * The one probe. Where derivatives cannot tell a minimum from a saddle, an inflection or a plateau, it samples a merit
 * function along a line through the point.
 */
import type { Task } from '../run/task.js';

/**
 * - `falling`: a lower point was found, and followed downhill.
 * - `rising`: the point is a minimum along the line, if perhaps one of a bounded stretch of them.
 * - `level`: nothing changes on either side, as far as the line reaches.
 * - `plateau`: the merit is level for a long way and rises beyond that, as on the tail of exp(−x).
 * - `unknown`: the line was lost before anything changed.
 */
export type Trend = 'falling' | 'rising' | 'level' | 'plateau' | 'unknown';

/** Distances are signed, and 1 moves some variable by its own size. */
export interface Line {
  /** The merit at a distance, less that at the point. NaN where it is not defined, or the line is lost. */
  riseAt(distance: number): Task<number>;
  /** The distance at which the bounds end the line on one side. */
  room(sign: number): number;
  readonly nearest: number;
  readonly farthest: number;
  /** Merits that differ by no more than this are level. */
  readonly margin: number;
}

/** Distances grow by this ratio: more slowly from 1 on, where a peak is easily missed, and much faster far from 1. */
const RATIO = 8;
const TINY = RATIO ** -12;
/** The rim of a plateau is located within this ratio, since a narrow dip may lie there. */
const RIM = 1.001;
/** Any power from the first on grows by this factor when the distance grows by RATIO. */
const LEAST_GROWTH = 6;

/** The merit is level up to the distance `near`, and does what `end` says at `far`. */
interface Ray {
  end: 'falling' | 'rising' | 'level' | 'bounded' | 'lost';
  near: number;
  far: number;
}

export function* classify(line: Line): Task<Trend> {
  const rays: Ray[] = [];
  for (const sign of [1, -1]) {
    const ray = yield* trace(line, sign);
    if (ray.end === 'falling') return yield* descend(line, ray.far);
    rays.push(ray);
  }
  const [short, long] = rays.sort((a, b) => Math.abs(a.near) - Math.abs(b.near));
  const wall = rays.find(({ end }) => end === 'rising');
  if (!wall) return rays.some(({ end, near }) => end === 'lost' && Math.abs(near) < 1) ? 'unknown' : 'level';
  const other = wall === short ? long : short;
  // A side that a bound ends before it could have risen, as the other side did, is no plateau.
  const least = other.end === 'bounded' ? Math.max(RATIO * Math.abs(wall.far), 1) : 1;
  const isLopsided = other.end !== 'rising' && Math.abs(other.near) >= least;
  const isWide = long.end === 'rising' && Math.abs(long.near) >= 1;
  if (!isLopsided && !isWide) return other.end === 'lost' ? 'unknown' : 'rising';
  const rim = isLopsided ? wall : long;
  yield* narrow(line, rim, RIM);
  if (rim.end === 'falling') return yield* descend(line, rim.far);
  if (rim.end === 'lost') return 'unknown';
  const isHinge = yield* isLopsided ? isPower(line, rim.near, rim.far - rim.near) : isPower(line, 0, rim.far);
  return isHinge ? 'rising' : 'plateau';
}

/** Goes out on one side until the merit changes. */
function* trace(line: Line, sign: number): Task<Ray> {
  const room = line.room(sign);
  const last = Math.min(room, line.farthest);
  const ray: Ray = { end: 'level', near: 0, far: 0 };
  for (let distance = line.nearest; ray.end === 'level' && Math.abs(ray.near) < last; distance = further(distance)) {
    yield* visit(line, ray, sign * Math.min(distance, last));
  }
  if (ray.end === 'level' && room < line.farthest) ray.end = 'bounded';
  yield* narrow(line, ray, RATIO);
  return ray;
}

function further(distance: number): number {
  if (distance >= 1 && distance < 4 * RATIO) return 2 * distance;
  return Math.max(RATIO * distance, distance < TINY ? Math.sqrt(distance) : distance ** 2);
}

/** Bisects between the level stretch and the first change beyond it. */
function* narrow(line: Line, ray: Ray, ratio: number): Task<void> {
  while ((ray.end === 'rising' || ray.end === 'lost') && ray.near !== 0 && ray.far / ray.near > ratio) {
    yield* visit(line, ray, ray.near * Math.sqrt(ray.far / ray.near));
  }
}

function* visit(line: Line, ray: Ray, distance: number): Task<void> {
  const rise = yield* line.riseAt(distance);
  if (Math.abs(rise) <= line.margin) {
    ray.near = distance;
  } else {
    ray.far = distance;
    ray.end = rise < 0 ? 'falling' : rise < Infinity ? 'rising' : 'lost';
  }
}

function* descend(line: Line, from: number): Task<'falling'> {
  const last = Math.min(line.room(Math.sign(from)), line.farthest);
  for (let distance = from, lowest = -line.margin; Math.abs(distance) < last;) {
    const rise = yield* line.riseAt((distance *= RATIO));
    if (!(rise < lowest)) break;
    lowest = rise;
  }
  return 'falling';
}

/**
 * Whether the merit rises like a power of the distance from `origin`, as max(0, x)² does, so that the level stretch is a
 * set of true minima. A power grows by the same factor with each rung, and a tail by a far larger one each time.
 */
function* isPower(line: Line, origin: number, unit: number): Task<boolean> {
  // The rungs must fit within the bounds, beyond which nothing rises.
  const ratio = Math.min(Math.cbrt((line.room(Math.sign(unit)) - Math.abs(origin)) / Math.abs(unit)), RATIO);
  if (!(ratio > 1)) return false;
  const rises: number[] = [];
  for (let rung = 1; rung <= 3; rung++) rises.push(yield* line.riseAt(origin + unit * ratio ** rung));
  const [first, second] = [rises[1] / rises[0], rises[2] / rises[1]];
  const least = LEAST_GROWTH ** (Math.log(ratio) / Math.log(RATIO));
  return first > least && second > least && second < first ** Math.min((1 + ratio) / 2, 2);
}
