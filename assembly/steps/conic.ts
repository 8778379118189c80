// Steps within ‖s‖ ≤ radius for the conic model φ(s) = gᵀw + ½wᵀBw, where w = s/(1 − aᵀs) and B = RᵀR.
// Zhu, Ni and Dang, "A new alternating direction trust region method based on conic model for solving unconstrained
// optimization". Lengths here are taken along e = a/‖a‖, so `along` is the paper's τ‖a‖ and no power of ‖a‖ is formed.
//
// The state of each solver is a report, whose predicted decrease is −φ(s). R is laid out as in factored-bfgs.ts.
import { at } from '../memory';
import { axpy, combine, dot, fill, norm, scale } from '../vector';
import { doglegStep } from './dogleg';
import { factoredMultiply, factoredSolve, multiplyFactor } from './factored-bfgs';
import { normalize } from './geometry';
import { Report } from './report';

/**
 * Algorithm 2.1: the minimizer along a with |1 − aᵀs| ≥ margin, and from there a dogleg step across a. If aᵀg = 0,
 * the dogleg step of the quadratic model. Workspace: 4n.
 */
export function conicAlternatingStep(
  state: usize,
  n: i32,
  r: usize,
  g: usize,
  a: usize,
  margin: f64,
  radius: f64,
  step: usize,
  work: usize,
): void {
  const report = changetype<Report>(state);
  const axis = work;
  const across = at(work, n);
  const newton = at(work, 2 * n);
  const scratch = at(work, 3 * n);
  const horizon = normalize(n, a, axis);
  const slope = dot(n, axis, g);
  if (slope == 0) {
    findNewtonPoint(n, r, g, newton);
    doglegStep(state, n, g, newton, quotient(n, r, g, scratch), radius, step, scratch);
    return;
  }

  factoredMultiply(n, r, axis, across);
  const curvature = dot(n, axis, across);
  const along = minimizeAlongAxis(slope, curvature, horizon, margin, radius);
  const denominator = 1 - horizon * along;
  const stretched = along / denominator;
  report.clear(n, step);
  report.onBoundary = f64(abs(along) == radius);
  if (abs(along) < radius && n > 1) {
    // Across a the denominator is constant, so the model is a quadratic in the rest of w: (2.45).
    combine(n, 1, g, stretched, across, across);
    axpy(n, -dot(n, axis, across), axis, across);
    // Its Newton point is the unconstrained one, moved along B⁻¹e into the plane, which needs no basis of the plane.
    findNewtonPoint(n, r, across, newton);
    factoredSolve(n, r, axis, scratch);
    axpy(n, -dot(n, axis, newton) / dot(n, axis, scratch), scratch, newton);
    const room = sqrt(radius - along) * sqrt(radius + along); // (2.42)
    doglegStep(state, n, across, newton, quotient(n, r, across, scratch), room / abs(denominator), step, scratch);
  }
  combine(n, along, axis, denominator, step, step);
  report.predictedDecrease -= axisValue(slope, curvature, stretched);
  report.length = norm(n, step);
  if (!isFinite(report.length) || !isFinite(report.predictedDecrease)) report.refuse(n, step);
}

/**
 * The method that the paper compares with, DCTR: the dogleg between the conic model's Cauchy and Newton points. If
 * that meets the pole and so predicts no decrease, the Cauchy point, which never does. Workspace: 2n.
 */
export function conicDoglegStep(
  state: usize,
  n: i32,
  r: usize,
  g: usize,
  a: usize,
  radius: f64,
  step: usize,
  work: usize,
): void {
  const report = changetype<Report>(state);
  const newton = work;
  const scratch = at(work, n);
  findNewtonPoint(n, r, g, newton);
  scale(n, 1 / (1 + dot(n, a, newton)), newton, newton);
  // The conic Cauchy point is that of a quadratic with this curvature along g.
  const curvature = quotient(n, r, g, scratch) - dot(n, a, g);
  for (let attempt = 0; attempt < 2; attempt++) {
    doglegStep(state, n, g, newton, curvature, radius, step, scratch);
    if (report.length > 0) report.predictedDecrease = -conicValue(n, r, g, a, step, scratch);
    if (report.predictedDecrease > 0) return;
    fill(n, NaN, newton);
  }
  if (!isFinite(report.predictedDecrease)) report.refuse(n, step);
}

/** The cases (2.15) to (2.18) and (2.30), in the order in which they exclude each other. */
function minimizeAlongAxis(slope: f64, curvature: f64, horizon: f64, margin: f64, radius: f64): f64 {
  const conicCurvature = curvature - horizon * slope; // (2.10)
  const stationary = -slope / conicCurvature; // (2.11)
  const beyondPole = (1 + margin) / horizon;
  if (conicCurvature < 0 && radius >= beyondPole) {
    if (stationary < radius) return max(stationary, beyondPole);
    const behind = axisValue(slope, curvature, -radius / (1 + horizon * radius));
    return behind <= axisValue(slope, curvature, radius / (1 - horizon * radius)) ? -radius : radius;
  }
  if (conicCurvature <= 0) return -radius;
  return slope > 0 ? max(-radius, stationary) : min(min(stationary, radius), (1 - margin) / horizon);
}

/** φ on the axis, where w = stretched·e. */
function axisValue(slope: f64, curvature: f64, stretched: f64): f64 {
  return stretched * (slope + 0.5 * curvature * stretched);
}

/** φ(s). Workspace: n. */
export function conicValue(n: i32, r: usize, g: usize, a: usize, s: usize, work: usize): f64 {
  scale(n, 1 / (1 - dot(n, a, s)), s, work);
  const linear = dot(n, g, work);
  multiplyFactor(n, r, work, work);
  return linear + 0.5 * dot(n, work, work);
}

/** out ← −B⁻¹g. */
export function findNewtonPoint(n: i32, r: usize, g: usize, out: usize): void {
  scale(n, -1, g, out);
  factoredSolve(n, r, out, out);
}

/** vᵀBv/vᵀv, or 0 for v = 0. */
export function quotient(n: i32, r: usize, v: usize, work: usize): f64 {
  normalize(n, v, work);
  multiplyFactor(n, r, work, work);
  return dot(n, work, work);
}
