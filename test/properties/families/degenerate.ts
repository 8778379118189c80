/** Hard kinds in which the derivatives mislead: they vanish where there is no solution, or lose rank at one. */
import { list, times } from '../algebra.js';
import {
  affine,
  atan,
  bowl,
  cos,
  exp,
  power,
  product,
  shifted,
  sin,
  squared,
  step,
  sum,
  sumOfSquares,
} from '../expression.js';
import { ball, objectives, plane, wave } from './objectives.js';
import { exactFit } from './scales.js';
import { awayAlong, baseOf, coordinates, variable } from './shared.js';
import { fits, system, withFirst } from './systems.js';

const near = (draw, solution) => solution.map((z) => z + draw.normal());
const bell = (v) => exp(sum([squared(v)], [-1]));
/** Residuals as they are, or their sum of squares for `minimize`. */
const outputsOf = (type, residuals) => (type === 'minimize' ? [sumOfSquares(residuals)] : residuals);

/** The start is where a bell, or a decay, has died away to rounding or nearly. */
export function plateau(draw, type) {
  if (type === 'root' || draw.chance(0.5)) {
    const cooling = (t, [c, a, time]) => sum([c, product(a, exp(sum([power(time, -1)], [-t])))]);
    const solution = list(3, () => draw.between(0.5, 2));
    return exactFit(type, cooling, solution, [...near(draw, solution.slice(0, 2)), draw.decades(-3.5, -1.5)]);
  }
  const base = baseOf(draw);
  const [first, ...rest] = base.u;
  const outputs =
    type === 'fit'
      ? [shifted(bell(first), -2), ...rest, sum([bell(first)], [0.5], -1)]
      : [sum([bell(first), ...rest.map(squared)], [-1, ...rest.map(() => 1)], 1)];
  return { outputs, solution: base.solution, start: awayAlong(draw, base, draw.between(5, 12)), isUnique: true };
}

/** A parabola or a cosine that stays above zero, at variables of up to 1e6. */
export function noRootFarOut(draw) {
  const centre = times(draw.decades(2, 6), baseOf(draw, draw.integer(1, 3)).solution);
  const u = coordinates(draw, centre);
  const gap = draw.decades(-6, -1);
  const first = draw.chance(0.5) ? shifted(squared(u[0]), gap) : sum([cos(u[0])], [-1], 1 + gap);
  return system(() => withFirst(first, u), { solution: null, start: near(draw, centre) })({ draw });
}

/** An equality, and its product with another function. Their gradients are parallel on the feasible set alone. */
export function dependentRows(draw) {
  const { solution, u } = baseOf(draw, draw.integer(2, 4));
  const row = draw.pick([plane, ball, wave])(draw, solution);
  const factor = draw.chance(0.5) ? shifted(plane(draw, solution), 1) : exp(sum([plane(draw, solution)], [0.3]));
  const tilt = affine(times(draw.decades(-1, 0.3), row.expand(solution).gradient), solution);
  const constraints = [{ row }, { row: product(factor, row), isImplied: true }];
  return {
    outputs: [sum([sumOfSquares(u), tilt])],
    constraints: draw.permutation(2).map((i) => ({ ...constraints[i], lower: 0, upper: 0 })),
    solution,
    start: near(draw, solution),
  };
}

/** One variable starts on the ridge between two wells, where no gradient moves it. */
export function largeSaddle(draw) {
  const n = draw.integer(41, 50);
  const solution = list(n, () => draw.between(0.5, 2));
  const ridge = draw.integer(0, n - 1);
  const weights = list(n, (j) => (j === ridge ? 0 : draw.decades(-0.5, 0.5)));
  const wells = squared(shifted(squared(variable(n, ridge)), -(solution[ridge] ** 2)));
  const start = draw.chance(0.5) ? Array(n).fill(0) : near(draw, solution).with(ridge, 0);
  return { outputs: [sum([bowl(weights, solution), wells], [1, draw.decades(-1, 0.5)])], solution, start };
}

/** The function jumps up on the way to the minimum, or an equation jumps across zero. */
export function jump(draw, type) {
  const base = baseOf(draw, draw.integer(type === 'root' ? 1 : 2, 3));
  const { solution, u } = base;
  const start = awayAlong(draw, base, -draw.between(1.5, 4));
  if (type === 'root') {
    const height = draw.decades(-2, 3);
    const outputs = withFirst(sum([u[0], step(u[0])], [1, 2 * height], -height), u);
    return { outputs, solution: null, start };
  }
  const wall = sum([step(shifted(u[0], 1))], [draw.decades(-1, 5)]);
  const outputs = outputsOf(type, [...u, wall]);
  return { outputs, solution, start, edgeValue: 1 };
}

/** Some residuals have a positive minimum at the solution, so that their rows of the Jacobian vanish there. */
export function singularGaussNewton(draw) {
  const { solution, u } = baseOf(draw);
  const outputs = u.map((v, k) => (k === 0 || draw.chance(0.5) ? shifted(squared(v), draw.decades(-1, 1)) : v));
  const start = near(draw, solution).map((z) => (draw.chance(0.3) ? z * draw.decades(-6, -2) : z));
  return { outputs: [...outputs, sum([outputs[0]], [0.5])], solution, start, isUnique: true };
}

/** One variable has no effect at all. */
export function idleVariable(draw, type) {
  const base = baseOf(draw, draw.integer(1, 3));
  const place = draw.integer(0, base.n);
  const solution = base.solution.toSpliced(place, 0, 1);
  const u = base.u.map(({ slopes }) => affine(slopes.toSpliced(place, 0, 0), solution));
  // The point of a circle that is nearest to a point outside it.
  const circle = () => ({ outputs: u.flatMap((v) => [sum([cos(v)], [2], -3), sum([sin(v)], [2]), sum([v], [0.1])]) });
  const families =
    type === 'fit' ? [circle, fits['large residuals']] : [objectives['exponential walls'], objectives.hyperbolas];
  const { outputs } = draw.pick(families)({ draw, u });
  return { outputs, solution, start: near(draw, solution) };
}

/** The minima fill a line, a plane or a sphere, and the walls are not quadratic. */
export function valley(draw, type) {
  const { n, solution, u } = baseOf(draw, draw.integer(2, 4));
  const start = near(draw, solution);
  const sphere = sum([sumOfSquares(u), u[0]], [1, -2]);
  const walls = draw.chance(0.25) ? [sphere] : u.slice(0, draw.integer(1, n - 1));
  if (type === 'fit') {
    const gap = draw.pick([0, draw.decades(-2, 0)]);
    const pair = (v) => [gap, -gap].map((offset) => sum([atan(v), v], [1, 0.1], offset));
    return { outputs: list(n, (k) => pair(walls[k % walls.length])).flat(), solution, start };
  }
  const softened = (v) => sum([power(shifted(squared(v), 1), 0.5), squared(v)], [1, 0.01], -1);
  return { outputs: [sum(walls.map(softened))], solution, start };
}
