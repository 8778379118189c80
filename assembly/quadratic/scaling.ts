// Units for the variables and rows of a quadratic program, since orthogonal transformations mix them. A variable's unit
// gives it a curvature near 1. One without curvature gets entries like the others in its rows, and a row gets a largest
// entry near 1. Units are powers of two, so scaling is exact.
import { at, get, set } from '../memory';
import { fill, maxNorm, multiplyEntries, scale } from '../vector';
import { Program } from './program';

/** A variable counts as linear if its slope changes by less than this fraction between its bounds. */
const NEGLIGIBLE_CURVATURE: f64 = 1e-8;

/** Rounds of geometric scaling. Each carries the units one row further, and they need only be roughly right. */
const ROUNDS = 4;

/**
 * A linear variable whose slope is more than 2⁷ times below the steepest would lose it in the rounding of the others.
 * Its unit is raised by at most 2⁴⁰, so that it does not swamp its rows. Both come from trials on random graded
 * programs.
 */
const SMALLEST_SLOPE: f64 = 7;
const LARGEST_RAISE: f64 = 40;

/** Keeps the product of two units in range. */
const LARGEST_EXPONENT: f64 = 500;

/** Sets the units and the scaled H, g and A. The limits must be in place, in the caller's units. */
export function scaleProgram(qp: Program, hessian: usize, gradient: usize, rows: usize): void {
  const n = qp.n;
  const unit = qp.unit;
  findExponents(qp, hessian, gradient, rows);
  for (let j = 0; j < n; j++) set(unit, j, powerOfTwo(get(unit, j)));
  multiplyEntries(n, gradient, unit, qp.linear);
  for (let j = 0; j < n; j++) {
    const row = at(qp.hessian, j * n);
    multiplyEntries(n, at(hessian, j * n), unit, row);
    scale(n, get(unit, j), row, row);
    set(qp.roots, j, sqrt(abs(get(row, j))));
  }
  for (let c = n; c < n + qp.m; c++) {
    const row = qp.normal(c);
    multiplyEntries(n, at(rows, (c - n) * n), unit, row);
    const largest = maxNorm(n, row);
    set(unit, c, largest > 0 ? powerOfTwo(exponentOf(largest)) : 1);
    scale(n, 1 / get(unit, c), row, row);
  }
}

/** Leaves the binary logarithms of the variables' units in `unit`. NaN stands for one that is not yet known. */
function findExponents(qp: Program, hessian: usize, gradient: usize, rows: usize): void {
  const n = qp.n;
  const exponents = qp.unit;
  const rowExponents = at(exponents, n);
  const isLinear = qp.work;
  fill(n + qp.m, NaN, exponents);
  let linearCount = 0;
  for (let j = 0; j < n; j++) {
    const curvature = get(hessian, j * n + j);
    const isCurved = curvature * (get(qp.high, j) - get(qp.low, j)) > NEGLIGIBLE_CURVATURE * abs(get(gradient, j));
    set(isLinear, j, isCurved ? 0 : 1);
    if (isCurved) set(exponents, j, -exponentOf(curvature) / 2);
    else linearCount++;
  }
  for (let round = 0; linearCount > 0 && round < ROUNDS; round++) {
    for (let i = 0; i < qp.m; i++) set(rowExponents, i, balance(n, at(rows, i * n), 1, exponents));
    for (let j = 0; j < n; j++) {
      if (get(isLinear, j) == 0) continue;
      let exponent = balance(qp.m, at(rows, j), n, rowExponents);
      // What no row ties to a curved variable starts from the caller's unit.
      if (isNaN(exponent) && (round > 0 || linearCount == n)) exponent = 0;
      set(exponents, j, exponent);
    }
  }
  raiseSmallSlopes(n, gradient, isLinear, exponents);
  for (let j = 0; j < n; j++) set(exponents, j, min(get(exponents, j), -exponentOf(get(hessian, j * n + j)) / 2));
}

function raiseSmallSlopes(n: i32, gradient: usize, isLinear: usize, exponents: usize): void {
  let steepest = -Infinity;
  for (let j = 0; j < n; j++)
    if (get(isLinear, j) == 0) steepest = max(steepest, exponentOf(get(gradient, j)) + get(exponents, j));
  for (let j = 0; j < n; j++) {
    if (get(isLinear, j) == 0 || get(gradient, j) == 0) continue;
    const raise = steepest - SMALLEST_SLOPE - exponentOf(get(gradient, j)) - get(exponents, j);
    set(exponents, j, get(exponents, j) + max(0, min(raise, LARGEST_RAISE)));
  }
}

/** The exponent that centres the nonzero entries of a row or column on 1, given the exponents across it. */
function balance(count: i32, entries: usize, stride: i32, across: usize): f64 {
  let sum: f64 = 0;
  let terms: f64 = 0;
  for (let k = 0; k < count; k++) {
    const entry = get(entries, k * stride);
    if (entry == 0 || isNaN(get(across, k))) continue;
    sum += exponentOf(entry) + get(across, k);
    terms++;
  }
  return -sum / terms;
}

function exponentOf(value: f64): f64 {
  return <f64>(<i32>(reinterpret<u64>(abs(value)) >> 52) - 1023);
}

function powerOfTwo(exponent: f64): f64 {
  return reinterpret<f64>((<i64>max(-LARGEST_EXPONENT, min(exponent, LARGEST_EXPONENT)) + 1023) << 52);
}
