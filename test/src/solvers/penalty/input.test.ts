import { expect, test } from 'vitest';
import { minimize } from '../../../../src/index.js';
import { newton, nonmonotonePenalty, tron } from '../../../../src/methods.js';
import { expectRefusal } from '../../../errors.js';

const squares = (x) => Object.values(x).reduce((sum, entry) => sum + entry ** 2, 0);
const solve = (constraints, start = [3, 2], options = {}) => minimize(squares, start, { constraints, ...options });
const value = ([x, y]) => x + 2 * y;
const named = ({ a, b }) => a + 2 * b;
const RECORD = { a: 3, b: 2 };

// prettier-ignore
test.each([
  ['a number', { value, equals: 5 }],
  ['a vector', { value: (x) => Float64Array.of(value(x)), lower: [5] }],
  ['`out`', { value: (x, out) => void (out[0] = value(x)), lower: [5], upper: 9 }],
  ['a gradient', { value, jacobian: () => [1, 2], lower: 5 }],
  ['a Jacobian', { value, jacobian: () => [[1, 2]], lower: 5 }],
  ['a Jacobian in `out`', { value, jacobian: (_, out) => out.set([1, 2]), lower: 5 }],
  ['rows', { matrix: [[1, 2]], lower: 5 }],
  ['one row', { matrix: Float32Array.of(1, 2), lower: 5 }],
  ['a dense matrix', { matrix: { rows: 1, columns: 2, values: [1, 2] }, lower: 5 }],
  ['a sparse matrix', { matrix: { rows: 1, columns: 2, rowPointers: [0, 2], columnIndices: [1, 0], values: [2, 1] }, lower: 5 }],
  ['a function of a record', { value: named, lower: 5 }, RECORD],
  ['a gradient as a record', { value: named, jacobian: () => ({ b: 2, a: 1 }), lower: 5 }, RECORD],
  ['a Jacobian of records', { value: named, jacobian: () => [{ b: 2, a: 1 }], lower: 5 }, RECORD],
  ['a row that leaves a variable out', { matrix: { b: 2, a: 1 }, lower: 5 }, { ...RECORD, toString: 1 }],
  ['a matrix with a record start', { matrix: { to2DArray: () => [[1, 2]] }, lower: 5 }, RECORD],
  ['variables named like the fields of a matrix', { matrix: { rows: 1, values: 2 }, lower: 5 }, { rows: 3, values: 2 }],
])('a constraint may be given by %s', (_, constraint, start) => {
  const { status, x, multipliers } = solve([Object.freeze(constraint)], start);
  expect(status).toBe('converged');
  expect([...Object.values(x).slice(0, 2), ...multipliers]).toEqual([1, 2, 2].map((entry) => expect.closeTo(entry, 8)));
});

test('an empty list is no constraints', () => {
  expect(solve([])).toStrictEqual(solve(undefined));
  expect(solve([], [3, 2], { method: newton() }).success).toBe(true);
});

test('a row without limits has a multiplier of zero, and a block without rows has none', () => {
  const { multipliers } = solve([
    { value: () => [], upper: 0 },
    { value, lower: -Infinity },
    { value, lower: 5 },
  ]);
  expect([...multipliers]).toEqual([0, expect.closeTo(2, 8)]);
});

test('hessian is not called', () => {
  const { success, evaluations } = solve([{ value, lower: 5 }], [3, 2], { hessian: () => [2, 0, 0, 2] });
  expect([success, evaluations.hessian]).toEqual([true, 0]);
});

const changing = (first, later) => (x) => (x[0] === 3 && x[1] === 2 ? first : later);

// prettier-ignore
test.each([
  [{ value, lower: 0 }, TypeError, 'constraints must be an array'],
  [[value], TypeError, 'constraints[0] must be an object, but is a function'],
  [[{ value, lowr: 0 }], TypeError, 'Unknown field "lowr" in constraints[0]. The nearest known one is "lower"'],
  [[{ lower: 0 }], TypeError, 'constraints[0] must have either value or matrix, but has neither'],
  [[{ value, matrix: [1, 2], lower: 0 }], TypeError, 'but has both'],
  [[{ value, lower: 0 }, { value }], TypeError, 'constraints[1] must have lower, upper or equals'],
  [[{ value, equals: 0, upper: 1 }], TypeError, 'has equals, so it takes no lower or upper'],
  [[{ value: 3, lower: 0 }], TypeError, 'constraints[0].value must be a function, but is 3'],
  [[{ matrix: [1, 2], jacobian: value, lower: 0 }], TypeError, 'takes no jacobian'],
  [[{ value, equals: Infinity }], RangeError, 'constraints[0].equals must be a finite number, but is Infinity'],
  [[{ value, lower: [NaN] }], RangeError, 'constraints[0].lower[0] must be a finite number or -Infinity, but is NaN'],
  [[{ value, upper: null }], TypeError, 'constraints[0].upper must be a finite number or Infinity, but is null'],
  [[{ value, lower: [2], upper: 1 }], RangeError, 'constraints[0].lower[0] must not exceed constraints[0].upper, but 2 > 1'],
  [[{ value, lower: [0, 0] }], RangeError, 'constraints[0].lower must have length 1'],
  [[{ matrix: [[1, 2, 3]], lower: 0 }], RangeError, 'constraints[0].matrix[0] must have length 2, but has length 3'],
  [[{ matrix: [[1, NaN]], lower: 0 }], RangeError, 'constraints[0].matrix[0][1] must be a finite number, but is NaN'],
  [[{ value: ([x]) => x > 0, lower: 0 }], TypeError, 'constraints[0].value must return a number or an array, but returned true'],
  [[{ value: () => {}, lower: 0 }], TypeError, 'but returned undefined'],
  [[{ value: () => {}, lower: [0] }], RangeError, 'is NaN at the start, or was left unwritten'],
  [[{ value: () => [0, NaN], lower: 0 }], RangeError, 'constraints[0].value(x)[1] is NaN at the start'],
  [[{ value: changing([1], [1, 2]), lower: 0 }], RangeError, 'constraints[0].value(x) must have length 1, but has length 2'],
  [[{ value: changing([1], undefined), lower: [0] }], TypeError, 'but returned undefined'],
  [[{ value: changing(1, NaN), lower: 0 }], RangeError, 'constraints[0].jacobian[0][0], by differences, is NaN at the start'],
  [[{ value, jacobian: () => [1], lower: 0 }], RangeError, 'constraints[0].jacobian must be 1 × 2'],
  [[{ value, jacobian: () => [1, NaN], lower: 0 }], RangeError, 'constraints[0].jacobian[0][1] is NaN at the start'],
  [[{ value, jacobian: () => {}, lower: 0 }], TypeError, 'left it unwritten'],
  [[{ value: async () => 1, lower: 0 }], TypeError, 'Use minimizeAsync'],
])('bad constraints %# are refused', (constraints, Type, text) => {
  expectRefusal(() => solve(constraints), Type, text);
});

test('a misspelt variable in a row is refused', () => {
  expectRefusal(
    () => solve([{ matrix: [{ a: 1, c: 2 }], lower: 0 }], RECORD),
    TypeError,
    '"c" in constraints[0].matrix[0]',
  );
});

test.each([newton(), tron()])('$name refuses constraints, before any call', (method) => {
  const constraints = [{ value: () => expect.unreachable(), lower: 0 }];
  expectRefusal(() => solve(constraints, [3, 2], { method }), RangeError, 'Use nonmonotonePenalty');
});

test('a problem that is too large is refused before any call of f', () => {
  const refuse = (n, options, text) =>
    expectRefusal(() => minimize(() => expect.unreachable(), new Float64Array(n), options), RangeError, text);
  refuse(1e5, { constraints: [{ value: () => expect.unreachable(), lower: 0 }] }, 'at most 2000 variables');
  refuse(1e5, { method: nonmonotonePenalty() }, 'at most 2000 variables, but there are 100000');
  refuse(1000, { constraints: [{ value: () => new Float64Array(1e5), lower: 0 }] }, 'at most 4000 constraint rows');
  refuse(1000, { constraints: [{ matrix: { rows: 1e9, columns: 1000 }, lower: 0 }] }, 'at most 4000 constraint rows');
});
