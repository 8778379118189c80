/**
 * The check of a claimed solution. It uses exact derivatives and none of the library's code, and works in the
 * problem's natural units, so the units that the solver saw cannot sway it.
 */
import {
  combine,
  dot,
  eigenpairs,
  largest,
  list,
  multiply,
  norm,
  orthonormalize,
  plus,
  singularValues,
  times,
  unit,
  weighted,
} from './algebra.js';
import { affine, shifted, sumOfSquares } from './expression.js';
import { clamp } from './problems.js';

/** How far a variable may be from a solution, as a fraction of its own size: 100 times the default tolerance. */
const DISTANCE = 1e-6;
/** A change that is no larger than this many rounding errors of the function cannot be seen by a solver. */
const NOISE = 100 * Number.EPSILON;
/** Nor does a change count that is below this fraction of f's curvature at the solution: the tolerance, squared. */
const RESOLUTION = 1e-16;
/** No step is negligible, however short, if it lowers f by this fraction of its value and that curvature. */
const CLEAR_DECREASE = 1e-6;
/** Where there is one solution, a point this far from it is wrong whatever its derivatives say, as on a plateau. */
const FAR = 1e-2;
/** The default tolerance of nnls, with a margin for its being taken column by column. */
const BACKWARD_ERROR = 2e-8;
/** How far the quadratic model is followed along a direction that does not curve up. */
const REACH = 1e-2;

/**
 * The size of each variable. It is no less than the variable's natural unit, or than its value at the only solution if
 * that is smaller and not zero. Neither the start nor another variable has a say in it.
 */
export const sizesAt = ({ isUnique, solution }, z) =>
  z.map((entry, j) => Math.max(Math.abs(entry), (isUnique && Math.min(1, Math.abs(solution[j]))) || 1));

/** The expansion of an expression at z, in variables whose units are the `sizes`. */
function expandRelative(expression, z, sizes) {
  const { value, gradient, hessian, size } = expression.expand(z, true);
  const rows = hessian.map((row, i) => times(sizes[i], weighted(sizes, row)));
  return { value, size, gradient: weighted(sizes, gradient), hessian: rows };
}

/** The largest second derivative at the known solution, or 1: the scale of f, wherever a run starts or ends. */
export function curvatureOf(problem) {
  if (!problem.solution) return 1;
  return Math.max(1, ...objectiveOf(problem).expand(problem.solution, true).hessian.map(largest));
}

/** The function that a minimum or a fit minimizes. */
export const objectiveOf = ({ kind, outputs, data }) =>
  kind === 'fit' ? sumOfSquares(outputs.map((output, i) => shifted(output, -data[i]))) : outputs[0];

/** Whether z is the lowest point on the edge of a jump: a true local minimum, which only values can show. */
export const isAtEdge = (problem, z) => Math.abs(objectiveOf(problem).value(z) / problem.edgeValue - 1) <= 1e-6;

/** Says why z is no solution, or gives undefined. */
export function objection(problem, z) {
  if (!problem.solution && !problem.levelsOff) return 'the problem has no solution';
  if (!z.every(Number.isFinite)) return 'the point is not finite';
  return CHECKS[problem.kind](problem, z) ?? objectionToDistance(problem, z);
}

function objectionToDistance({ isUnique, solution }, z) {
  const isFar = isUnique && largest(plus(z, -1, solution)) > FAR * Math.max(1, largest(solution));
  return isFar ? `the point is [${z}], and the only solution [${solution}]` : undefined;
}

const CHECKS = {
  minimum: objectionToMinimum,
  fit: objectionToMinimum,
  root: (problem, z) => objectionToEquations(problem, z, () => false),
  complementarity: (problem, z) =>
    objectionToEquations(problem, z, (i, value) => {
      const bound = value > 0 ? problem.lower[i] : problem.upper[i];
      return Math.abs(z[i] - bound) <= DISTANCE * sizesAt(problem, z)[i];
    }),
  spectrum({ basis, targets }, z) {
    const wanted = [...targets].sort((a, b) => b - a);
    const miss = largest(plus(singularValues(combine(basis, z)), -1, wanted));
    return miss <= 1e-11 * wanted[0] ? undefined : `a singular value misses its target by ${miss}`;
  },
};

/** Each equation, by itself, must be met within the distance or to rounding. */
function objectionToEquations(problem, z, isExcused) {
  const sizes = sizesAt(problem, z);
  for (const [i, output] of problem.outputs.entries()) {
    const { value, gradient, size } = output.expand(z);
    const allowed = DISTANCE * norm(weighted(sizes, gradient)) + NOISE * size;
    if (!(Math.abs(value) <= allowed) && !isExcused(i, value)) return `equation ${i} is ${value}`;
  }
}

/**
 * Bounds and constraints alike, each side as an expansion of some c ≥ 0. A row that others imply is left out: it adds
 * nothing to the feasible set, and beside them it could balance any gradient with huge multipliers.
 */
function sidesAt({ n, lower, upper, constraints }, z, sizes) {
  const bounds = list(n, (j) => ({ row: affine(unit(n, j), Array(n).fill(0)), lower: lower[j], upper: upper[j] }));
  const isBinding = ({ lower, upper, isImplied }) => !isImplied && (lower > -Infinity || upper < Infinity);
  return [...bounds, ...constraints].filter(isBinding).flatMap(({ row, lower, upper }) => {
    const { value, gradient, hessian } = expandRelative(row, z, sizes);
    const side = (sign, limit) => ({
      slack: (sign * (value - limit)) / norm(gradient),
      normal: times(sign / norm(gradient), gradient),
      hessian: hessian.map((entries) => times(sign / norm(gradient), entries)),
    });
    return [side(1, lower), side(-1, upper)];
  });
}

/** The subsets of up to `most` items. */
const subsets = (items, most) =>
  items.reduce((all, item) => [...all, ...all.filter((set) => set.length < most).map((set) => [...set, item])], [[]]);

/**
 * A negligible offset in a stiff direction can turn the sign of a small multiplier, or of the curvature along a valley.
 * So a point also passes if its neighbour on the floor does, within what is left of the distance.
 */
function objectionToMinimum(problem, z) {
  const objective = objectiveOf(problem);
  const curvature = curvatureOf(problem);
  const clear = CLEAR_DECREASE * (Math.abs(objective.value(z)) + curvature);
  // By its backward error, nnls also accepts a residual that is small beside the data.
  const excused = problem.matrixNorm ? (BACKWARD_ERROR * norm(problem.data)) ** 2 : 0;
  const scales = { sizes: sizesAt(problem, z), resolution: RESOLUTION * curvature + excused, clear, curvature };
  const reason = objectionWithin(problem, z, DISTANCE, scales);
  if (!reason || problem.constraints.length > 0) return reason;
  const floor = floorNear(problem, z, DISTANCE / 10, scales.sizes);
  if (objective.value(z) - objective.value(floor) > clear) return reason;
  const moved = norm(floor.map((entry, j) => (entry - z[j]) / scales.sizes[j]));
  return objectionWithin(problem, floor, DISTANCE - moved, scales) && reason;
}

/** Takes Newton's step along each direction of positive curvature in which that is short, leaving no bound. */
function floorNear(problem, z, longest, sizes) {
  const { gradient, hessian } = expandRelative(objectiveOf(problem), z, sizes);
  const isFree = (j) => problem.lower[j] < z[j] && z[j] < problem.upper[j];
  const pairs = eigenpairs(hessian.map((row, i) => row.map((entry, k) => (isFree(i) && isFree(k) ? entry : 0))));
  const moves = pairs.filter(({ value, vector }) => Math.abs(dot(vector, gradient)) < longest * value);
  const move = (point, { value, vector }) => plus(point, -dot(vector, gradient) / value, weighted(sizes, vector));
  return clamp(problem, moves.reduce(move, z));
}

/** Some set of the sides that z touches must hold it, with multipliers of the right sign. */
function objectionWithin(problem, z, distance, { sizes, resolution, clear, curvature }) {
  const f = expandRelative(objectiveOf(problem), z, sizes);
  // The tolerance of nnls is a backward error: a change of A by that share changes the gradient by this much.
  const flat = problem.matrixNorm ? 2 * BACKWARD_ERROR * problem.matrixNorm * Math.sqrt(f.value) * largest(sizes) : 0;
  const limits = { distance, flat, clear, curvature, reach: REACH, noise: NOISE * f.size + resolution };
  const sides = sidesAt(problem, z, sizes);
  const broken = sides.find(({ slack }) => slack < -distance);
  if (broken) return `the point is ${-broken.slack} outside a constraint`;
  // A side also counts as touched if the way to it would change f by no more than its noise.
  const isTouched = ({ slack, normal }) =>
    slack <= distance || (slack <= limits.reach && slack * Math.abs(dot(normal, f.gradient)) <= limits.noise);
  const touched = sides.filter(isTouched);
  let least = { excess: Infinity, reason: 'the derivatives are not finite' };
  for (const holding of subsets(touched, problem.n)) {
    const descent = descentOnFace(f, holding, touched, limits);
    if (!descent) return undefined;
    if (descent.excess < least.excess) least = descent;
  }
  return least.reason;
}

/** A way down, of first or second order, along the face on which the `holding` sides stay as they are. */
function descentOnFace(f, holding, touched, { distance, reach, noise, flat, clear, curvature }) {
  const n = f.gradient.length;
  const across = orthonormalize(holding.map(({ normal }) => normal));
  if (across.length < holding.length) return { excess: Infinity };
  let { gradient, hessian } = f;
  for (let k = holding.length - 1; k >= 0; k--) {
    const multiplier = dot(across[k], gradient) / dot(across[k], holding[k].normal);
    // A side without force holds nothing: negative curvature leads off it.
    if (!(multiplier * reach > noise / 10)) return { excess: Infinity };
    gradient = plus(gradient, -multiplier, holding[k].normal);
    hessian = hessian.map((entries, i) => plus(entries, -multiplier, holding[k].hessian[i]));
  }
  const along = orthonormalize(
    list(n, (j) => unit(n, j)),
    across,
  ).slice(across.length);
  const products = along.map((q) => multiply(hessian, q));
  const pairs = eigenpairs(along.map((p) => multiply(products, p)));
  const magnitudes = hessian.map((row) => row.map(Math.abs));
  for (const { value, vector } of pairs) {
    const direction = along.reduce((total, p, k) => plus(total, vector[k], p), Array(n).fill(0));
    const slope = Math.abs(dot(direction, gradient));
    // The rounding error of the curvature comes from the variables that move, and from terms that cancel.
    const moves = direction.map(Math.abs);
    const blur = NOISE * (dot(moves, multiply(magnitudes, moves)) + curvature);
    const isOpen = (sign) => touched.every(({ normal }) => sign * dot(normal, direction) >= -DISTANCE);
    const bend = (value < 0 && !isOpen(1) && !isOpen(-1) ? 0 : value) + blur;
    const length = bend > 0 ? Math.min(slope / bend, reach) : reach;
    const decrease = slope * length - (bend * length ** 2) / 2;
    const isNegligible = length <= distance && decrease <= clear;
    if (isNegligible || decrease <= noise || (value >= -blur && slope <= flat)) continue;
    return {
      excess: decrease,
      reason: `a step of ${length} at slope ${slope} and curvature ${value} lowers f by ${decrease}, with noise ${noise}`,
    };
  }
}
