import { expect, test } from 'vitest';
import { arenaUsage } from '../../../bindings/arena.js';
import { cholesky, lu, multiply, qr, solve, svd, symmetricEigen, trustRegionStep } from '../../../src/linalg.js';

const ones = (a) => Array(a.rows ?? a.length).fill(1);
const symmetricCalls = { cholesky, symmetricEigen, trustRegionStep: (a) => trustRegionStep(a, ones(a), 1) };
const calls = Object.entries({
  ...symmetricCalls,
  lu,
  qr,
  svd,
  multiply: (a) => multiply(a, a),
  solve: (a) => solve(a, ones(a)),
});

test('a vector gives a vector, and a matrix a matrix', () => {
  const a = [
    [1, 2],
    [3, 4],
    [5, 6],
  ];
  expect(multiply(a, [1, -1])).toEqual(Float64Array.of(-1, -1, -1));
  expect(multiply(a, [[1], [-1]])).toEqual({ rows: 3, columns: 1, values: Float64Array.of(-1, -1, -1) });
  expect(solve([[2]], Float32Array.of(3))).toEqual(Float64Array.of(1.5));
  expect(solve([[2]], [[3, 4]])).toEqual({ rows: 1, columns: 2, values: Float64Array.of(1.5, 2) });
});

test.each(calls)('%s leaves its input alone, and its result outlives later calls', (_, call) => {
  const a = { rows: 2, columns: 2, values: Float64Array.of(2, 1, 1, 3) };
  const result = call(a);
  const copy = structuredClone(result);
  call([
    [9, -4],
    [-4, 7],
  ]);
  expect(result).toEqual(copy);
  expect([...a.values]).toEqual([2, 1, 1, 3]);
});

test.each(calls)('%s gives the position of an entry that is not finite, and frees its memory', (_, call) => {
  expect(() =>
    call([
      [1, 0],
      [NaN, 1],
    ]),
  ).toThrow(/^[AH]\[1\]\[0\] must be a finite number, but is NaN/);
  expect(arenaUsage().blocks).toBe(0);
});

test.each(calls)('%s refuses a matrix that is too large before it reads an entry', (_, call) => {
  expect(() => call({ rows: 40_000, columns: 40_000, values: [] })).toThrow(/needs [\d.]+ GiB of memory/);
});

test.each(calls)('%s gives empty arrays for an empty matrix', (_, call) => {
  const arrays = (value) => (ArrayBuffer.isView(value) ? [value] : Object.values(value).flatMap(arrays));
  expect(new Set(arrays(call([])).map(({ length }) => length))).toEqual(new Set([0]));
});

test.each([lu, qr, svd])('%o refuses an empty matrix with a side too long to index', (call) => {
  expect(() => call({ rows: 1e10, columns: 0, values: [] })).toThrow(/but is 10000000000 × 0|needs [\d.]+ GiB/);
});

test('a sum over no terms is zero', () => {
  expect(multiply([[], []], { rows: 0, columns: 2, values: [] }).values).toEqual(new Float64Array(4));
  expect(solve({ rows: 0, columns: 2, values: [] }, [])).toEqual(new Float64Array(2));
});

test.each(Object.entries(symmetricCalls))('%s wants symmetry, up to rounding', (_, call) => {
  expect(() =>
    call([
      [2, 0, 0],
      [0, 2, 1],
      [0, 1.001, 2],
    ]),
  ).toThrow(/must be symmetric, but .\[1\]\[2\] is 1 and .\[2\]\[1\] is 1.001/);
  expect(() => call([[1, 2, 3]])).toThrow(/must be square, but is 1 × 3/);
  expect(
    call([
      [2, 1 + 2 ** -50],
      [1 - 2 ** -50, 2],
    ]),
  ).toEqual(
    call([
      [2, 1],
      [1, 2],
    ]),
  );
});

test('operands that do not fit are refused with both shapes', () => {
  expect(() => multiply([[1, 2]], [[1, 2]])).toThrow(
    'B must have as many rows as A has columns, but A is 1 × 2 and B is 1 × 2',
  );
  expect(() => solve([[1]], [1, 2])).toThrow(
    'b must have as many entries as A has rows, but A is 1 × 1 and b has length 2',
  );
  expect(() => solve([[1]], 1)).toThrow(new TypeError('b must be a vector or a matrix, but is 1'));
  expect(() => solve([[1]], [Infinity])).toThrow('b[0] must be a finite number, but is Infinity');
  expect(() => trustRegionStep([[1]], [1, 2], 1)).toThrow('g must have length 1, but has length 2');
});

test('a result that overflows is an error', () => {
  expect(() => multiply([[1e200]], [1e200])).toThrow(/overflows/);
  expect(() => solve([[1e-200]], [1e200])).toThrow(/overflows/);
  expect(() => svd([[1.5e308, 1.5e308]])).toThrow(/overflows/);
});
