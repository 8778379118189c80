// Runs the tape of a formula over a block of rows, so that the cost of decoding an instruction is shared among them.
//
// An instruction is four i32: its code, the places of the operands a and b, and that of its result. A code from 0 up is
// an operation. A place from 0 up is a register of BLOCK numbers, and −1 − k is column k, which has all rows.
import { at, get, getIndex, getPair, set, setPair } from '../memory';
import { applyOperation } from './operations';

/** 1 KiB per register keeps those of a usual formula in the first-level cache. bindings/formula/tape.ts has it too. */
const BLOCK = 128;
const INSTRUCTION_BYTES = 16;

/** The codes that are not operations, as in bindings/formula/tape.ts. */
const PARAMETER = -1;
const CONSTANT = -2;
const SPREAD = -3;
const OUTPUT = -4;

/**
 * Runs the part that is the same for all rows. It works on one pair, and spreads over `rows` what the rest will read.
 */
export function runPrologue(
  code: usize,
  length: i32,
  rows: i32,
  registers: usize,
  parameters: usize,
  constants: usize,
): void {
  for (let k = 0; k < length; k++, code += INSTRUCTION_BYTES) {
    const operation = getIndex(code, 0);
    const a = getIndex(code, 1);
    const out = at(registers, BLOCK * getIndex(code, 3));
    if (operation === SPREAD) {
      const pair = getPair(out, 0);
      for (let i = 2; i < rows; i += 2) setPair(out, i, pair);
    } else if (operation === PARAMETER || operation === CONSTANT) {
      setPair(out, 0, f64x2.splat(get(operation === PARAMETER ? parameters : constants, a)));
    } else {
      applyOperation(operation, 2, at(registers, BLOCK * a), at(registers, BLOCK * getIndex(code, 2)), out);
    }
  }
}

/**
 * Runs the rest on up to BLOCK of the m rows, from row `first`. A column of `columns` has m entries, rounded up to an
 * even number. OUTPUT takes a, times the ±1 in its last field, and writes (offset + sign·that)·weight to row b of
 * `out`, which has m entries. `offsets` and `weights` may be null. Returns whether all that it wrote there is finite.
 */
export function runBlock(
  code: usize,
  length: i32,
  first: i32,
  m: i32,
  registers: usize,
  columns: usize,
  offsets: usize,
  sign: f64,
  weights: usize,
  out: usize,
): bool {
  const rows = min(BLOCK, m - first);
  const stride = roundUpToEven(m);
  columns = at(columns, first);
  if (offsets) offsets = at(offsets, first);
  if (weights) weights = at(weights, first);
  let isSound = true;
  for (let k = 0; k < length; k++, code += INSTRUCTION_BYTES) {
    const operation = getIndex(code, 0);
    const a = locate(getIndex(code, 1), registers, columns, stride);
    const b = getIndex(code, 2);
    if (operation !== OUTPUT) {
      const result = locate(getIndex(code, 3), registers, columns, stride);
      applyOperation(operation, roundUpToEven(rows), a, locate(b, registers, columns, stride), result);
    } else if (!writeResult(rows, a, offsets, sign * <f64>getIndex(code, 3), weights, at(out, b * m + first))) {
      isSound = false;
    }
  }
  return isSound;
}

function roundUpToEven(count: i32): i32 {
  return (count + 1) & ~1;
}

function locate(place: i32, registers: usize, columns: usize, stride: i32): usize {
  return place >= 0 ? at(registers, BLOCK * place) : at(columns, stride * (-1 - place));
}

function writeResult(rows: i32, values: usize, offsets: usize, sign: f64, weights: usize, out: usize): bool {
  const signs = f64x2.splat(sign);
  // v − v has no bit set, unless v is infinite or NaN.
  let faults = f64x2.splat(0);
  let i = 0;
  // The columns of an unweighted Jacobian are most of what is written.
  if (!offsets && !weights) {
    for (; i + 4 <= rows; i += 4) {
      const low = f64x2.mul(signs, v128.load(at(values, i)));
      const high = f64x2.mul(signs, v128.load(at(values, i), 16));
      faults = v128.or(faults, v128.or(f64x2.sub(low, low), f64x2.sub(high, high)));
      v128.store(at(out, i), low);
      v128.store(at(out, i), high, 16);
    }
  }
  for (; i + 1 < rows; i += 2) {
    let pair = f64x2.mul(signs, getPair(values, i));
    if (offsets) pair = f64x2.add(pair, getPair(offsets, i));
    if (weights) pair = f64x2.mul(pair, getPair(weights, i));
    faults = v128.or(faults, f64x2.sub(pair, pair));
    setPair(out, i, pair);
  }
  if (i < rows) {
    let last = sign * get(values, i);
    if (offsets) last += get(offsets, i);
    if (weights) last *= get(weights, i);
    set(out, i, last);
    if (!isFinite(last)) return false;
  }
  return !v128.any_true(faults);
}
