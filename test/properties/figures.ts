/** Checks that a result's figures belong to its point, and that the point is the best one. */
import { combine, dot, largest, norm, plus, singularValues } from './algebra.js';
import { objectiveOf } from './optimality.js';
import { pointOf } from './posing.js';
import { clamp } from './problems.js';
import { takesMatrices } from './rows.js';

const ROUNDING = 64 * Number.EPSILON;
/** How well forward differences know a gradient, as a share of its change over the size of the point. */
const DIFFERENCE_ERROR = 1e-5;
/** With constraints, `optimality` is defined to let a bound within ten tolerances hold its variable. */
const NEAR_BOUND = 1e-7;

const violationAt = ({ constraints }, x) =>
  Math.max(0, ...constraints.map(({ value, lower, upper }) => Math.max(lower - value(x), value(x) - upper)));
const isDifferenced = ({ supplied }) => !supplied.some((name) => /^(gradient|combined|jacobian(Product)?)$/.test(name));
const spectrumAt = ({ basis }, x) => singularValues(combine(basis, x));

/** What the best point has least of, by the kind of problem. */
const MERITS = {
  minimum: (posed, x) => posed.outputs[0].value(x),
  fit: (posed, x) => norm(posed.residuals(x)),
  root: (posed, x) => norm(posed.residuals(x)),
  complementarity: ({ residuals, lower, upper }, x) =>
    norm(residuals(x).map((value, i) => Math.max(x[i] - upper[i], Math.min(value, x[i] - lower[i])))),
  spectrum: (posed, x) =>
    norm(
      plus(
        spectrumAt(posed, x),
        -1,
        [...posed.targets].sort((a, b) => b - a),
      ),
    ),
};

/** The rounding error of figures that the solver works out from matrices, in an order of its own. */
function roundingOfMatrices({ row, posed }, x) {
  if (!takesMatrices(row)) return 0;
  const terms =
    posed.basis?.map((A) => norm(A.flat())) ?? x.map((_, j) => norm(posed.outputs.map((a) => a.gradient(x)[j])));
  return ROUNDING * (dot(terms, x.map(Math.abs)) + norm(posed.targets ?? posed.data));
}

/** Names a figure that is not that of the returned point, or gives undefined. */
export function wrongFigure(trial, { result, calls, isAtEdge }) {
  const { row, problem, posed } = trial;
  const x = pointOf(result);
  const merit = MERITS[problem.kind](posed, x);
  const residuals = posed.residuals(x);
  const slack = roundingOfMatrices(trial, x);
  const rowSizes = posed.constraints.map(({ gradient }) => dot(gradient(x).map(Math.abs), x.map(Math.abs)));
  const exact = {
    value: () => [posed.outputs[0].value(x), 0],
    values: () => [residuals, 0],
    residuals: () => [row.solver === 'curveFit' ? residuals.map((r) => -r) : residuals, slack],
    sumOfSquares: () => [merit ** 2, ROUNDING * merit ** 2],
    residualNorm: () => [merit, ROUNDING * merit + slack],
    singularValues: () => [spectrumAt(posed, x), slack],
    violation: () => [violationAt(posed, x), ROUNDING * (largest(rowSizes) + violationAt(posed, x))],
    optimality: () => optimalityAt(trial, result),
  };
  for (const name of Object.keys(exact).filter((key) => key in result)) {
    if (name === 'optimality' && !result.success && Number.isNaN(result.optimality)) continue;
    // A run may fail before it has found the scale for its differences, or with one across a jump.
    if (name === 'optimality' && (!result.success || isAtEdge) && problem.isHard && isDifferenced(row)) continue;
    const [figure, allowed] = exact[name]();
    // Far out, the exact derivatives may overflow on the way to a figure that does not.
    if (name === 'optimality' && Number.isNaN(figure)) continue;
    const [wanted, given] = typeof figure === 'number' ? [[figure], [result[name]]] : [figure, result[name]];
    const agrees = (entry, i) => Object.is(entry, given[i]) || Math.abs(entry - given[i]) <= allowed + 1e-300;
    if (wanted.length !== given.length || !wanted.every(agrees)) return `${name} is ${given}, not ${wanted}`;
  }
  if (result.success !== (result.status === 'converged')) return `success is ${result.success}`;
  if (takesMatrices(row)) return undefined;
  for (const [name, count] of Object.entries(result.evaluations)) {
    const counted = name === 'gradient' && row.supplied.includes('combined') ? 'function' : name;
    const made = calls.filter((call) => call.name === counted).length;
    if (count !== made) return `evaluations.${name} is ${count}, not ${made}`;
  }
}

/** The largest entry of the gradient that no bound holds back, and how closely differences can know it. */
function optimalityAt({ row, problem, posed, units }, result) {
  const x = pointOf(result);
  const z = posed.toNatural(x);
  const objective = objectiveOf(problem);
  const { gradient, hessian, size } = objective.expand(z, true);
  const factor = problem.kind === 'fit' ? units.outputs ** 2 / 2 : units.outputs;
  let slopes = units.order.map((j) => (factor * gradient[j]) / units.variables[j]);
  const lengths = z.map((entry, j) => Math.max(1, Math.abs(entry), Math.abs(problem.start[j])));
  // A difference feels the curvature all along its step, also where that is zero at the point, as for x⁴ at 0.
  const ahead = isDifferenced(row) ? objective.expand(plus(z, DIFFERENCE_ERROR, lengths), true).hessian : hessian;
  const bends = (j) => hessian[j].map((entry, k) => Math.max(Math.abs(entry), Math.abs(ahead[j][k]) || 0));
  let errors = units.order.map(
    (j) => (factor * (Math.abs(gradient[j]) + dot(bends(j), lengths) + size)) / units.variables[j],
  );
  posed.constraints.forEach((constraint, i) => {
    const normal = constraint.gradient(x);
    slopes = plus(slopes, -result.multipliers[i], normal);
    errors = plus(errors, Math.abs(result.multipliers[i]), normal.map(Math.abs));
  });
  const freeBeyond = (share) =>
    slopes.map((slope, k) => {
      if (row.solver === 'nnls') return Math.min(x[k], slope);
      const room = Math.abs(x[k] - (slope > 0 ? posed.lower : posed.upper)[k]);
      return room <= share * lengths[units.order[k]] * units.variables[units.order[k]] ? 0 : slope;
    });
  const [least, most] = [row.isConstrained ? NEAR_BOUND : 0, 0].map((share) => largest(freeBeyond(share)));
  return [(least + most) / 2, (most - least) / 2 + DIFFERENCE_ERROR * largest(errors)];
}

/** Describes a better point than the returned one that the solver has seen, or gives undefined. */
export function betterPoint(trial, { result, calls, iterates }) {
  const { row, problem, posed } = trial;
  const x = pointOf(result);
  const meritAt = (point) => MERITS[problem.kind](posed, point);
  const hasAllCalls = !takesMatrices(row) && !row.isConstrained;
  const evaluated = calls.filter(({ name }) => name === 'function').map((call) => call.x);
  const seen = hasAllCalls ? evaluated : [clamp(posed, posed.start), ...iterates];
  const merit = meritAt(x);
  const allowed = ROUNDING * Math.abs(merit) + roundingOfMatrices(trial, x);
  const better = seen.find((point) => {
    const rival = meritAt(point);
    return Number.isFinite(rival) && !(merit <= rival + allowed) && violationAt(posed, point) === 0;
  });
  return better && `[${better}] has ${meritAt(better)}, and the returned point ${merit}`;
}
