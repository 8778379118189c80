/** Residuals, equations and complementarity problems. */
import { list, orthonormalize, outside, transpose } from '../algebra.js';
import { affine, atan, exp, log, power, product, shifted, sin, squared, sum } from '../expression.js';
import { boxAround, mixed, variable } from './shared.js';

/** Data that the model meets exactly, or misses by errors orthogonal to its Jacobian, which keep the solution stationary. */
export function fitted(draw, outputs, solution, more = {}) {
  const columns = orthonormalize(transpose(outputs.map((output) => output.expand(solution).gradient)));
  const noise = draw.chance(0.4) ? 0 : draw.decades(-6, more.isUnique ? 1 : -1);
  const errors = outside(columns, outputs.map(draw.normal));
  return { outputs, solution, data: outputs.map((output, i) => output.value(solution) + noise * errors[i]), ...more };
}

/** A model of three positive parameters at times in (0, 4], from a start within a factor of 3. */
const curve =
  (model) =>
  ({ draw }) => {
    const solution = list(3, () => draw.between(0.5, 2));
    const count = draw.integer(5, 12);
    const outputs = list(count, (i) =>
      model(
        (4 * (i + 1)) / count,
        list(3, (j) => variable(3, j)),
      ),
    );
    return fitted(draw, outputs, solution, { start: solution.map((x) => x * draw.decades(-0.5, 0.5)) });
  };
const tall = (draw, terms) => mixed(draw, terms, terms.length + draw.integer(1, 4));
const graded = (draw, terms, decades) => terms.map((term) => sum([term], [draw.decades(0, decades)]));
const raised = (draw, terms) => terms.map((term) => shifted(term, draw.normal()));
export const withFirst = (term, u) => [term, ...u.slice(1)];

export const fits = {
  linear: ({ draw, solution, u }) => fitted(draw, raised(draw, tall(draw, u)), solution, { isUnique: true }),
  'ill-conditioned linear': ({ draw, solution, u }) =>
    fitted(draw, tall(draw, graded(draw, u, 4)), solution, { isUnique: true }),
  'rank-deficient': ({ draw, n, solution, u }) =>
    fitted(draw, mixed(draw, u.slice(0, Math.max(n - 1, 1)), n + 2), solution),
  singular: ({ draw, solution, u }) => ({ outputs: tall(draw, withFirst(squared(u[0]), u)), solution }),
  'large residuals': ({ draw, u }) => ({
    outputs: u.flatMap((v) => [v, shifted(squared(v), draw.decades(-1, 1.5))]),
    isUnique: true,
  }),
  waves: ({ draw, solution, u }) =>
    fitted(
      draw,
      tall(draw, u).map((v) => sum([v, sin(sum([v], [3]))])),
      solution,
    ),
  decay: curve((t, [a, k, c]) => sum([product(a, exp(sum([k], [-t]))), c])),
  peak: curve((t, [a, centre, k]) => product(a, exp(sum([product(k, squared(shifted(centre, -t)))], [-1])))),
  saturation: curve((t, [a, k, c]) => sum([product(a, power(shifted(k, t), -1)), c], [t, 1])),
  'infimum at infinity': ({ u }) => ({
    outputs: [...u.slice(1), exp(u[0]), shifted(exp(u[0]), 1)],
    solution: null,
    levelsOff: true,
  }),
};

/** Equations that are mixed or not, and in units up to 1000 apart. */
export const system = (terms, more) => (base) => {
  const { draw } = base;
  const rows = draw.chance(0.7) ? mixed(draw, terms(base)) : terms(base);
  return { outputs: draw.chance(0.3) ? graded(draw, rows, 3) : rows, ...more };
};
const UNIQUE = { isUnique: true };
const NONE = { solution: null };

export const equations = {
  linear: system(({ draw, u }) => graded(draw, u, 3), UNIQUE),
  cubics: system(({ u }) => u.map((v) => sum([v, power(v, 3)])), UNIQUE),
  exponentials: system(({ u }) => u.map((v) => shifted(exp(v), -1)), UNIQUE),
  arctangents: system(({ u }) => u.map(atan), UNIQUE),
  'logarithms, undefined beyond': system(({ u }) => u.map((v) => log(shifted(v, 1))), UNIQUE),
  'curved valley': system(({ u }) => u.map((v, k) => (k > 0 ? sum([v, squared(u[k - 1])], [10, -10]) : v)), UNIQUE),
  quadrics: system(({ draw, u }) =>
    u.map((v) => sum([v, product(draw.pick(u), draw.pick(u))], [1, draw.normal() / 2])),
  ),
  waves: system(({ draw, u }) => u.map((v) => sum([v, sin(draw.pick(u))], [1, 0.9]))),
  'double root': system(({ u }) => withFirst(squared(u[0]), u)),
  'parabola above zero': system(({ draw, u }) => withFirst(shifted(squared(u[0]), draw.decades(-6, 1)), u), NONE),
  'arctangent above zero': system(({ u }) => withFirst(shifted(atan(u[0]), 2), u), NONE),
  'exponential above zero': system(({ draw, u }) => withFirst(shifted(exp(u[0]), draw.decades(-3, 0)), u), NONE),
};

/** F = M(z − solution) + bend + forces, where M is positive definite unless `shift` is negative. */
const complementarity =
  (shift, bend?) =>
  ({ draw, n, solution }) => {
    const { lower, upper, forces } = boxAround(draw, solution);
    const [B, S] = [draw.matrix(n, n), draw.matrix(n, n)];
    const entry = (i, k) =>
      B.reduce((total, row) => total + row[i] * row[k], 0) + S[i][k] - S[k][i] + (i === k ? shift : 0);
    const outputs = list(n, (i) => {
      const linear = affine(
        list(n, (k) => entry(i, k)),
        solution,
        forces[i],
      );
      return bend ? sum([linear, bend(shifted(variable(n, i), -solution[i]))]) : linear;
    });
    return { outputs, lower, upper, isUnique: shift > 0 };
  };

export const complementarities = {
  'monotone linear': complementarity(0.1),
  'monotone cubic': complementarity(0.1, (v) => power(v, 3)),
  'monotone exponential': complementarity(0.1, (v) => shifted(exp(v), -1)),
  'indefinite linear': complementarity(-1),
  'indefinite cubic': complementarity(-1, (v) => power(v, 3)),
  'negative everywhere': ({ draw, n, u }) => ({
    outputs: withFirst(sum([squared(u[0])], [-1], -draw.decades(-3, 1)), u),
    lower: Array(n).fill(0),
    upper: Array(n).fill(Infinity),
    solution: null,
  }),
};
