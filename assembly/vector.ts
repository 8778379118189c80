// Operations on contiguous vectors of n entries. None needs workspace, and an output may be one of the inputs.
import { SMALLEST_SAFE_SUM } from './range';
import { at, get, getPair, largerLane, set, setPair, sumLanes } from './memory';

/** memory.copy leaves WebAssembly, which takes as long as a loop over this many entries. */
const SHORT = 12;

/** xᵀy. Four accumulators hide the latency of the additions. */
export function dot(n: i32, x: usize, y: usize): f64 {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  let i = 0;
  for (; i + 8 <= n; i += 8) {
    const p = at(x, i);
    const q = at(y, i);
    a = f64x2.add(a, f64x2.mul(v128.load(p), v128.load(q)));
    b = f64x2.add(b, f64x2.mul(v128.load(p, 16), v128.load(q, 16)));
    c = f64x2.add(c, f64x2.mul(v128.load(p, 32), v128.load(q, 32)));
    d = f64x2.add(d, f64x2.mul(v128.load(p, 48), v128.load(q, 48)));
  }
  for (; i + 2 <= n; i += 2) a = f64x2.add(a, f64x2.mul(getPair(x, i), getPair(y, i)));
  const sum = sumLanes(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
  return i < n ? sum + get(x, i) * get(y, i) : sum;
}

/** The largest |x_i|; NaN if any entry is. */
export function maxNorm(n: i32, x: usize): f64 {
  // pmax is one instruction, where f64x2.max is eight. It drops NaN, which a sum of the magnitudes keeps.
  let low = f64x2.splat(0);
  let high = low;
  let sum = low;
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    const a = f64x2.abs(v128.load(at(x, i)));
    const b = f64x2.abs(v128.load(at(x, i), 16));
    low = f64x2.pmax(low, a);
    high = f64x2.pmax(high, b);
    sum = f64x2.add(sum, f64x2.add(a, b));
  }
  let largest = isNaN(sumLanes(sum)) ? NaN : largerLane(f64x2.pmax(low, high));
  for (; i < n; i++) largest = max(largest, abs(get(x, i)));
  return largest;
}

/** ‖x‖₂, which overflows or underflows only if the result itself does. */
export function norm(n: i32, x: usize): f64 {
  const sum = dot(n, x, x);
  if (sum > SMALLEST_SAFE_SUM && sum < Infinity) return sqrt(sum);

  const largest = maxNorm(n, x);
  if (largest == 0 || !isFinite(largest)) return largest;
  let scaledSum: f64 = 0;
  for (let i = 0; i < n; i++) {
    const ratio = get(x, i) / largest;
    scaledSum += ratio * ratio;
  }
  return largest * sqrt(scaledSum);
}

/** Σ |x_i·y_i|, the scale of the rounding error of xᵀy. */
export function absoluteDot(n: i32, x: usize, y: usize): f64 {
  let low = f64x2.splat(0);
  let high = low;
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    low = f64x2.add(low, f64x2.abs(f64x2.mul(v128.load(at(x, i)), v128.load(at(y, i)))));
    high = f64x2.add(high, f64x2.abs(f64x2.mul(v128.load(at(x, i), 16), v128.load(at(y, i), 16))));
  }
  let sum = sumLanes(f64x2.add(low, high));
  for (; i < n; i++) sum += abs(get(x, i) * get(y, i));
  return sum;
}

/** out ← x. They may overlap. */
export function copy(n: i32, x: usize, out: usize): void {
  if (n > SHORT || out - x < at(0, n)) memory.copy(out, x, at(0, n));
  else for (let i = 0; i < n; i++) set(out, i, get(x, i));
}

/** out_i ← value. */
export function fill(n: i32, value: f64, out: usize): void {
  const pair = f64x2.splat(value);
  let i = 0;
  for (; i + 2 <= n; i += 2) setPair(out, i, pair);
  if (i < n) set(out, i, value);
}

/** x ↔ y. */
export function swap(n: i32, x: usize, y: usize): void {
  let i = 0;
  for (; i + 2 <= n; i += 2) {
    const pair = getPair(x, i);
    setPair(x, i, getPair(y, i));
    setPair(y, i, pair);
  }
  if (i < n) {
    const last = get(x, i);
    set(x, i, get(y, i));
    set(y, i, last);
  }
}

/** out ← αx. */
export function scale(n: i32, alpha: f64, x: usize, out: usize): void {
  const a = f64x2.splat(alpha);
  let i = 0;
  for (; i + 2 <= n; i += 2) setPair(out, i, f64x2.mul(a, getPair(x, i)));
  if (i < n) set(out, i, alpha * get(x, i));
}

/** y ← αx + y. */
export function axpy(n: i32, alpha: f64, x: usize, y: usize): void {
  const a = f64x2.splat(alpha);
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    const p = at(x, i);
    const q = at(y, i);
    v128.store(q, f64x2.add(v128.load(q), f64x2.mul(a, v128.load(p))));
    v128.store(q, f64x2.add(v128.load(q, 16), f64x2.mul(a, v128.load(p, 16))), 16);
  }
  for (; i < n; i++) set(y, i, get(y, i) + alpha * get(x, i));
}

/** y_i ← α|x_i| + y_i. */
export function addAbsolute(n: i32, alpha: f64, x: usize, y: usize): void {
  const a = f64x2.splat(alpha);
  let i = 0;
  for (; i + 2 <= n; i += 2) setPair(y, i, f64x2.add(getPair(y, i), f64x2.mul(a, f64x2.abs(getPair(x, i)))));
  if (i < n) set(y, i, get(y, i) + alpha * abs(get(x, i)));
}

/** out ← αx + βy. */
export function combine(n: i32, alpha: f64, x: usize, beta: f64, y: usize, out: usize): void {
  const a = f64x2.splat(alpha);
  const b = f64x2.splat(beta);
  let i = 0;
  for (; i + 2 <= n; i += 2) setPair(out, i, f64x2.add(f64x2.mul(a, getPair(x, i)), f64x2.mul(b, getPair(y, i))));
  if (i < n) set(out, i, alpha * get(x, i) + beta * get(y, i));
}

/** out_i ← x_i·y_i. */
export function multiplyEntries(n: i32, x: usize, y: usize, out: usize): void {
  let i = 0;
  for (; i + 2 <= n; i += 2) setPair(out, i, f64x2.mul(getPair(x, i), getPair(y, i)));
  if (i < n) set(out, i, get(x, i) * get(y, i));
}

/** out_i ← x_i / y_i. */
export function divideEntries(n: i32, x: usize, y: usize, out: usize): void {
  let i = 0;
  for (; i + 2 <= n; i += 2) setPair(out, i, f64x2.div(getPair(x, i), getPair(y, i)));
  if (i < n) set(out, i, get(x, i) / get(y, i));
}

/** The largest |s_i| / max(|x_i|, floor_i): the size of a step relative to a point. The floor must be positive. */
export function relativeSize(n: i32, s: usize, x: usize, floor: usize): f64 {
  let largest = f64x2.splat(0);
  let i = 0;
  for (; i + 2 <= n; i += 2) {
    const length = f64x2.pmax(f64x2.abs(getPair(x, i)), getPair(floor, i));
    const move = f64x2.abs(getPair(s, i));
    // A division is slow, and few entries set a record.
    if (v128.any_true(f64x2.gt(move, f64x2.mul(largest, length))))
      largest = f64x2.pmax(largest, f64x2.div(move, length));
  }
  const result = largerLane(largest);
  return i < n ? max(result, abs(get(s, i)) / max(abs(get(x, i)), get(floor, i))) : result;
}

/** G ← α·g∘d, and y ← α·(g − before)∘d: a new gradient and its change, both scaled, in one pass. */
export function scaleWithChange(n: i32, alpha: f64, g: usize, before: usize, d: usize, G: usize, y: usize): void {
  const a = f64x2.splat(alpha);
  let i = 0;
  for (; i + 2 <= n; i += 2) {
    const pair = getPair(g, i);
    const sizes = getPair(d, i);
    setPair(y, i, f64x2.mul(a, f64x2.mul(f64x2.sub(pair, getPair(before, i)), sizes)));
    setPair(G, i, f64x2.mul(a, f64x2.mul(pair, sizes)));
  }
  if (i == n) return;
  set(y, i, alpha * ((get(g, i) - get(before, i)) * get(d, i)));
  set(G, i, alpha * (get(g, i) * get(d, i)));
}
