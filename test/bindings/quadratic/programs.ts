// Random quadratic programs of the hard kinds, as plain arrays, and their optimality conditions.
import { ActiveSetQp } from '../../../bindings/quadratic/active-set.js';
import {
  apply,
  dot,
  entries,
  magnitude,
  plus,
  randomDefinite,
  randomMatrix,
  randomVector,
  range,
  times,
} from '../steps/support.js';

const pick = (random, choices) => choices[Math.floor(random() * choices.length)];
const below = (random, count) => Math.floor(random() * count);
const absolute = (x) => x.map(Math.abs);

function gram(n, factor) {
  return range(n).map((i) => range(n).map((j) => factor.reduce((sum, row) => sum + row[i] * row[j], 0)));
}

/** Limits around values, of which the given share lies on one. */
function limitsAround(random, values, touching, mayBeInfinite) {
  const gap = () => (random() < touching ? 0 : mayBeInfinite && random() < 0.4 ? Infinity : 2 * random());
  const pairs = values.map((value) => {
    const pair = [value - gap(), value + gap()];
    if (pair[0] === pair[1] && random() < 0.8) pair[1] += 1;
    return pair;
  });
  return [pairs.map(([low]) => low), pairs.map(([, high]) => high)];
}

function around(random, x, hessian, gradient, rows, touching, isOpen = false) {
  const [lower, upper] = limitsAround(random, x, touching, isOpen);
  const [rowLower, rowUpper] = limitsAround(random, apply(rows, x), touching, true);
  return { hessian, gradient, rows, rowLower, rowUpper, lower, upper, x };
}

function withDependents(random, n, rows) {
  const extra = range(rows.length && below(random, n + 2)).map(() => {
    const [a, b] = [pick(random, rows), pick(random, rows)];
    return pick(random, [a, times(-3, a), plus(a, random(), b), times(0, a)]);
  });
  return [...extra, ...rows];
}

/** Many entries become zero or tiny, in a way that no units can mend. */
const thinned = (random, row) => row.map((entry) => entry * pick(random, [0, 0, 0, 1, 1, 1e-8, 1e-17]));
const someRows = (random, n) => randomMatrix(random, below(random, 2 * n + 1), n);
const lowRank = (random, n) => gram(n, randomMatrix(random, below(random, n + 1), n));
const general = (random, n, hessian, rows, touching, isOpen = false) =>
  around(random, randomVector(random, n), hessian, times(3, randomVector(random, n)), rows, touching, isOpen);

/** The subproblem in (d, t) of an SQP method on the L∞ penalty. The first rows of the Jacobian are equalities. */
export function penaltyProgram({ b, g, jacobian, c, equalities, penalty, radius }) {
  const twins = jacobian.slice(0, equalities).map((row) => times(-1, row));
  const rowLower = [...times(-1, c), ...c.slice(0, equalities)];
  return {
    hessian: [...b.map((row) => [...row, 0]), [...g.map(() => 0), 0]],
    gradient: [...g, penalty],
    rows: [...jacobian, ...twins].map((row) => [...row, 1]),
    rowLower,
    rowUpper: rowLower.map(() => Infinity),
    lower: [...g.map(() => -radius), 0],
    upper: [...g.map(() => radius), Infinity],
    x: [...g.map(() => 0), Math.max(0, ...rowLower)],
  };
}

function randomPenalty(random, n, shape) {
  const jacobian = withDependents(random, n, randomMatrix(random, below(random, n + 2), n).map(shape));
  const size = pick(random, [0, 1e-12, 1e-6, 1]);
  const isConsistent = random() < 0.7;
  const c = isConsistent ? apply(jacobian, randomVector(random, n)) : randomVector(random, jacobian.length);
  return penaltyProgram({
    b: randomDefinite(random, n, pick(random, [1, 4])),
    g: randomVector(random, n),
    jacobian,
    c: times(size, c),
    equalities: below(random, jacobian.length + 1),
    penalty: pick(random, [1, 10, 1e4, 1e8, 1e12]),
    radius: pick(random, [1e-6, 0.1, 10]),
  });
}

/** Each has a minimum. */
export const kinds = {
  definite: (random, n) => general(random, n, randomDefinite(random, n), someRows(random, n), 0.1, true),
  illConditioned: (random, n) => general(random, n, randomDefinite(random, n, 6), someRows(random, n), 0.1, true),
  singular: (random, n) => general(random, n, lowRank(random, n), someRows(random, n), 0.1),
  linear: (random, n) => general(random, n, gram(n, []), someRows(random, n), 0.1),
  dependent: (random, n) => general(random, n, lowRank(random, n), withDependents(random, n, someRows(random, n)), 0.3),
  degenerate(random, n) {
    const integers = (m) => randomMatrix(random, m, n).map((row) => row.map((entry) => Math.round(entry)));
    const [x, gradient] = integers(2);
    return around(random, x, gram(n, integers(below(random, 3))), gradient, integers(3 * n), 0.4);
  },
  graded(random, n) {
    const thin = (row) => thinned(random, row);
    const hessian = gram(n, randomMatrix(random, n, n).map(thin));
    const program = general(random, n, hessian, withDependents(random, n, someRows(random, n).map(thin)), 0.2);
    return random() < 0.5 ? program : { ...program, gradient: thin(program.gradient) };
  },
  /** Least squares without bounds, whose minimizers fill a subspace. */
  level(random, n) {
    const hessian = lowRank(random, n);
    const gradient = apply(hessian, randomVector(random, n));
    return around(random, randomVector(random, n), hessian, gradient, someRows(random, n).slice(n), 0.1, true);
  },
  penalty: (random, n) => randomPenalty(random, n, (row) => row),
  gradedPenalty: (random, n) => randomPenalty(random, n, (row) => thinned(random, row)),
};

export function load(qp, program) {
  for (const [name, values] of Object.entries(program)) qp[name].values.set(values.flat());
  return qp;
}

export const solverOf = (workspace, program) =>
  load(new ActiveSetQp(workspace, program.x.length, program.rows.length), program);

export const solutionOf = (qp) => ({
  x: entries(qp.x),
  rowMultipliers: entries(qp.rowMultipliers),
  boundMultipliers: entries(qp.boundMultipliers),
});

export const valueAt = ({ hessian, gradient }, x) => dot(gradient, x) + dot(x, apply(hessian, x)) / 2;

/** The program in other units of its variables, rows and objective, and the way back for its solution. */
export function inOtherUnits(random, program, decades) {
  const units = program.x.map(() => magnitude(random, decades));
  const rowUnits = program.rows.map(() => magnitude(random, decades));
  const cost = magnitude(random, decades);
  const by = (x, factors) => x.map((entry, i) => entry * factors[i]);
  const over = (x) => x.map((entry, j) => entry / units[j]);
  return {
    changed: {
      hessian: program.hessian.map((row, i) => row.map((entry, j) => cost * entry * (units[i] * units[j]))),
      gradient: times(cost, by(program.gradient, units)),
      rows: program.rows.map((row, i) => times(rowUnits[i], by(row, units))),
      rowLower: by(program.rowLower, rowUnits),
      rowUpper: by(program.rowUpper, rowUnits),
      lower: over(program.lower),
      upper: over(program.upper),
      x: over(program.x),
    },
    restore: ({ x, rowMultipliers, boundMultipliers }) => ({
      x: by(x, units),
      rowMultipliers: times(1 / cost, by(rowMultipliers, rowUnits)),
      boundMultipliers: times(1 / cost, over(boundMultipliers)),
    }),
  };
}

/**
 * The largest relative errors in the conditions of Karush, Kuhn and Tucker. The slope of a variable that a bound holds
 * does not count as the scale of the others.
 */
export function kktErrors(program, { x, rowMultipliers, boundMultipliers }) {
  const { hessian, gradient, rows } = program;
  // A solution at zero is judged by the rounding of the points on the way, whose size is near 1.
  const length = Math.max(...absolute(x), ...absolute(program.x), Number.EPSILON);
  const limitError = (value, low, high, multiplier) =>
    Math.max(low - value, value - high, multiplier > 0 ? value - low : multiplier < 0 ? high - value : 0) / length;
  const limits = Math.max(
    ...x.map((value, j) => limitError(value, program.lower[j], program.upper[j], boundMultipliers[j])),
    ...apply(rows, x).map((value, i) => limitError(value, program.rowLower[i], program.rowUpper[i], rowMultipliers[i])),
  );
  const terms = x.map((_, j) => [
    gradient[j] - boundMultipliers[j],
    ...hessian[j].map((entry, k) => entry * x[k]),
    ...rows.map((row, i) => -row[j] * rowMultipliers[i]),
  ]);
  const sum = (list) => list.reduce((total, term) => total + term, 0);
  const floor = 1e-3 * length * Math.max(...hessian.map((row, j) => row[j]));
  const size = Math.max(...terms.map((list) => sum(absolute(list))), floor, 1e-300);
  const slopes = Math.max(...terms.map((list, j) => Math.abs(sum(list)) / (size + Math.abs(gradient[j]))));
  return { limits, slopes };
}
