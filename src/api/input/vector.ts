/** Checking and copying of the vectors that users give. `name` is what a message calls the vector. */
import { describe } from './describe.js';

/** An array of numbers, typed or not. */
export type VectorInput = ArrayLike<number>;

/** As many numbers as the memory of WebAssembly holds. */
export const LONGEST_VECTOR = 2 ** 29;
/** Up to this length a loop is quicker than a typed array's own methods, which are calls into the runtime. */
export const SHORT = 8;

/** Whether a value is an array or a typed array. */
export function isArrayOfValues(value: unknown): value is ArrayLike<unknown> {
  return value instanceof Float64Array || Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** Returns a fresh copy of a vector whose entries are all finite numbers. */
export function readVector(name: string, input: unknown, length?: number): Float64Array {
  requireArray(name, input, length);
  const copy = new Float64Array(input.length);
  const copied = copyNumbers(input, copy, 0);
  const fault = copied < copy.length ? copied : indexOfNonFinite(copy);
  if (fault >= 0) throw numberError(`${name}[${fault}]`, 'a finite number', input[fault]);
  return copy;
}

/** Copies a vector of the length of `out`. Its entries must be numbers, and may be NaN or infinite. */
export function copyVector(name: string, input: unknown, out: Float64Array): void {
  requireArray(name, input, out.length);
  const copied = copyNumbers(input, out, 0);
  if (copied < out.length) throw numberError(`${name}[${copied}]`, 'a number', input[copied]);
}

/** Throws unless `input` is an array or a typed array, of the given length if there is one. */
export function requireArray(name: string, input: unknown, length?: number): asserts input is ArrayLike<unknown> {
  if (!isArrayOfValues(input)) throw new TypeError(`${name} must be an array of numbers, but is ${describe(input)}`);
  if (length !== undefined && input.length !== length) {
    throw new RangeError(`${name} must have length ${length}, but has length ${input.length}`);
  }
  if (input.length > LONGEST_VECTOR) {
    throw new RangeError(`${name} must have at most ${LONGEST_VECTOR} entries, but has ${input.length}`);
  }
}

/** Copies entries to `out` from `offset` on, and stops at one that is no number. Returns how many it copied. */
export function copyNumbers(input: ArrayLike<unknown>, out: Float64Array, offset: number): number {
  const { length } = input;
  if (length > SHORT && !Array.isArray(input)) {
    // All entries of a typed array have one type.
    if (typeof input[0] !== 'number') return 0;
    out.set(input as VectorInput, offset);
    return length;
  }
  for (let i = 0; i < length; i++) {
    const entry: unknown = input[i];
    if (typeof entry !== 'number') return i;
    out[offset + i] = entry;
  }
  return length;
}

export function copyOf(values: Float64Array): Float64Array {
  if (values.length > SHORT) return values.slice();
  const copy = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) copy[i] = values[i];
  return copy;
}

/** The index of the first entry that is NaN or infinite, or −1. */
export function indexOfNonFinite(values: Float64Array): number {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return i;
  return -1;
}

/** The error for a value that is not the `expected` kind of number: a `TypeError` if it is no number at all. */
export function numberError(name: string, expected: string, value: unknown): TypeError | RangeError {
  const message = `${name} must be ${expected}, but is ${describe(value)}`;
  return typeof value === 'number' ? new RangeError(message) : new TypeError(message);
}
