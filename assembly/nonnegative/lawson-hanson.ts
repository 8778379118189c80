// The updates of algorithm NNLS in Lawson and Hanson, "Solving Least Squares Problems", chapter 23.
//
// The tableau is Qᵀ[A b], stored by columns of m entries with no gaps: n of A, then b. Its first k columns are the free
// ones, and form a triangle. Entry j of `order` (n of i32) is the variable of column j, by which x and `norms` are
// indexed.
import { makeReflector, reflect } from '../dense/reflectors';
import { cosine, makeRotation, sine } from '../dense/rotations';
import { multiplyVector } from '../dense/matrix-vector';
import { solveLowerTransposed } from '../dense/triangular';
import { at, get, getIndex, set, setIndex } from '../memory';
import { copy, fill, norm, swap } from '../vector';

/**
 * The active column along which ‖r‖ falls most steeply, or −1. The cosine of its angle with r must be over
 * `leastCosine`, and freeing it must move r by more than `leastGain`. Workspace: n entries.
 */
export function tableauChoose(
  m: i32,
  n: i32,
  k: i32,
  tableau: usize,
  order: usize,
  norms: usize,
  leastCosine: f64,
  leastGain: f64,
  slopes: usize,
): i32 {
  const residuals = at(tableau, n * m + k);
  multiplyVector(n - k, m - k, at(tableau, k * m + k), m, residuals, at(slopes, k));
  let steepest = leastCosine * norm(m - k, residuals);
  let chosen = -1;
  for (let j = k; j < n; j++) {
    const slope = get(slopes, j);
    const length = get(norms, getIndex(order, j));
    if (slope <= steepest * length || slope <= leastGain * norm(m - k, at(tableau, j * m + k))) continue;
    steepest = slope / length;
    chosen = j;
  }
  return chosen;
}

/** Makes column j the last of k + 1 free ones. */
export function tableauFree(m: i32, n: i32, k: i32, tableau: usize, order: usize, j: i32): void {
  exchange(m, tableau, order, k, j);
  const v = at(tableau, k * m + k);
  reflect(m - k, v, makeReflector(m - k, v), n - k, at(v, m), m);
  fill(m - k - 1, 0, at(v, 1));
}

/**
 * Moves x toward the minimum over the free variables, and fixes the first that reaches zero on the way. At the minimum
 * it fixes those with a term of at most `negligible`. Returns how many stay free. Workspace: n entries.
 */
export function tableauStep(
  m: i32,
  n: i32,
  k: i32,
  tableau: usize,
  order: usize,
  norms: usize,
  negligible: f64,
  x: usize,
  target: usize,
): i32 {
  copy(k, at(tableau, n * m), target);
  solveLowerTransposed(k, tableau, m, target);
  let fraction: f64 = 1;
  let blocking = -1;
  for (let j = 0; j < k; j++) {
    if (get(target, j) >= 0) continue;
    const entry = get(x, getIndex(order, j));
    const reach = entry / (entry - get(target, j));
    if (reach > fraction) continue;
    fraction = reach;
    blocking = j;
  }
  for (let j = k - 1; j >= 0; j--) {
    const variable = getIndex(order, j);
    const entry = (1 - fraction) * get(x, variable) + fraction * get(target, j);
    const isActive = blocking < 0 ? entry * get(norms, variable) <= negligible : j == blocking;
    set(x, variable, isActive ? 0 : max(entry, 0));
    if (isActive) activate(m, n, k--, tableau, order, j);
  }
  return k;
}

/** Moves free column j behind the other k − 1, and rotates those back into a triangle. */
function activate(m: i32, n: i32, k: i32, tableau: usize, order: usize, j: i32): void {
  for (let i = j; i < k - 1; i++) {
    exchange(m, tableau, order, i, i + 1);
    const diagonal = at(tableau, i * m + i);
    set(diagonal, 0, makeRotation(get(diagonal, 0), get(diagonal, 1)));
    set(diagonal, 1, 0);
    for (let p = i + 1; p <= n; p++) {
      const pair = at(tableau, p * m + i);
      const upper = get(pair, 0);
      set(pair, 0, cosine * upper + sine * get(pair, 1));
      set(pair, 1, cosine * get(pair, 1) - sine * upper);
    }
  }
}

function exchange(m: i32, tableau: usize, order: usize, i: i32, j: i32): void {
  swap(m, at(tableau, i * m), at(tableau, j * m));
  const variable = getIndex(order, i);
  setIndex(order, i, getIndex(order, j));
  setIndex(order, j, variable);
}
