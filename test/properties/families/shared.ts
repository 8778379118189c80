/**
 * What the families share. A family takes `{ draw, n, solution, u }`, where u are coordinates that vanish at the
 * solution, and gives the parts of a problem in natural units, in which the variables are of order 1:
 *
 * - `outputs`: the objective, the residuals or the equations, as expressions;
 * - `solution`: if it is another than the one offered, and `null` if there is none;
 * - `levelsOff`: there is no solution, but far out the optimality conditions hold to rounding;
 * - `edgeValue`: the least value on the edge of a jump, where that is a local minimum;
 * - `isUnique`: whether no other point is a solution, not even a local one;
 * - `start`, `lower`, `upper`, `constraints`, `data`: where the family has its own;
 * - `variableUnits`: the units in which the solver must see the variables, where those are the point of the family.
 */
import { dot, list, plus, times, unit } from '../algebra.js';
import { affine, sum } from '../expression.js';

export const variable = (n, j) => affine(unit(n, j), Array(n).fill(0));

/** Coordinates along the axes or turned, stretched by up to 2 either way. */
export function coordinates(draw, origin) {
  const n = origin.length;
  const axes = draw.chance(0.25) ? list(n, (j) => unit(n, j)) : draw.rotation(n);
  return axes.map((axis) => affine(times(draw.decades(-0.3, 0.3), axis), origin));
}

export const alongAxes = (origin) => origin.map((_, j) => affine(unit(origin.length, j), origin));

/** What a family takes, for a solution whose every entry is of order 1. A zero would have no size to get right. */
export function baseOf(draw, n = draw.integer(1, 4)) {
  const solution = list(n, () => draw.pick([-1, 1]) * draw.between(0.5, 2));
  return { draw, n, solution, u: coordinates(draw, solution) };
}

/** A start at which the first coordinate has the given value, and the others are of order 1. */
export function awayAlong(draw, { solution, u }, first) {
  const move = (z, { slopes }, k) => plus(z, (k === 0 ? first : draw.normal()) / dot(slopes, slopes), slopes);
  return u.reduce(move, solution);
}

/** As many orthogonal combinations of the terms as asked for. */
export function mixed(draw, terms, count = terms.length) {
  return draw.rotation(count).map((row) => sum(terms, row.slice(0, terms.length)));
}

/**
 * A box around the solution. `forces` are the multipliers that its bounds are to have: positive at a lower bound,
 * negative at an upper one, and zero where the bound is degenerate or not reached.
 */
export function boxAround(draw, solution) {
  const sides = solution.map((x) => {
    const gap = () => (draw.chance(0.4) ? Infinity : draw.decades(-2, 1));
    const kind = draw.pick(['inside', 'inside', 'inside', 'active', 'active', 'degenerate']);
    const force = kind === 'active' ? draw.decades(-2, 1) : 0;
    if (draw.chance(0.03)) return [x, x, force];
    if (kind === 'inside') return [x - gap(), x + gap(), 0];
    return draw.chance(0.5) ? [x, x + gap(), force] : [x - gap(), x, -force];
  });
  const [lower, upper, forces] = list(3, (k) => sides.map((side) => side[k]));
  return { lower, upper, forces };
}
