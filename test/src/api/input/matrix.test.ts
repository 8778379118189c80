import { expect, test } from 'vitest';
import { copyMatrix, matrixShape } from '../../../../src/api/input/matrix.js';

const flat = [1, 0, NaN, 0, 5, 0];
const rows = [flat.slice(0, 3), flat.slice(3)];
const shape = { rows: 2, columns: 3 };
const sparse = { ...shape, rowPointers: [0, 2, 4], columnIndices: [2, 0, 1, 1], values: [NaN, 1, 2, 3] };

function copied(input) {
  const out = new Float64Array(6).fill(7);
  copyMatrix('J', input, 2, 3, out);
  return [...out];
}

test.each([
  ['rows', rows],
  ['typed rows', rows.map((row) => Float32Array.from(row))],
  ['the dense form', { ...shape, values: flat }],
  ['the sparse form, unsorted and with duplicates', sparse],
  ['to2DArray', { to2DArray: () => rows }],
  ['to2DArray with a shape', { ...shape, to2DArray: () => rows }],
])('reads %s', (_, input) => {
  expect(matrixShape('J', input)).toEqual(shape);
  expect(copied(input)).toEqual(flat);
});

test('a flat array can be copied, but has no shape', () => {
  expect(copied(flat)).toEqual(flat);
  expect(copied(Float64Array.from(flat))).toEqual(flat);
  expect(() => matrixShape('J', flat)).toThrow('J[0] must be an array of numbers, but is 1');
});

test.each([
  ['J must be a matrix, such as an array of rows or { rows, columns, values }, but is undefined', undefined],
  ['J must be 2 × 3, but has 1 row', [rows[0]]],
  ['J[1] must have length 3, but has length 2', [rows[0], [1, 2]]],
  ['J[1] must be an array of numbers, but is null', [rows[0], null]],
  ['J[1][2] must be a number, but is the string "3"', [rows[0], [1, 2, '3']]],
  ['J must be 2 × 3, but is a flat array of length 2', [1, 2]],
  ['J must be 2 × 3, but is 3 × 2', { rows: 3, columns: 2, values: flat }],
  ['J.columns must be a whole number from 0, but is 1.5', { rows: 2, columns: 1.5, values: flat }],
  ['J.values must have length 6, but has length 1', { ...shape, values: [1] }],
  ['J.to2DArray() must return an array of rows, but returned 3', { to2DArray: () => 3 }],
  ['J.rowPointers must have length 3, but has length 2', { ...sparse, rowPointers: [0, 4] }],
  ['J.rowPointers[0] must be 0, but is 1', { ...sparse, rowPointers: [1, 2, 4] }],
  ['J.rowPointers[1] must be an integer from 0 to 4, but is 5', { ...sparse, rowPointers: [0, 5, 4] }],
  ['J.rowPointers[2] must be 4, the number of column indices, but is 3', { ...sparse, rowPointers: [0, 2, 3] }],
  ['J.columnIndices[3] must be an integer from 0 to 2, but is 3', { ...sparse, columnIndices: [0, 1, 2, 3] }],
  ['J.values must have length 4, but has length 1', { ...sparse, values: [1] }],
  ['J.values[2] must be a number, but is null', { ...sparse, values: [1, 2, null, 4] }],
])('%s', (message, input) => expect(() => copied(input)).toThrow(message));
