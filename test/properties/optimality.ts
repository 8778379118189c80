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
} from './algebra.js';
import { affine, shifted, sumOfSquares } from './expression.js';
import { clamp } from './problems.js';

/** How far a point may be from a solution, as a share of its size: 100 times the default tolerance. */
const DISTANCE = 1e-6;
/** A change that is no larger than this many rounding errors of the function cannot be seen by a solver. */
const NOISE = 100 * Number.EPSILON;
/** Nor does a change count that is below this share of the way down from the start: the default tolerance, squared. */
const SHARE_OF_FALL = 1e-16;
/** The default tolerance of nnls, with a margin for its being taken column by column. */
const BACKWARD_ERROR = 2e-8;
/** How far the quadratic model is followed along a direction that does not curve up. */
const REACH = 1e-2;

const sizeOf = (z) => Math.max(1, largest(z));

/** The function that a minimum or a fit minimizes. */
export const objectiveOf = ({ kind, outputs, data }) =>
  kind === 'fit' ? sumOfSquares(outputs.map((output, i) => shifted(output, -data[i]))) : outputs[0];

/** Says why z is no solution, or gives undefined. */
export function objection(problem, z) {
  if (!problem.solution && !problem.levelsOff) return 'the problem has no solution';
  if (!z.every(Number.isFinite)) return 'the point is not finite';
  return CHECKS[problem.kind](problem, z);
}

const CHECKS = {
  minimum: objectionToMinimum,
  fit: objectionToMinimum,
  root: (problem, z) => objectionToEquations(problem, z, () => false),
  complementarity: (problem, z) =>
    objectionToEquations(problem, z, (i, value) => {
      const bound = value > 0 ? problem.lower[i] : problem.upper[i];
      return Math.abs(z[i] - bound) <= DISTANCE * sizeOf(z);
    }),
  spectrum({ basis, targets }, z) {
    const wanted = [...targets].sort((a, b) => b - a);
    const miss = largest(plus(singularValues(combine(basis, z)), -1, wanted));
    return miss <= 1e-11 * wanted[0] ? undefined : `a singular value misses its target by ${miss}`;
  },
};

/** Each equation, by itself, must be met within the distance, to rounding, or to the share of its size at the start. */
function objectionToEquations(problem, z, isExcused) {
  const start = clamp(problem, problem.start);
  for (const [i, output] of problem.outputs.entries()) {
    const { value, gradient, size } = output.expand(z);
    const allowed =
      DISTANCE * sizeOf(z) * norm(gradient) + NOISE * size + SHARE_OF_FALL * Math.abs(output.value(start));
    if (!(Math.abs(value) <= allowed) && !isExcused(i, value)) return `equation ${i} is ${value}`;
  }
}

/** Bounds and constraints alike, each side as an expansion of some c ≥ 0. */
function sidesAt({ n, lower, upper, constraints }, z) {
  const bounds = list(n, (j) => ({ row: affine(unit(n, j), Array(n).fill(0)), lower: lower[j], upper: upper[j] }));
  return [...bounds, ...constraints].flatMap(({ row, lower, upper }) => {
    const { value, gradient, hessian } = row.expand(z, true);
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
  const distance = DISTANCE * sizeOf(z);
  const reason = objectionWithin(problem, z, distance);
  if (!reason || problem.constraints.length > 0) return reason;
  const floor = floorNear(problem, z, distance / 10);
  return objectionWithin(problem, floor, distance - norm(plus(floor, -1, z))) && reason;
}

/** Takes Newton's step along each direction of positive curvature in which that is short, leaving no bound. */
function floorNear(problem, z, longest) {
  const { gradient, hessian } = objectiveOf(problem).expand(z, true);
  const isFree = (j) => problem.lower[j] < z[j] && z[j] < problem.upper[j];
  const pairs = eigenpairs(hessian.map((row, i) => row.map((entry, k) => (isFree(i) && isFree(k) ? entry : 0))));
  const moves = pairs.filter(({ value, vector }) => Math.abs(dot(vector, gradient)) < longest * value);
  const floor = moves.reduce((point, { value, vector }) => plus(point, -dot(vector, gradient) / value, vector), z);
  return clamp(problem, floor);
}

/** Some set of the sides that z touches must hold it, with multipliers of the right sign. */
function objectionWithin(problem, z, distance) {
  const objective = objectiveOf(problem);
  const f = objective.expand(z, true);
  const fall = Math.abs(objective.value(clamp(problem, problem.start)) - f.value);
  // The tolerance of nnls is a backward error: a change of A by that share changes the gradient by this much.
  const flat = problem.matrixNorm ? 2 * BACKWARD_ERROR * problem.matrixNorm * Math.sqrt(f.value) : 0;
  const limits = { distance, flat, reach: REACH * sizeOf(z), noise: NOISE * f.size + SHARE_OF_FALL * fall };
  const sides = sidesAt(problem, z);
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
function descentOnFace(f, holding, touched, { distance, reach, noise, flat }) {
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
  const pairs = eigenpairs(along.map((p) => along.map((q) => dot(p, multiply(hessian, q)))));
  const blur = NOISE * largest(hessian.flat());
  for (const { value, vector } of pairs) {
    const direction = along.reduce((total, p, k) => plus(total, vector[k], p), Array(n).fill(0));
    const slope = Math.abs(dot(direction, gradient));
    const isOpen = (sign) => touched.every(({ normal }) => sign * dot(normal, direction) >= -DISTANCE);
    const bend = (value < 0 && !isOpen(1) && !isOpen(-1) ? 0 : value) + blur;
    const length = bend > 0 ? Math.min(slope / bend, reach) : reach;
    const decrease = slope * length - (bend * length ** 2) / 2;
    if (length <= distance || decrease <= noise || (value >= -blur && slope <= flat)) continue;
    return {
      excess: decrease,
      reason: `a step of ${length} at slope ${slope} and curvature ${value} lowers f by ${decrease}, with noise ${noise}`,
    };
  }
}
