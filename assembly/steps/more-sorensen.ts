// The global minimum of gᵀs + ½sᵀHs within ‖s‖ ≤ radius, for any symmetric H.
// Moré and Sorensen, "Computing a trust region step".
//
// It satisfies (H + λI)s = −g, for a λ ≥ 0 that makes H + λI semidefinite and is zero unless ‖s‖ = radius. Newton's
// method finds λ, at one Cholesky factorization a trial. Those keep the small eigenvalues of a badly scaled H, so they
// go first. Where they cannot tell H + λI from a singular matrix, the eigendecomposition takes over.
import { unspent } from '../budget';
import { cholesky } from '../dense/cholesky';
import { solveLower, solveLowerTransposed } from '../dense/triangular';
import { at, EPSILON, get, set } from '../memory';
import { axpy, copy, dot, maxNorm, multiplyEntries, norm, scale } from '../vector';
import { distanceToBoundary, normalize } from './geometry';
import { Report } from './report';
import { eigenvalueNoise, spectralStep } from './spectral-step';

const HEADER_ENTRIES = 16;

/** More factorizations than this cost more than the eigendecomposition. */
const MAX_FACTORIZATIONS = 50;

/** A trial that Newton's method cannot supply lies at least this far into the bracket of λ. */
const SAFEGUARD_FRACTION: f64 = 0.01;

/** From below the root, a Newton step that leaves more than this fraction of a small miss is lost in rounding. */
const SLOWEST_PROGRESS: f64 = 0.9;

/** Inverse iterations after each factorization. Each takes only two triangular solves. */
const INVERSE_ITERATIONS = 3;

/** Its multiples modulo 1 make a start vector that no structure of H is orthogonal to. */
const GOLDEN_RATIO: f64 = 1.618033988749895;

/** What the search does next. Each stage takes one factorization. */
enum Stage {
  TestDefinite,
  TestSemidefinite,
  TryMultiplier,
  Diagonalize,
  Finished,
}

/** The state, of 16 + n(2n + 5) entries. */
@unmanaged
class Search extends Report {
  radius: f64;
  tolerance: f64;
  /** The bracket of λ. */
  lowest: f64;
  highest: f64;
  /** The Frobenius norm of H, which bounds its eigenvalues. */
  size: f64;
  /** The least λ worth trying, and the next to try. */
  smallest: f64;
  trial: f64;
  /** A next miss of the radius that is larger than this shows that rounding has halted progress. */
  expectedMiss: f64;
  n: i32;
  stage: Stage;
  trials: i32;
  /** Whether H is safely positive definite. */
  isDefinite: bool;

  /** z, a unit vector that tends to the lowest eigenvector. */
  get flattest(): usize {
    return at(changetype<usize>(this), HEADER_ENTRIES);
  }

  get work(): usize {
    return at(this.flattest, this.n);
  }

  /** L, with LLᵀ = H + λI. */
  get factor(): usize {
    return at(this.work, this.n);
  }
}

/**
 * Begins to find the step, with its length and its model value right to the relative tolerance. H is n × n, stored
 * whole.
 * The radius may be infinite if the model is bounded below.
 */
export function moreSorensenStart(
  state: usize,
  n: i32,
  h: usize,
  g: usize,
  radius: f64,
  tolerance: f64,
  step: usize,
): void {
  const search = changetype<Search>(state);
  search.clear(n, step);
  search.n = n;
  search.radius = radius;
  search.tolerance = max(tolerance, eigenvalueNoise(n));
  search.size = norm(n * n, h);
  search.stage = Stage.TestDefinite;
  if (!(isFinite(search.size) && isFinite(maxNorm(n, g)) && radius >= 0)) endSearch(search, false, step);
}

/** Goes on within a budget, as budget.ts describes. */
export function moreSorensenResume(state: usize, h: usize, g: usize, step: usize, budget: f64): f64 {
  const search = changetype<Search>(state);
  const n = search.n;
  for (; search.stage != Stage.Finished && budget > 0; budget -= (<f64>n * n * n) / 6) {
    const stage = search.stage;
    if (stage == Stage.TryMultiplier) {
      if (tryMultiplier(search, h, g, step)) endSearch(search, true, step);
    } else if (stage == Stage.Diagonalize) {
      endSearch(search, spectralStep(search, n, h, g, search.radius, step, search.flattest), step);
    } else if (classify(search, h) && beginTrials(search, h, g, step)) {
      endSearch(search, true, step);
    }
  }
  return unspent(search.stage == Stage.Finished, budget);
}

function endSearch(search: Search, isSolved: bool, step: usize): void {
  search.stage = Stage.Finished;
  search.length = norm(search.n, step);
  if (!isSolved || !isFinite(search.length)) search.refuse(search.n, step);
}

/** Finds out whether H is definite, indefinite or neither. Returns false if that takes a second factorization. */
function classify(search: Search, h: usize): bool {
  if (search.stage == Stage.TestSemidefinite) {
    search.negativeCurvature = f64(!factorize(search, h, f64.MIN_NORMAL_VALUE, eigenvalueNoise(search.n)));
    return true;
  }
  const isFactored = factorize(search, h, 0, 0);
  search.isDefinite = isFactored && !isNearlySingular(search, h);
  search.stage = Stage.TestSemidefinite;
  return isFactored;
}

/** Brackets λ and chooses its first trial. Returns whether the step is known without any. */
function beginTrials(search: Search, h: usize, g: usize, step: usize): bool {
  const n = search.n;
  const size = search.size;
  if (search.radius == 0) return true;

  const gradientNorm = normalize(n, g, step);
  const steepness = gradientNorm / search.radius;
  if (EPSILON * steepness > size) {
    // H vanishes beside λI, and λ may be out of range.
    scale(n, -search.radius, step, step);
    finish(search, steepness, gradientNorm * search.radius);
    return true;
  }

  search.lowest = 0;
  for (let i = 0; i < n; i++) search.lowest = max(search.lowest, -get(h, i * n + i));
  search.highest = (steepness + size) * (1 + SAFEGUARD_FRACTION);
  // For a singular H, a λ below the noise would only magnify the rounding errors of g along the null space.
  search.smallest = search.isDefinite || search.negativeCurvature ? 0 : eigenvalueNoise(n) * size;
  search.trial = search.isDefinite ? 0 : max(safeguardedTrial(search, true), search.smallest);
  search.trials = 0;
  search.expectedMiss = Infinity;
  search.stage = Stage.TryMultiplier;
  startInverseIteration(search);
  return false;
}

/** Factors H + shift·I + relativeShift·diag(H). */
function factorize(search: Search, h: usize, shift: f64, relativeShift: f64): bool {
  const n = search.n;
  for (let i = 0; i < n; i++) {
    copy(i, at(h, i * n), at(search.factor, i * n));
    set(search.factor, i * n + i, get(h, i * n + i) * (1 + relativeShift) + shift);
  }
  return cholesky(n, search.factor, n) == 0;
}

function startInverseIteration(search: Search): void {
  for (let i = 0; i < search.n; i++) {
    const multiple = GOLDEN_RATIO * <f64>(i + 1);
    set(search.flattest, i, multiple - floor(multiple) - 0.5);
  }
}

/** Whether the factored H, scaled to a unit diagonal, has an eigenvalue within its rounding errors. */
function isNearlySingular(search: Search, h: usize): bool {
  const n = search.n;
  const z = search.flattest;
  const roots = search.work;
  for (let i = 0; i < n; i++) set(roots, i, sqrt(get(h, i * n + i)));
  startInverseIteration(search);
  let growth: f64 = 0;
  for (let k = 0; k < INVERSE_ITERATIONS; k++) {
    multiplyEntries(n, z, roots, z);
    solveLower(n, search.factor, n, z);
    solveLowerTransposed(n, search.factor, n, z);
    multiplyEntries(n, z, roots, z);
    growth = normalize(n, z, z);
  }
  return !(growth * eigenvalueNoise(n) < 1);
}

/** Turns z toward the lowest eigenvector, and returns zᵀ(H + λI)z. */
function refineFlattest(search: Search): f64 {
  const n = search.n;
  const z = search.flattest;
  let growth: f64 = 0;
  for (let k = 0; k < INVERSE_ITERATIONS; k++) {
    solveLower(n, search.factor, n, z);
    normalize(n, z, z);
    solveLowerTransposed(n, search.factor, n, z);
    growth = normalize(n, z, z);
  }
  return 1 / growth / growth;
}

/**
 * Returns whether the trial gave the step, and otherwise chooses the next. The factor of a definite H serves the first.
 */
function tryMultiplier(search: Search, h: usize, g: usize, step: usize): bool {
  const n = search.n;
  const radius = search.radius;
  const multiplier = search.trial;
  let newton: f64 = NaN;
  let miss: f64 = NaN;
  if ((search.isDefinite && search.trials == 0) || factorize(search, h, multiplier, 0)) {
    scale(n, -1, g, step);
    solveLower(n, search.factor, n, step);
    solveLowerTransposed(n, search.factor, n, step);
    const length = normalize(n, step, search.work);
    miss = length / radius - 1;
    if (multiplier == 0 && length <= radius) {
      search.predictedDecrease = -0.5 * dot(n, g, step);
      return true;
    }
    // Newton's method on 1/‖s(λ)‖ = 1/radius.
    solveLower(n, search.factor, n, search.work);
    const growth = norm(n, search.work);
    newton = multiplier + miss / growth / growth;

    // Stretching the step to the boundary costs only miss² of the decrease. That serves once rounding halts progress,
    // unless H is indefinite: then the test of the hard case ends the search, with a more accurate step.
    const halted = abs(miss) > search.expectedMiss || newton == multiplier || (miss > 0 && newton >= search.highest);
    const stretchable = halted && !search.negativeCurvature && miss * miss <= search.tolerance;
    if (abs(miss) <= search.tolerance || stretchable) {
      finish(search, multiplier, dualDecrease(search, multiplier, g, step));
      normalize(n, step, step);
      scale(n, radius, step, step);
      return true;
    }
    if (miss < 0) {
      search.highest = multiplier;
      if (search.negativeCurvature && tryHardCase(search, multiplier, g, length, step)) return true;
    } else {
      search.lowest = max(search.lowest, multiplier);
    }
  } else {
    search.lowest = max(search.lowest, multiplier);
  }
  const least = max(search.lowest, search.smallest);
  const usable = newton > least && newton < search.highest;
  search.trial = usable ? newton : safeguardedTrial(search, !(miss < 0));
  search.expectedMiss = usable && miss > 0 ? SLOWEST_PROGRESS * miss : Infinity;
  if (++search.trials == MAX_FACTORIZATIONS || !(search.highest * (1 - EPSILON) > least))
    search.stage = Stage.Diagonalize;
  return false;
}

/** After a step that was too short, the root is likely to be just above the bracket's lower end: no need to bisect. */
function safeguardedTrial(search: Search, bisect: bool): f64 {
  const near = search.lowest + SAFEGUARD_FRACTION * (search.highest - search.lowest);
  return bisect ? max(near, sqrt(search.lowest) * sqrt(search.highest)) : near;
}

/** ½(−gᵀs + λ·radius²) for (H + λI)s = −g. A point p of the boundary falls short of it by ½(p − s)ᵀ(H + λI)(p − s). */
function dualDecrease(search: Search, multiplier: f64, g: usize, step: usize): f64 {
  return 0.5 * (multiplier * search.radius * search.radius - dot(search.n, g, step));
}

/** Extends a step that is too short along z to the boundary, if that is flat enough. Otherwise raises the bracket. */
function tryHardCase(search: Search, multiplier: f64, g: usize, length: f64, step: usize): bool {
  const n = search.n;
  const curvature = refineFlattest(search);
  if (!(curvature > 0)) return false;
  // −zᵀHz bounds λ from below. Without the margin, the rounding error of a large λ could pass for such a bound.
  search.lowest = max(search.lowest, multiplier * (1 - 2 * eigenvalueNoise(n)) - curvature);
  const along = dot(n, step, search.flattest);
  const distance = distanceToBoundary(length, abs(along), search.radius);
  const fraction = distance / search.radius;
  // Stricter than the paper's test, which has the distance squared: the step is to be accurate, not only its value.
  if (!(fraction * curvature <= search.tolerance * multiplier)) return false;
  // The shortfall ½·curvature·distance² comes off λ, so that a decrease that overflows is not ∞ − ∞.
  finish(search, multiplier, dualDecrease(search, multiplier - curvature * fraction * fraction, g, step));
  axpy(n, copysign(distance, along), search.flattest, step);
  return true;
}

function finish(search: Search, multiplier: f64, predictedDecrease: f64): void {
  search.multiplier = multiplier;
  search.predictedDecrease = predictedDecrease;
  search.onBoundary = 1;
}
