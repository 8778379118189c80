// The limited-memory BFGS matrix B: θI, updated with the last few pairs (s, y).
//
// An update does not change when s and y are scaled alike, so each pair is stored with sᵀy = 1. That removes the
// denominators, and keeps every inner product in range whatever the scale of the function. With the pairs as the
// columns of S and Y, and L the part of SᵀY below the diagonal, the compact form then reads
//
//   Bv = θv − θSp − Yq,   (θSᵀS + LLᵀ)p = θSᵀv + LYᵀv,   q = Lᵀp − Yᵀv.
//
// Byrd, Nocedal and Schnabel, "Representations of quasi-Newton matrices and their use in limited memory methods".
import { cholesky } from '../dense/cholesky';
import { solveLower, solveLowerTransposed } from '../dense/triangular';
import { at, EPSILON, get, getPair, set, setPair, sumLanes } from '../memory';
import { absoluteDot, axpy, copy, dot, fill, norm, scale } from '../vector';

const HEADER_ENTRIES = 6;

/** Entries of a vector that stay in the first-level cache while all pairs pass by. */
const CHUNK = 1024;

/** A squared pivot this far below its diagonal entry has fewer than four correct digits. */
const SMALLEST_PIVOT_RATIO: f64 = 1e4 * EPSILON;

/** The state, of 6 + m(2n + 3m + 2) entries for a memory of m. Pair 0 is the oldest. */
@unmanaged
class Pairs {
  /** θ. It and `count` lead the state, where the binding reads them. */
  curvature: f64;
  count: f64;
  n: i32;
  memory: i32;
  /** The slot of pair 0 in the ring. */
  oldest: i32;
  /** How many of the newest pairs have no inner products yet. With none, `factor` is current. */
  unprepared: i32;

  /** A coefficient for each s, and one for each y. */
  get p(): usize {
    return at(changetype<usize>(this), HEADER_ENTRIES);
  }

  get q(): usize {
    return at(this.p, this.memory);
  }

  /** The Cholesky factor of θSᵀS + LLᵀ, with a stride of m. */
  get factor(): usize {
    return at(this.q, this.memory);
  }

  /** s_iᵀs_j for j ≤ i, at entry i − j: counted back from i, a row stays valid when older pairs leave. */
  stepProducts(i: i32): usize {
    return at(this.factor, this.memory * this.memory + this.slot(i) * 2 * (this.memory + this.n));
  }

  /** L_ij = s_iᵀy_j for j < i, at entry i − j. */
  crossProducts(i: i32): usize {
    return at(this.stepProducts(i), this.memory);
  }

  s(i: i32): usize {
    return at(this.crossProducts(i), this.memory);
  }

  y(i: i32): usize {
    return at(this.s(i), this.n);
  }

  slot(i: i32): i32 {
    const slot = this.oldest + i;
    return slot < this.memory ? slot : slot - this.memory;
  }

  dropOldest(): void {
    this.oldest = this.slot(1);
    this.count--;
  }
}

/** B ← curvature·I, with room for `memory` ≥ 1 pairs. It comes before any other call on a state. */
export function limitedMemoryReset(state: usize, n: i32, memory: i32, curvature: f64): void {
  const pairs = changetype<Pairs>(state);
  fill(HEADER_ENTRIES, 0, state);
  pairs.curvature = curvature;
  pairs.n = n;
  pairs.memory = memory;
}

/** Adds a pair and sets θ = yᵀy/sᵀy. Returns false, with B unchanged, unless sᵀy exceeds its rounding error. */
export function limitedMemoryUpdate(state: usize, s: usize, y: usize): bool {
  const pairs = changetype<Pairs>(state);
  const n = pairs.n;
  const observed = dot(n, s, y);
  if (!(observed > <f64>n * EPSILON * absoluteDot(n, s, y))) return false;
  const unit = 1 / sqrt(observed);
  const rootCurvature = unit * norm(n, y);
  const curvature = rootCurvature * rootCurvature;
  if (!(curvature >= f64.MIN_NORMAL_VALUE && curvature < Infinity)) return false;

  if (<i32>pairs.count == pairs.memory) pairs.dropOldest();
  const newest = <i32>pairs.count;
  scale(n, unit, s, pairs.s(newest));
  scale(n, unit, y, pairs.y(newest));
  pairs.curvature = curvature;
  pairs.count++;
  pairs.unprepared = min(pairs.unprepared, newest) + 1;
  return true;
}

/**
 * Drops the oldest pairs, down to `least`, while they disagree with the newest by more than `tolerance`. Pairs from one
 * symmetric matrix have s_iᵀy_j = y_iᵀs_j, so the difference shows that the curvature has changed since.
 */
export function limitedMemoryForget(state: usize, least: i32, tolerance: f64): void {
  const pairs = changetype<Pairs>(state);
  while (<i32>pairs.count > least) {
    const newest = <i32>pairs.count - 1;
    const asymmetry = dot(pairs.n, pairs.s(0), pairs.y(newest)) - dot(pairs.n, pairs.y(0), pairs.s(newest));
    if (abs(asymmetry) <= tolerance) break;
    pairs.dropOldest();
  }
  pairs.unprepared = min(pairs.unprepared, <i32>pairs.count);
}

/** B ← factor·B, for a positive factor. sᵀy, L and θSᵀS keep their values, so the factorization stays current. */
export function limitedMemoryScale(state: usize, factor: f64): void {
  const pairs = changetype<Pairs>(state);
  const root = sqrt(factor);
  pairs.curvature *= factor;
  for (let i = 0; i < <i32>pairs.count; i++) {
    scale(pairs.n, 1 / root, pairs.s(i), pairs.s(i));
    scale(pairs.n, root, pairs.y(i), pairs.y(i));
    scale(i + 1, 1 / factor, pairs.stepProducts(i), pairs.stepProducts(i));
  }
}

/** out ← B⁻¹v, by the two loops of Nocedal, "Updating quasi-Newton matrices with limited storage". out may be v. */
export function limitedMemorySolve(state: usize, v: usize, out: usize): void {
  const pairs = changetype<Pairs>(state);
  const n = pairs.n;
  const last = <i32>pairs.count - 1;
  const inverse = 1 / pairs.curvature;
  if (last < 0) {
    scale(n, inverse, v, out);
    return;
  }

  // Each pass over `out` also takes the inner product that the next one needs.
  const alphas = pairs.p;
  let product = dot(n, pairs.s(last), v);
  for (let i = last; i > 0; i--) {
    set(alphas, i, product);
    product = combineAndDot(n, 1, i == last ? v : out, -product, pairs.y(i), out, pairs.s(i - 1));
  }
  set(alphas, 0, product);
  product = combineAndDot(n, inverse, last == 0 ? v : out, -product, pairs.y(0), out, pairs.y(0));
  for (let i = 0; i < last; i++) {
    product = combineAndDot(n, 1, out, get(alphas, i) - product, pairs.s(i), out, pairs.y(i + 1));
  }
  axpy(n, get(alphas, last) - product, pairs.s(last), out);
}

/** out ← α(x + βy). Returns outᵀz. */
function combineAndDot(n: i32, alpha: f64, x: usize, beta: f64, y: usize, out: usize, z: usize): f64 {
  const a = f64x2.splat(alpha);
  const b = f64x2.splat(beta);
  let lowSum = f64x2.splat(0);
  let highSum = lowSum;
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    const low = f64x2.mul(a, f64x2.add(getPair(x, i), f64x2.mul(b, getPair(y, i))));
    const high = f64x2.mul(a, f64x2.add(v128.load(at(x, i), 16), f64x2.mul(b, v128.load(at(y, i), 16))));
    setPair(out, i, low);
    v128.store(at(out, i), high, 16);
    lowSum = f64x2.add(lowSum, f64x2.mul(low, getPair(z, i)));
    highSum = f64x2.add(highSum, f64x2.mul(high, v128.load(at(z, i), 16)));
  }
  let sum = sumLanes(f64x2.add(lowSum, highSum));
  for (; i < n; i++) {
    const entry = alpha * (get(x, i) + beta * get(y, i));
    set(out, i, entry);
    sum += entry * get(z, i);
  }
  return sum;
}

/** out ← Bv. out may be v. Drops the oldest pairs for as long as the compact form is singular to working precision. */
export function limitedMemoryMultiply(state: usize, v: usize, out: usize): void {
  const pairs = changetype<Pairs>(state);
  if (pairs.unprepared > 0) prepare(pairs);
  const n = pairs.n;
  const count = <i32>pairs.count;
  const p = pairs.p;
  const q = pairs.q;

  fill(2 * pairs.memory, 0, p);
  for (let start = 0; start < n; start += CHUNK) {
    const length = min(CHUNK, n - start);
    for (let i = 0; i < count; i++) {
      set(p, i, get(p, i) + pairs.curvature * dot(length, at(pairs.s(i), start), at(v, start)));
      set(q, i, get(q, i) - dot(length, at(pairs.y(i), start), at(v, start)));
    }
  }
  solveForCoefficients(pairs);
  for (let start = 0; start < n; start += CHUNK) {
    const length = min(CHUNK, n - start);
    const part = at(out, start);
    copy(length, at(v, start), part);
    for (let i = 0; i < count; i++) axpy(length, -get(p, i), at(pairs.s(i), start), part);
    scale(length, pairs.curvature, part, part);
    for (let i = 0; i < count; i++) axpy(length, -get(q, i), at(pairs.y(i), start), part);
  }
}

/** Turns θSᵀv and −Yᵀv into p and q, in place. */
function solveForCoefficients(pairs: Pairs): void {
  const count = <i32>pairs.count;
  const p = pairs.p;
  const q = pairs.q;
  for (let i = 1; i < count; i++) {
    const row = pairs.crossProducts(i);
    for (let j = 0; j < i; j++) set(p, i, get(p, i) - get(row, i - j) * get(q, j));
  }
  solveLower(count, pairs.factor, pairs.memory, p);
  solveLowerTransposed(count, pairs.factor, pairs.memory, p);
  for (let i = 1; i < count; i++) {
    const row = pairs.crossProducts(i);
    for (let j = 0; j < i; j++) set(q, j, get(q, j) + get(row, i - j) * get(p, i));
  }
}

function prepare(pairs: Pairs): void {
  const count = <i32>pairs.count;
  for (let i = count - pairs.unprepared; i < count; i++) {
    for (let j = 0; j <= i; j++) set(pairs.stepProducts(i), i - j, dot(pairs.n, pairs.s(i), pairs.s(j)));
    for (let j = 0; j < i; j++) set(pairs.crossProducts(i), i - j, dot(pairs.n, pairs.s(i), pairs.y(j)));
  }
  pairs.unprepared = 0;
  while (pairs.count > 0 && !factorize(pairs)) pairs.dropOldest();
}

/** Factors θSᵀS + LLᵀ, which only rounding can keep from being positive definite. */
function factorize(pairs: Pairs): bool {
  const count = <i32>pairs.count;
  const stride = pairs.memory;
  const factor = pairs.factor;
  const diagonal = pairs.p;
  for (let i = 0; i < count; i++) {
    for (let j = 0; j <= i; j++) {
      // Both rows run backward, from column j − 1 of L to column 0.
      const shared = dot(j, at(pairs.crossProducts(i), i - j + 1), at(pairs.crossProducts(j), 1));
      set(factor, i * stride + j, pairs.curvature * get(pairs.stepProducts(i), i - j) + shared);
    }
    set(diagonal, i, get(factor, i * stride + i));
  }
  if (cholesky(count, factor, stride) != 0) return false;
  for (let i = 0; i < count; i++) {
    const pivot = get(factor, i * stride + i);
    if (!(pivot * pivot > SMALLEST_PIVOT_RATIO * get(diagonal, i))) return false;
  }
  return true;
}
