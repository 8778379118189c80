// Fong and Saunders, "LSMR: an iterative algorithm for sparse least-squares problems", on the matrix A·diag(scale).
//
// It minimizes ‖Ax − b‖² + damping²·‖x/scale‖². The search directions are kept times the scale, so x is always current.
import { PAUSED, unspent } from '../budget';
import { at, getIndex } from '../memory';
import { axpy, combine, copy, fill, multiplyEntries, norm, scale } from '../vector';
import { sparseMultiply, sparseMultiplyTransposed } from './matrix';

/** The entries of `Lsmr`. After them come u and Av, of m entries each, and scale∘v, Aᵀu, v, h and h̄, of n each. */
const HEADER_ENTRIES = 18;

/** bindings/sparse/lsmr.ts writes the first six fields, and reads the next three. The rest have the paper's names. */
@unmanaged
class Lsmr {
  m: f64;
  n: f64;
  damping: f64;
  tolerance: f64;
  maxIterations: f64;
  cutoff: f64;
  iterations: f64;
  /** The norm of the gradient over that at x = 0. It is 0 after a cutoff, and NaN for input that is not finite. */
  gradientRatio: f64;
  /** 1 if the product that is wanted is Aᵀu, and 0 if it is Av. */
  isTransposed: f64;
  alpha: f64;
  beta: f64;
  alphaBar: f64;
  zetaBar: f64;
  rho: f64;
  rhoBar: f64;
  cBar: f64;
  sBar: f64;
  firstGradient: f64;
}

/** Sets x to zero. Returns whether a product is wanted. */
export function lsmrStart(state: usize, b: usize, x: usize): bool {
  const s = changetype<Lsmr>(state);
  const u = at(state, HEADER_ENTRIES);
  copy(<i32>s.m, b, u);
  fill(<i32>s.n, 0, x);
  s.beta = toUnitLength(<i32>s.m, u);
  s.iterations = s.firstGradient = 0;
  s.isTransposed = s.rho = s.rhoBar = s.cBar = 1;
  s.sBar = 0;
  s.gradientRatio = s.beta - s.beta;
  return s.beta > 0 && isFinite(s.beta);
}

/** Takes the product that was wanted. A `columnScale` of 0 stands for ones. Returns whether another is wanted. */
export function lsmrAdvance(state: usize, columnScale: usize, x: usize): bool {
  const s = changetype<Lsmr>(state);
  const m = <i32>s.m;
  const n = <i32>s.n;
  const u = at(state, HEADER_ENTRIES);
  const direction = at(u, 2 * m);
  const product = at(direction, n);
  const v = at(product, n);
  const h = at(v, n);
  const hBar = at(h, n);
  if (s.isTransposed == 0) {
    combine(m, 1, at(u, m), -s.alpha, u, u);
    s.beta = toUnitLength(m, u);
    s.isTransposed = 1;
    if (isFinite(s.beta)) return true;
    s.gradientRatio = NaN;
    return false;
  }

  const isFirst = s.firstGradient == 0;
  s.isTransposed = 0;
  if (isFirst) fill(3 * n, 0, v);
  if (columnScale) multiplyEntries(n, columnScale, product, product);
  combine(n, 1, product, -s.beta, v, v);
  s.alpha = toUnitLength(n, v);
  if (!isFinite(s.alpha)) {
    s.gradientRatio = NaN;
    return false;
  }
  if (columnScale) multiplyEntries(n, columnScale, v, direction);
  else copy(n, v, direction);
  if (isFirst) {
    s.alphaBar = s.alpha;
    s.zetaBar = s.firstGradient = s.alpha * s.beta;
    s.gradientRatio = s.firstGradient > 0 ? 1 : 0;
    copy(n, direction, h);
  } else {
    rotate(s, n, direction, h, hBar, x);
  }
  return s.gradientRatio > s.tolerance && s.iterations < s.maxIterations;
}

/** Goes on from a wanted product, for A in compressed sparse rows, within a budget, as budget.ts describes. */
export function lsmrResume(
  state: usize,
  starts: usize,
  columns: usize,
  values: usize,
  columnScale: usize,
  x: usize,
  budget: f64,
): f64 {
  const s = changetype<Lsmr>(state);
  const m = <i32>s.m;
  const n = <i32>s.n;
  const u = at(state, HEADER_ENTRIES);
  const direction = at(u, 2 * m);
  while (budget > 0) {
    if (s.isTransposed == 0) sparseMultiply(m, starts, columns, values, direction, at(u, m));
    else sparseMultiplyTransposed(m, n, starts, columns, values, u, at(direction, n));
    budget -= getIndex(starts, m) + 4 * (s.m + s.n);
    if (!lsmrAdvance(state, columnScale, x)) return unspent(true, budget);
  }
  return PAUSED;
}

/** The three rotations of an iteration, and the updates of h̄, x and h. */
function rotate(s: Lsmr, n: i32, direction: usize, h: usize, hBar: usize, x: usize): void {
  const alphaHat = Math.hypot(s.alphaBar, s.damping);
  const rho = Math.hypot(alphaHat, s.beta);
  const theta = (s.beta / rho) * s.alpha;
  const thetaBar = s.sBar * rho;
  const rhoBar = Math.hypot(s.cBar * rho, theta);
  // ρ̄ is a pivot of the projected matrix, which therefore has a singular value at least as small.
  if (!(rhoBar > s.cutoff)) {
    s.gradientRatio = 0;
    return;
  }
  s.alphaBar = (alphaHat / rho) * s.alpha;
  s.cBar = (s.cBar * rho) / rhoBar;
  s.sBar = theta / rhoBar;
  combine(n, 1, h, -(thetaBar / s.rho) * (rho / s.rhoBar), hBar, hBar);
  axpy(n, (s.cBar * s.zetaBar) / rho / rhoBar, hBar, x);
  combine(n, 1, direction, -theta / rho, h, h);
  s.zetaBar *= -s.sBar;
  s.rho = rho;
  s.rhoBar = rhoBar;
  s.gradientRatio = abs(s.zetaBar) / s.firstGradient;
  s.iterations += 1;
}

/** Returns the length that x had. One that is too short to divide by counts as zero. */
function toUnitLength(n: i32, x: usize): f64 {
  const length = norm(n, x);
  if (length < f64.MIN_NORMAL_VALUE) return 0;
  scale(n, 1 / length, x, x);
  return length;
}
