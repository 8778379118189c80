/** Hard kinds in which the start, or a bound, misleads about the size of the answer or of the function. */
import { list } from '../algebra.js';
import { exp, power, product, shifted, squared, sum, sumOfSquares } from '../expression.js';
import { objectives, programs } from './objectives.js';
import { alongAxes, awayAlong, baseOf, variable } from './shared.js';
import { equations, fits } from './systems.js';

/** Families that are solved from any ordinary start, so that a failure is one of scale. */
const EASY = {
  minimize: ['quadratic', 'exponential walls', 'hyperbolas', 'level trough'].map((name) => objectives[name]),
  constrained: [programs['quadratic program'], programs['convex program']],
  fit: [fits.linear, fits['rank-deficient'], fits['large residuals']],
  root: [equations.linear, equations.cubics, equations['curved valley']],
};
const LINEAR = {
  minimize: objectives.quadratic,
  constrained: programs['quadratic program'],
  fit: fits.linear,
  root: equations.linear,
};
const cubics = (u) => u.map((v) => sum([v, power(v, 3)]));
/** These are posed along the axes: turned, a far start would lose the small terms to rounding. */
const POLYNOMIAL = {
  minimize: ({ u }) => ({ outputs: [sum(u.flatMap((v) => [squared(v), power(v, 4)]))], isUnique: true }),
  fit: ({ u }) => ({ outputs: [...cubics(u), u[0]], isUnique: true }),
  root: ({ u }) => ({ outputs: cubics(u), isUnique: true }),
};

/** Chooses each variable by chance, and at least one. */
function someOf(draw, n) {
  const certain = draw.integer(0, n - 1);
  return list(n, (j) => j === certain || draw.chance(0.5));
}

/** A start with `unusual()` in some variables, and near the solution in the others. */
const startWith = (draw, solution, unusual) =>
  someOf(draw, solution.length).map((isChosen, j) => (isChosen ? unusual() : solution[j] + draw.normal()));

/** The solver sees a start of 1, and an answer of down to 1e-40. */
export function answerFarBelow(draw, type) {
  const base = baseOf(draw);
  const isLinear = type === 'constrained' || draw.chance(0.7);
  const parts = isLinear ? LINEAR[type](base) : POLYNOMIAL[type]({ ...base, u: alongAxes(base.solution) });
  const start = startWith(draw, base.solution, () => draw.decades(8, isLinear ? 40 : 20));
  return { solution: base.solution, ...parts, start, variableUnits: start.map((z) => 1 / Math.abs(z)) };
}

/** The solver sees a start of 1, and an answer of up to 1e40. */
export function answerFarAbove(draw, type) {
  const base = baseOf(draw);
  const start = startWith(draw, base.solution, () => draw.decades(-40, -8));
  const variableUnits = start.map((z) => 1 / Math.abs(z));
  return { solution: base.solution, ...draw.pick(EASY[type])(base), start, variableUnits };
}

/** The solver sees a start of 0, and answers from 1e-40 to 1e40. */
export function farAnswerFromZero(draw, type) {
  const base = baseOf(draw);
  const variableUnits = someOf(draw, base.n).map((isChosen) => (isChosen ? draw.decades(-40, 40) : 1));
  return { solution: base.solution, ...draw.pick(EASY[type])(base), start: Array(base.n).fill(0), variableUnits };
}

export function smallStart(draw, type) {
  const base = baseOf(draw);
  const start = startWith(draw, base.solution, () => draw.pick([-1, 1]) * draw.decades(-15, -3));
  return { solution: base.solution, ...draw.pick(EASY[type])(base), start };
}

/** Some variables start at zero, beyond a tiny bound that only keeps their sign. */
export function tinyBound(draw, type) {
  const base = baseOf(draw);
  const { solution } = base;
  const tiny = draw.chance(0.3) ? Number.EPSILON : draw.decades(-100, -10);
  return {
    solution,
    ...draw.pick(EASY[type])(base),
    start: startWith(draw, solution, () => 0),
    lower: solution.map((z) => (z > 0 ? tiny : -Infinity)),
    upper: solution.map((z) => (z < 0 ? -tiny : Infinity)),
  };
}

/**
 * The misfits of a model to its own values at the solution, as a problem of the given type. Each model that is used
 * here spans a Chebyshev system, so that the sum of squares has no other stationary point.
 */
export function exactFit(type, model, solution, start) {
  const { length: n } = solution;
  const count = type === 'root' ? n : n + 4;
  const parameters = list(n, (j) => variable(n, j));
  const values = list(count, (i) => model((4 * i) / (count - 1), parameters));
  const misfits = values.map((value) => shifted(value, -value.value(solution)));
  return { outputs: type === 'minimize' ? [sumOfSquares(misfits)] : misfits, solution, start, isUnique: true };
}

/** An exponential is up to e^150 at the start. */
export function hugeStart(draw, type) {
  if (draw.chance(0.5)) {
    const growth = (t, [a, b]) => product(a, exp(sum([b], [t])));
    const solution = [draw.between(0.5, 3), draw.between(0.3, 0.7)];
    return exactFit(type, growth, solution, [draw.decades(-1, 1), draw.between(5, 35)]);
  }
  const base = baseOf(draw);
  const { solution, u } = base;
  const start = awayAlong(draw, base, draw.between(20, 150));
  if (type === 'minimize') return { ...objectives['exponential walls'](base), solution, start };
  const outputs = u.map((v) => shifted(exp(v), -1));
  return { outputs: type === 'fit' ? [...outputs, u[0]] : outputs, solution, start, isUnique: true };
}
