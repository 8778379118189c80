import { describe, expect, test } from 'vitest';
import { findRoot, leastSquares, minimize } from '../../../src/index.js';
import { expectRefusal } from '../../errors.js';

const START = [1, 2];
const f = ([x, y]) => Math.cosh(x) + x * y + y * y;
const gradient = ([x, y]) => [Math.sinh(x) + y, x + 2 * y];
const hessian = ([x]) => [
  [Math.cosh(x), 1],
  [1, 2],
];
const residuals = ([x, y]) => [x * x - 2, x * y - 1, y - 3];
const jacobian = ([x, y]) => [
  [2 * x, 0],
  [y, x],
  [0, 1],
];
const shapeOf = (rows) => ({ rows: rows.length, columns: rows[0].length });

function sparse(rows) {
  const columns = rows.map((row) => [...row.keys()].filter((j) => row[j] !== 0).reverse());
  return {
    ...shapeOf(rows),
    rowPointers: Int32Array.from({ length: rows.length + 1 }, (_, i) => columns.slice(0, i).flat().length),
    columnIndices: columns.flat(),
    values: columns.flatMap((row, i) => row.map((j) => rows[i][j])),
  };
}

describe.each([
  ['typed rows', (rows) => rows.map((row) => Float64Array.from(row))],
  ['a flat array', (rows) => rows.flat()],
  ['a flat typed array', (rows) => Float64Array.from(rows.flat())],
  ['the dense form', (rows) => ({ ...shapeOf(rows), values: rows.flat() })],
  ['the sparse form', sparse],
  ['an object with to2DArray', (rows) => ({ to2DArray: () => rows })],
  ['the nonzeros of `out`', (rows, out) => rows.flat().forEach((entry, k) => entry === 0 || (out[k] = entry))],
  ['additions to `out`', (rows, out) => rows.flat().forEach((entry, k) => (out[k] += entry))],
])('given as %s', (_, form) => {
  test('a Jacobian gives the run that its rows give', () => {
    const result = leastSquares(residuals, START, { jacobian: (x, out) => form(jacobian(x), out) });
    expect(result).toEqual({ ...leastSquares(residuals, START, { jacobian }), success: true });
  });

  test('a Hessian gives the run that its rows give', () => {
    const result = minimize(f, START, { gradient, hessian: (x, out) => form(hessian(x), out) });
    // A sparse Hessian stays sparse, and so is not factored as rows are.
    const reference = form === sparse ? { hessianPattern: sparse(hessian(START)) } : {};
    expect(result).toEqual({ ...minimize(f, START, { gradient, hessian, ...reference }), success: true });
  });
});

test('the gradient of named variables may be a record in any order, or an array', () => {
  const solve = (form) =>
    minimize(({ x, y }) => f([x, y]), { x: 1, y: 2 }, { gradient: ({ x, y }) => form(gradient([x, y])) });
  expect(solve(([x, y]) => ({ y, x }))).toEqual({ ...solve((array) => array), success: true });
});

describe.each([
  ['returns nothing', () => {}],
  ['returns it', (...args) => args.at(-1)],
])('a callback that leaves `out` unwritten and %s', (_, idle) => {
  const duty = 'must return its result or fill its last argument, but left it unwritten';
  test.each([
    ['gradient', () => minimize(f, START, { gradient: idle })],
    ['gradient', () => minimize(({ x }) => x * x, { x: 1 }, { gradient: idle })],
    ['hessian', () => minimize(f, START, { gradient, hessian: idle })],
    ['hessianProduct', () => minimize(f, START, { gradient, hessianProduct: idle })],
    ['jacobian', () => leastSquares(residuals, START, { jacobian: idle })],
  ])('is refused as %s', (name, solve) => expectRefusal(solve, TypeError, `${name} ${duty}`));
});

test('with gradient: true, f must fill its second argument', () => {
  expectRefusal(() => minimize(f, START, { gradient: true }), TypeError, 'With gradient: true, f must fill');
});

describe('a derivative that is zero at the start is not taken for an omission', () => {
  test.each([
    ['assigned', (out, key, slope) => void (out[key] = -slope)],
    ['subtracted', (out, key, slope) => void (out[key] -= slope)],
  ])('when it is %s', (_, write) => {
    for (const [start, key] of [
      [[1], 0],
      [{ a: 1 }, 'a'],
    ]) {
      const value = (x) => (1 - x[key]) ** 2;
      const fill = (x, out) => write(out, key, 2 * (1 - x[key]));
      expect(minimize(value, start, { gradient: fill }).status).toBe('converged');
      expect(minimize((x, out) => fill(x, out) ?? value(x), start, { gradient: true }).status).toBe('converged');
    }
  });

  test('when only the entries that can be nonzero are written', () => {
    const diagonal = ([x, y], out) => void ([out[0], out[3]] = [-2 * x, -2 * y]);
    expect(findRoot(([x, y]) => [-x * x, -y * y], [0, 0], { jacobian: diagonal }).status).toBe('converged');
  });
});

test.each([
  ['gradient must have length 2, but has length 3', RangeError, { gradient: () => [1, 2, 3] }],
  ['gradient must be an array of numbers, but is 1', TypeError, { gradient: () => 1 }],
  ['gradient must be an array of numbers, but is null', TypeError, { gradient: () => null }],
  ['gradient[1] must be a number, but is the string "2"', TypeError, { gradient: () => [1, '2'] }],
  ['gradient[1] is NaN at the start', RangeError, { gradient: () => [1, NaN] }],
  ['gradient must have length 2, but has length 1', RangeError, { gradient: (x) => (x[0] === 1 ? gradient(x) : [0]) }],
  ['hessian must be 2 × 2, but has 1 row', RangeError, { hessian: () => [[1, 0]] }],
  ['hessian must be a matrix', TypeError, { hessian: () => 2 }],
  ['hessian[1][0] is Infinity at the start', RangeError, { hessian: () => [1, 0, Infinity, 1] }],
  ['hessian must be symmetric and given whole', RangeError, { hessian: () => [2, 1, 0, 2] }],
  ['hessianProduct must have length 2, but has length 1', RangeError, { hessianProduct: () => [1] }],
  ['hessianProduct gives NaN', RangeError, { hessianProduct: () => [1, NaN] }],
])('%s', (text, Type, options) => expectRefusal(() => minimize(f, START, options), Type, text));

test.each([
  ['gradient.b must be a number, but is undefined', { a: 1 }],
  ['Unknown variable "bb" in gradient. The nearest known one is "b".', { a: 1, b: 1, bb: 1 }],
])('%s', (text, returned) => {
  expectRefusal(() => minimize(({ a, b }) => a * b, { a: 1, b: 2 }, { gradient: () => returned }), TypeError, text);
});

test.each([
  ['jacobian must be 3 × 2, but has 2 rows', RangeError, hessian(START)],
  ['jacobian must be 3 × 2, but is 2 × 3', RangeError, { rows: 2, columns: 3, values: Array(6).fill(1) }],
  ['jacobian[2] must have length 2, but has length 1', RangeError, [[1, 0], [0, 1], [1]]],
  ['jacobian[2][1] is NaN at the start', RangeError, [1, 0, 0, 1, 1, NaN]],
  ['jacobian must be a matrix', TypeError, 'identity'],
])('%s', (text, Type, returned) => {
  expectRefusal(() => leastSquares(residuals, START, { jacobian: () => returned }), Type, text);
});

test.each([
  [undefined, 'undefined'],
  ['1', 'the string "1"'],
  [[1], 'an array of length 1'],
  [null, 'null'],
])('f may not return %j, at the start or later', (returned, words) => {
  for (const bad of [() => returned, (x) => (x[0] === 1 ? f(x) : returned)]) {
    expectRefusal(() => minimize(bad, START), TypeError, `f must return a number, but returned ${words}`);
  }
});
