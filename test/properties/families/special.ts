/** Problems of the solvers that take matrices or an interval. */
import { combine, list, norm, orthonormalize, outside, plus, singularValues, transpose, dot } from '../algebra.js';
import { affine, atan, exp, power, shifted, sin, squared, sum } from '../expression.js';
import { objectives } from './objectives.js';

/** The residual at the solution is orthogonal to the positive and degenerate columns, and holds the others at zero. */
const nonnegative =
  (shape, isUnique = false) =>
  ({ draw, n }) => {
    const drawn = transpose(shape(draw, n));
    const kinds = drawn.map(() => draw.pick(['positive', 'positive', 'held', 'held', 'degenerate']));
    const solution = kinds.map((kind) => (kind === 'positive' ? draw.decades(-2, 1) : 0));
    const basis = orthonormalize(drawn.filter((_, j) => kinds[j] !== 'held'));
    const residuals = outside(basis, drawn[0].map(draw.chance(0.3) ? () => 0 : draw.normal));
    const A = transpose(
      drawn.map((column, j) => (kinds[j] === 'held' && dot(column, residuals) < 0 ? column.map((a) => -a) : column)),
    );
    const origin = Array(n).fill(0);
    const outputs = A.map((row) => affine(row, origin));
    const data = A.map((row, i) => dot(row, solution) - residuals[i]);
    return {
      outputs,
      data,
      solution,
      isUnique,
      matrixNorm: norm(A.flat()),
      start: origin,
      lower: origin,
      upper: Array(n).fill(Infinity),
    };
  };

export const nonnegativeFits = {
  tall: nonnegative((draw, n) => draw.matrix(n + draw.integer(1, 5), n), true),
  wide: nonnegative((draw, n) => draw.matrix(draw.integer(1, n), n)),
  'nearly parallel columns': nonnegative((draw, n) => {
    const spread = draw.decades(-4, -1);
    return draw.matrix(n + 3, n).map((row) => row.map((a) => 1 + spread * a));
  }),
  'repeated and zero columns': nonnegative((draw, n) => {
    const factor = draw.pick([0, 1, 2]);
    return draw.matrix(n + 2, n).map((row) => [...row.slice(0, -1), factor * row[0]]);
  }),
};

const spectrum =
  (spread) =>
  ({ draw, n }) => {
    const solution = list(n, draw.normal);
    const rows = n + draw.integer(0, 2);
    const basis = list(n, () => draw.matrix(rows, n));
    const targets = singularValues(combine(basis, solution));
    return { basis, targets, solution, start: plus(solution, spread, solution.map(draw.normal)) };
  };

export const spectra = {
  'near start': spectrum(0.02),
  'far start': spectrum(1),
  'rank too low'({ draw, n }) {
    const basis = list(n + 1, () => [list(n + 1, draw.normal), ...list(n, () => Array(n + 1).fill(0))]);
    return { basis, targets: basis.map(() => draw.between(0.1, 2)), start: basis.map(draw.normal), solution: null };
  },
};

/** An interval that reaches up to 10 to either side of the solution, or may end there if it is 0, which is exact in all units. */
const onInterval = (family) => (base) => {
  const { draw, solution } = base;
  const problem = family(base);
  const reach = () => (problem.solution !== null && solution[0] === 0 && draw.chance(0.3) ? 0 : draw.decades(-2, 1));
  return { ...problem, lower: [solution[0] - reach()], upper: [solution[0] + reach()] };
};
const crossing = (f, more = { isUnique: true }) => onInterval(({ u: [v] }) => ({ outputs: [f(v)], ...more }));

export const scalarObjectives = {
  ...Object.fromEntries(
    [
      'quadratic',
      'exponential walls',
      'hyperbolas',
      'singular quartic',
      'wells',
      'ripples',
      'bell with flat tails',
    ].map((name) => [name, onInterval(objectives[name])]),
  ),
  'slope to an end': ({ draw, solution }) => ({
    outputs: [exp(affine([1], solution))],
    lower: solution,
    upper: [solution[0] + draw.decades(-2, 1)],
    isUnique: true,
  }),
  pole: crossing((v) => sum([power(squared(v), -1)], [-1]), { solution: null }),
};

export const scalarEquations = {
  exponential: crossing((v) => shifted(exp(v), -1)),
  'steep arctangent': crossing((v) => atan(sum([v], [1000]))),
  'triple root': crossing((v) => power(v, 3)),
  'ninth power': crossing((v) => power(v, 9), {}),
  waves: crossing((v) => sum([v, sin(sum([v], [5]))], [1, 0.9])),
  pole: crossing((v) => power(v, -1), { solution: null }),
};
