// Addressing of f64 and i32 arrays. A pointer is a byte offset; loads need no alignment.

/** The distance from 1 to the next f64. */
export const EPSILON: f64 = f64.EPSILON;

/** Address of entry i. */
export function at(x: usize, i: i32): usize {
  return x + ((<usize>i) << 3);
}

export function get(x: usize, i: i32): f64 {
  return load<f64>(at(x, i));
}

export function set(x: usize, i: i32, value: f64): void {
  store<f64>(at(x, i), value);
}

/** Entries i and i + 1. */
export function getPair(x: usize, i: i32): v128 {
  return v128.load(at(x, i));
}

export function setPair(x: usize, i: i32, pair: v128): void {
  v128.store(at(x, i), pair);
}

export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function largerLane(pair: v128): f64 {
  return max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
}

export function getIndex(indices: usize, i: i32): i32 {
  return load<i32>(indices + ((<usize>i) << 2));
}

export function setIndex(indices: usize, i: i32, value: i32): void {
  store<i32>(indices + ((<usize>i) << 2), value);
}

/** The first byte that the kernels do not keep for themselves. */
export function heapBase(): usize {
  return __heap_base;
}
