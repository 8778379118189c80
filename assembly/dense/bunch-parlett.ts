// The symmetric indefinite factorization PAPᵀ = LDLᵀ with complete pivoting. Bunch and Parlett, "Direct methods for
// solving symmetric indefinite systems of linear equations".
//
// Each 2 × 2 block of D is diagonalized by a rotation as it is found, D = QΛQᵀ, so that A = WΛWᵀ with W = PᵀLQ.
// The state has n(n + 3) entries: Λ; the tangent of the rotation at the first row of each such block, and 0 elsewhere;
// room for the exchanges; and a row-major matrix, with (LQ)ᵀ to the right of the blocks.
import { at, get, getIndex, set, setIndex } from '../memory';
import { axpy, copy, dot, fill, maxNorm, swap } from '../vector';
import { makeRotation, rotate } from './rotations';

/** (1 + √17)/8, at which entries can grow as much by one 2 × 2 pivot as by two 1 × 1 pivots. */
const PIVOT_THRESHOLD: f64 = 0.6403882032022076;

function tangentsOf(n: i32, state: usize): usize {
  return at(state, n);
}

function swapsOf(n: i32, state: usize): usize {
  return at(state, 2 * n);
}

function entry(n: i32, state: usize, i: i32, j: i32): usize {
  return at(state, (i + 3) * n + j);
}

/** Factors the row-major n × n matrix A, which must be finite, from its upper triangle. Ties go to the first index. */
export function bunchParlett(n: i32, a: usize, state: usize): void {
  fill(2 * n, 0, state);
  copy(n * n, a, entry(n, state, 0, 0));
  for (let k = 0; k < n;) {
    const end = k + choosePivot(n, state, k);
    if (end == k + 2) diagonalize(n, state, k);
    else set(state, k, load<f64>(entry(n, state, k, k)));
    for (; k < end; k++) eliminate(n, state, k, end);
  }
}

/** Brings the pivot to row k, and returns its order. */
function choosePivot(n: i32, state: usize, k: i32): i32 {
  let onDiagonal: f64 = 0;
  let offDiagonal: f64 = 0;
  let single = k;
  let first = k;
  for (let i = k; i < n; i++) {
    const own = abs(load<f64>(entry(n, state, i, i)));
    const beside = maxNorm(n - i - 1, entry(n, state, i, i + 1));
    if (own > onDiagonal) {
      onDiagonal = own;
      single = i;
    }
    if (beside > offDiagonal) {
      offDiagonal = beside;
      first = i;
    }
  }
  if (onDiagonal >= PIVOT_THRESHOLD * offDiagonal) {
    exchange(n, state, k, single);
    return 1;
  }
  let second = first + 1;
  while (abs(load<f64>(entry(n, state, first, second))) < offDiagonal) second++;
  exchange(n, state, k, first);
  exchange(n, state, k + 1, second);
  return 2;
}

/** Exchanges variables k ≤ p within the upper triangle. */
function exchange(n: i32, state: usize, k: i32, p: i32): void {
  setIndex(swapsOf(n, state), k, p);
  if (p == k) return;
  for (let i = 0; i < k; i++) swap(1, entry(n, state, i, k), entry(n, state, i, p));
  for (let i = k + 1; i < p; i++) swap(1, entry(n, state, k, i), entry(n, state, i, p));
  swap(1, entry(n, state, k, k), entry(n, state, p, p));
  swap(n - p - 1, entry(n, state, k, p + 1), entry(n, state, p, p + 1));
}

/** Jacobi's rotation of rows k and k + 1. Their coupling is the largest entry left, so nothing overflows or cancels. */
function diagonalize(n: i32, state: usize, k: i32): void {
  const upper = load<f64>(entry(n, state, k, k));
  const lower = load<f64>(entry(n, state, k + 1, k + 1));
  const coupling = load<f64>(entry(n, state, k, k + 1));
  const cotangent = 0.5 * (upper / coupling - lower / coupling);
  const tangent = copysign(1 / (abs(cotangent) + sqrt(1 + cotangent * cotangent)), cotangent);
  set(state, k, upper + tangent * coupling);
  set(state, k + 1, lower - tangent * coupling);
  set(tangentsOf(n, state), k, tangent);
  makeRotation(1, tangent);
  rotate(n, entry(n, state, 0, 0), k, k + 1);
  store<f64>(entry(n, state, k, k + 1), 0);
}

/** Subtracts row k from the rows from `start` on, and leaves the multipliers in it. A zero pivot has a zero row. */
function eliminate(n: i32, state: usize, k: i32, start: i32): void {
  const pivot = get(state, k);
  const row = entry(n, state, k, 0);
  for (let i = start; i < n; i++) {
    if (get(row, i) == 0) continue;
    const multiplier = get(row, i) / pivot;
    axpy(n - i, -multiplier, at(row, i), entry(n, state, i, i));
    set(row, i, multiplier);
  }
}

/**
 * The sum of the magnitudes that elimination took from diagonal entry k, which sets the rounding error of its pivot.
 */
function subtractedFrom(n: i32, state: usize, k: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < k; i++) {
    const multiplier = load<f64>(entry(n, state, i, k));
    sum += abs(get(state, i)) * multiplier * multiplier;
  }
  return sum;
}

/** x ← (WΛ̄Wᵀ)⁻¹x, where Λ̄ is |Λ|, raised to the floor and to the fraction `noise` of what was subtracted from it. */
export function bunchParlettSolve(n: i32, state: usize, floor: f64, noise: f64, x: usize): void {
  for (let k = 0; k < n; k++) swap(1, at(x, k), at(x, getIndex(swapsOf(n, state), k)));
  for (let k = 0; k < n; k++) {
    turn(get(tangentsOf(n, state), k), x, k);
    axpy(n - k - 1, -get(x, k), entry(n, state, k, k + 1), at(x, k + 1));
    set(x, k, get(x, k) / max(abs(get(state, k)), max(floor, noise * subtractedFrom(n, state, k))));
  }
  substituteBack(n, state, x);
}

/** out ← W⁻ᵀe_k, for which outᵀA·out = Λ_k. Returns the size of the terms that were subtracted to give Λ_k. */
export function bunchParlettDirection(n: i32, state: usize, k: i32, out: usize): f64 {
  fill(n, 0, out);
  set(out, k, 1);
  substituteBack(n, state, out);
  return subtractedFrom(n, state, k);
}

/** x ← W⁻ᵀx. */
function substituteBack(n: i32, state: usize, x: usize): void {
  for (let k = n - 1; k >= 0; k--) {
    set(x, k, get(x, k) - dot(n - k - 1, entry(n, state, k, k + 1), at(x, k + 1)));
    turn(-get(tangentsOf(n, state), k), x, k);
  }
  for (let k = n - 1; k >= 0; k--) swap(1, at(x, k), at(x, getIndex(swapsOf(n, state), k)));
}

/** Rotates entries k and k + 1. */
function turn(tangent: f64, x: usize, k: i32): void {
  if (tangent == 0) return;
  makeRotation(1, tangent);
  rotate(1, x, k, k + 1);
}
