/** Objectives without and with constraints. */
import { list, plus, times } from '../algebra.js';
import { affine, cos, exp, log, power, shifted, squared, sum, sumOfSquares } from '../expression.js';
import { coordinates } from './shared.js';

const unique = (f) => ({ outputs: [f], isUnique: true });
const several = (f) => ({ outputs: [f] });
const none = (f) => ({ outputs: [f], solution: null });
const bowlWith = (term, u) => sum([term, ...u.slice(1).map(squared)]);
const wells = (u) => sumOfSquares(u.map((v) => sum([squared(v), v], [1, -2])));

export const objectives = {
  quadratic: ({ u }) => unique(sumOfSquares(u)),
  'ill-conditioned quadratic': ({ draw, u }) =>
    unique(
      sum(
        u.map(squared),
        u.map(() => draw.decades(0, 6)),
      ),
    ),
  'exponential walls': ({ u }) => unique(sum(u.map((v) => sum([exp(v), v], [1, -1])))),
  hyperbolas: ({ u }) => unique(sum(u.map((v) => power(shifted(squared(v), 1), 0.5)))),
  'barriers, undefined beyond': ({ u }) => unique(sum(u.map((v) => sum([v, log(shifted(v, 1))], [1, -1])))),
  'singular quartic': ({ u }) => several(bowlWith(power(u[0], 4), u)),
  'level trough': ({ u }) => several(sumOfSquares(u.slice(0, Math.max(u.length - 1, 1)))),
  'curved valley'({ draw, u }) {
    const walls = u.slice(1).map((v, k) => sum([v, squared(u[k])], [1, -1]));
    return several(
      sum(
        [u[0], ...walls].map(squared),
        u.map((_, k) => (k > 0 ? draw.decades(0, 2) : 1)),
      ),
    );
  },
  wells: ({ u }) => several(wells(u)),
  'wells, from a saddle'({ solution, u }) {
    const { slopes } = u[0];
    return { ...several(wells(u)), start: plus(solution, 1 / Math.hypot(...slopes) ** 2, slopes) };
  },
  ripples: ({ u }) => several(sum(u.map((v) => sum([squared(v), cos(sum([v], [3]))], [0.2, -1])))),
  'bell with flat tails': ({ u }) => several(sum([exp(sum([sumOfSquares(u)], [-0.2]))], [-1])),
  'endless slope': ({ u }) => none(bowlWith(u[0], u)),
  'endless saddle': ({ u }) => none(bowlWith(sum([squared(u[0])], [-1]), u)),
  'endless cubic': ({ u }) => none(bowlWith(sum([power(u[0], 3), u[0]], [1, 0.1]), u)),
  'infimum at infinity': ({ u }) => ({ ...none(bowlWith(exp(u[0]), u)), levelsOff: true }),
};

/** Rows that vanish at the solution. */
export const plane = (draw, solution) => affine(solution.map(draw.normal), solution);
export const ball = (draw, solution) =>
  sum([plane(draw, solution), sumOfSquares(coordinates(draw, solution))], [1, -0.3]);
export const wave = (draw, solution) => sum([plane(draw, solution), cos(plane(draw, solution))], [1, 0.5], -0.5);

/** Tilts f so that the solution is a KKT point of rows that are active, degenerate, slack or repeated. */
function constrain({ draw, n, solution }, f, shapes, { isConvex = false, equalities = 0 } = {}) {
  let tilt = Array(n).fill(0);
  const constraints = list(draw.integer(1, 3), (i) => {
    const shape = draw.pick(shapes);
    const row = shape(draw, solution);
    const isEquality = i < Math.min(equalities, n - 1) && (shape === plane || !isConvex);
    const kind = isEquality ? 'active' : draw.pick(['active', 'active', 'degenerate', 'slack']);
    if (kind === 'active') tilt = plus(tilt, draw.decades(-1, 0.5), row.expand(solution).gradient);
    if (isEquality) return { row, lower: 0, upper: 0 };
    const upper = shape === plane && draw.chance(0.3) ? draw.decades(-1, 1) : Infinity;
    return { row, lower: kind === 'slack' ? -draw.decades(-2, 1) : 0, upper };
  });
  if (draw.chance(0.1)) constraints.push(constraints[0]);
  return { outputs: [sum([f, affine(tilt, solution)])], constraints, isUnique: isConvex };
}

const atLeast = (row, lower) => ({ row, lower, upper: Infinity });
const atMost = (row, upper) => ({ row, lower: -Infinity, upper });

export const programs = {
  'quadratic program': (base) =>
    constrain(base, sumOfSquares(base.u), [plane], { isConvex: true, equalities: base.draw.integer(0, 2) }),
  'convex program': (base) =>
    constrain(base, objectives['exponential walls'](base).outputs[0], [plane, ball], { isConvex: true, equalities: 1 }),
  'curved equalities': (base) => constrain(base, sumOfSquares(base.u), [ball, wave], { equalities: 2 }),
  'wells among waves': (base) => constrain(base, wells(base.u), [plane, ball, wave]),
  'slope over a ball'({ draw, solution }) {
    const row = ball(draw, solution);
    return { ...unique(affine(times(2, row.expand(solution).gradient), solution)), constraints: [atLeast(row, 0)] };
  },
  'planes that exclude each other': ({ draw, u }) => ({
    ...none(sumOfSquares(u)),
    constraints: [atLeast(u[0], draw.decades(-3, 1)), atMost(u[0], 0)],
  }),
  'plane that misses a ball': ({ draw, u }) => ({
    ...none(sum(u)),
    constraints: [atMost(sumOfSquares(u), 1), atLeast(u[0], 1 + draw.decades(-3, 1))],
  }),
  'endless feasible ray': ({ u }) => ({ ...none(bowlWith(u[0], u)), constraints: [atMost(u[0], 1)] }),
};
