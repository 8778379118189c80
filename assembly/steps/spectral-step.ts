// The trust-region step from the eigendecomposition H = Σ λ_i v_i v_iᵀ, for the cases in which H + λI is singular.
//
// Along v_i the step is −g_i/(d_i + μ), where d_i = λ_i − min(λ_1, 0) and μ = λ + min(λ_1, 0). Stored in this form, μ
// keeps all its digits however near λ is to −λ_1.
import { multiplyTransposedVector, multiplyVector } from '../dense/matrix-vector';
import { symmetricEigen } from '../dense/symmetric-eigen';
import { at, EPSILON, get, set } from '../memory';
import { copy, dot, norm } from '../vector';
import { distanceToBoundary } from './geometry';
import { Report } from './report';

/** Newton's method on μ is slowest in the nearly hard case, where it gains a constant factor in each iteration. */
const MAX_ITERATIONS = 200;

/** The rounding error of the eigenvalues of an n × n matrix, relative to its norm, with a margin. */
export function eigenvalueNoise(n: i32): f64 {
  return 4 * <f64>n * EPSILON;
}

/**
 * Sets the step and completes a report whose `negativeCurvature` is set: without it, negative eigenvalues are taken
 * for rounding errors. Returns false if there is no minimum, or the eigendecomposition fails.
 * Workspace: n(2n + 5).
 */
export function spectralStep(report: Report, n: i32, h: usize, g: usize, radius: f64, step: usize, work: usize): bool {
  const gaps = work;
  const gradient = at(gaps, n);
  const vectors = at(gradient, n);
  const matrix = at(vectors, n * n);
  const coordinates = at(matrix, n * n);
  copy(n * n, h, matrix);
  if (!symmetricEigen(n, matrix, gaps, vectors, coordinates)) return false;
  multiplyVector(n, n, vectors, n, g, gradient);

  const offset = report.negativeCurvature ? max(-get(gaps, 0), 0) : 0;
  for (let i = 0; i < n; i++) set(gaps, i, max(get(gaps, i) + offset, 0));
  if (offset == 0) clearNullSpace(n, gaps, gradient, radius, coordinates);
  const shift = solveSecularEquation(n, gaps, gradient, radius, coordinates);

  report.multiplier = offset + shift;
  report.onBoundary = f64(report.multiplier > 0);
  report.predictedDecrease = -0.5 * dot(n, gradient, coordinates);
  if (report.onBoundary) report.predictedDecrease += 0.5 * report.multiplier * radius * radius;
  if (offset > 0 && shift <= f64.MIN_NORMAL_VALUE) {
    // The hard case: the rest of the way to the boundary is along v_1.
    const along = get(coordinates, 0);
    set(coordinates, 0, along + copysign(distanceToBoundary(norm(n, coordinates), abs(along), radius), along));
  }
  multiplyTransposedVector(n, n, vectors, n, coordinates, step);
  return !(report.onBoundary && radius == Infinity);
}

/** Clears the components of g along the null space of a semidefinite H, where rounding errors explain them. */
function clearNullSpace(n: i32, eigenvalues: usize, gradient: usize, radius: f64, work: usize): void {
  const negligible = eigenvalueNoise(n) * get(eigenvalues, n - 1);
  let nullity = 0;
  while (nullity < n && get(eigenvalues, nullity) <= negligible) nullity++;
  for (let i = nullity; i < n; i++) set(work, i, get(gradient, i) / get(eigenvalues, i));
  // An error E in H moves Es out of its range.
  const explained = negligible * min(norm(n - nullity, at(work, nullity)), radius);
  for (let i = 0; i < nullity; i++) if (abs(get(gradient, i)) <= explained) set(gradient, i, 0);
}

/** Sets the coordinates for the least μ ≥ 0 that puts them in the region, and returns μ. */
export function solveSecularEquation(n: i32, gaps: usize, gradient: usize, radius: f64, coordinates: usize): f64 {
  // No coordinate alone may exceed the radius. From that bound Newton's method rises to the root.
  let shift: f64 = 0;
  for (let i = 0; i < n; i++) {
    if (get(gradient, i) == 0) continue;
    shift = max(shift, abs(get(gradient, i)) / radius - get(gaps, i));
    if (get(gaps, i) == 0) shift = max(shift, f64.MIN_NORMAL_VALUE);
  }
  for (let iteration = 1; ; iteration++) {
    for (let i = 0; i < n; i++) {
      set(coordinates, i, get(gradient, i) == 0 ? 0 : -get(gradient, i) / (get(gaps, i) + shift));
    }
    const length = norm(n, coordinates);
    const miss = length / radius - 1;
    if (!(miss > eigenvalueNoise(n)) || iteration == MAX_ITERATIONS) break;
    let slope: f64 = 0;
    for (let i = 0; i < n; i++) {
      const component = get(coordinates, i) / length;
      if (component != 0) slope += (component * component) / (get(gaps, i) + shift);
    }
    shift += miss / slope;
  }
  return shift;
}
