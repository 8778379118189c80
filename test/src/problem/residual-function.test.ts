import { describe, expect, test } from 'vitest';
import { findRoot, leastSquares } from '../../../src/index.js';
import { expectRefusal } from '../../errors.js';

const START = [1, 2];
/** Is sound at the start, and returns something else from then on. */
const later = (returned) => (x) => (x[0] === START[0] && x[1] === START[1] ? [1, 1] : returned);
const fillsFirst = (x, out) => void (out[0] = x[0]);

describe.each([
  ['residuals', leastSquares],
  ['F', findRoot],
])('%s', (name, solver) => {
  test.each([
    [' must return an array, but returned null', TypeError, () => null],
    [' must return an array, but returned an object', TypeError, () => ({ a: 1, b: 2 })],
    [' must return at least one residual', RangeError, () => []],
    ['(x)[1] must be a number, but is undefined', TypeError, (x) => [x[0], x[2]]],
    ['(x)[0] must be a number, but is an array of length 1', TypeError, () => [[1], [2]]],
    ['(x)[1] is NaN at the start. Start where', RangeError, () => [1, NaN]],
    ['(x) must have length 2, but has length 3', RangeError, later([1, 1, 1])],
    ['(x) must have length 2, but has length 1', RangeError, later([1])],
    ['(x) must be an array of numbers, but is 1', TypeError, later(1)],
    [' returned nothing', TypeError, later(undefined)],
    ['(x) must have length 3, but has length 2', RangeError, (x) => x, 3],
    ['(x)[1] is NaN at the start, or was left unwritten', RangeError, fillsFirst, 2],
    [' must return an array, but returned 2', TypeError, (x, out) => ((out[0] = x[0]), (out[1] = x[1])), 2],
  ])('%s', (text, Type, callback, residualCount = undefined) => {
    expectRefusal(() => solver(callback, START, { residualCount }), Type, name + text);
  });

  test.each([[[1]], [[1, 2]]])('a single residual may be a number, from the start %j', (start) => {
    const circle = (x) => Math.hypot(...x) - 3;
    expect(solver(circle, start)).toEqual({ ...solver((x) => [circle(x)], start), success: true });
  });

  test('a function that fills `out` may leave it unwritten where it is not defined', () => {
    let refusals = 0;
    const logarithm = ([x], out) => void (x > 0 ? (out[0] = Math.log(x) + 5) : refusals++);
    expect(solver(logarithm, [3], { residualCount: 1 }).x[0]).toBeCloseTo(Math.exp(-5), 9);
    expect(refusals).toBeGreaterThan(0);
  });

  test('residuals whose squares overflow are refused', () => {
    expectRefusal(() => solver(() => [1e200, 1], START), RangeError, 'The residuals reach 1e+200 at the start');
  });
});

test('leastSquares needs residualCount for `out`, while findRoot assumes a square system', () => {
  expectRefusal(() => leastSquares(fillsFirst, START), TypeError, 'give residualCount');
  const { x } = findRoot(([a, b], out) => out.set([a - 3, b - 4]), START);
  expect([...x]).toEqual([expect.closeTo(3, 8), expect.closeTo(4, 8)]);
});

test('findRoot does not take the value of an assignment to `out` for its only equation', () => {
  const assigning = (x, out) => ((out[0] = x[0]), (out[1] = x[1]));
  expectRefusal(() => findRoot(assigning, START), TypeError, 'F must return an array, but returned 2');
});
