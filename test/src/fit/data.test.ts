import { describe, expect, test } from 'vitest';
import { curveFit } from '../../../src/index.js';
import { expectRefusal } from '../../errors.js';

const x = [0, 1, 2, 3];
const y = [1.1, 2.9, 5.2, 6.8];
const line = (t, [a, b]) => a + b * t;
const closeTo = (values) => values.map((value) => expect.closeTo(value, 6));

/** The weighted straight line and its errors for true standard deviations, from the normal equations. */
function exactLine(sigma) {
  const sum = (term) => x.reduce((total, t, i) => total + term(t, y[i]) / sigma[i] ** 2, 0);
  const [s, sx, sxx, sy, sxy] = [() => 1, (t) => t, (t) => t * t, (_, v) => v, (t, v) => t * v].map(sum);
  const determinant = s * sxx - sx * sx;
  const parameters = [(sxx * sy - sx * sxy) / determinant, (s * sxy - sx * sy) / determinant];
  return { parameters, errors: [Math.sqrt(sxx / determinant), Math.sqrt(s / determinant)] };
}

test('sigma weighs the residuals, and sets the errors if it is absolute', () => {
  const sigma = [0.1, 0.4, 0.2, 1];
  const { parameters, errors } = exactLine(sigma);
  const absolute = curveFit(line, { x, y, sigma }, [0, 1], { absoluteSigma: true });
  expect([...absolute.parameters]).toEqual(closeTo(parameters));
  expect([...absolute.standardErrors]).toEqual(closeTo(errors));
  expect([...absolute.residuals]).toEqual(closeTo(x.map((t, i) => (y[i] - line(t, parameters)) / sigma[i])));

  const relative = curveFit(line, { x, y, sigma: sigma.map((value) => 1000 * value) }, [0, 1]);
  const factor = Math.sqrt(absolute.sumOfSquares / (x.length - 2));
  expect([...relative.standardErrors]).toEqual(closeTo(errors.map((error) => factor * error)));
});

test('one sigma stands for all', () => {
  const errors = (sigma) => curveFit(line, { x, y, sigma }, [0, 1], { absoluteSigma: true }).standardErrors;
  expect(errors(0.3)).toEqual(errors(x.map(() => 0.3)));
});

test('several predictors reach the model as a record of its own', () => {
  const [t, T] = [Int32Array.of(0, 1, 2, 3), [5, 3, 8, 1]];
  const model = (point, { a, b }) => {
    const value = a * point.t + b * point.T;
    point.t = NaN;
    return value;
  };
  const { parameters } = curveFit(model, { x: { t, T }, y: T.map((value, i) => 2 * t[i] - value) }, { a: 1, b: 1 });
  expect([parameters.a, parameters.b]).toEqual(closeTo([2, -1]));
});

test('the data are copied before the first call, and never changed', () => {
  const make = () => ({ x: Float64Array.from(x), y: Float64Array.from(y), sigma: Float64Array.of(1, 2, 3, 4) });
  const [untouched, overwritten] = [make(), make()];
  const { parameters } = curveFit(line, untouched, [0, 1]);
  expect(untouched).toEqual(make());
  const overwriting = (t, p) => {
    Object.values(overwritten).forEach((column) => column.fill(NaN));
    return line(t, p);
  };
  expect(curveFit(overwriting, overwritten, [0, 1]).parameters).toEqual(parameters);
});

test.each([
  ['data must be an object, but is an array of length 2', TypeError, [x, y]],
  ['data must be an object, but is undefined', TypeError, undefined],
  ['Unknown field "sigmas" in data. The nearest known one is "sigma".', TypeError, { x, y, sigmas: 1 }],
  ['y must be an array of numbers, but is undefined', TypeError, { x }],
  ['y must have at least one observation', RangeError, { x: [], y: [] }],
  ['y[2] must be a finite number, but is NaN', RangeError, { x, y: [1, 2, NaN, 4] }],
  ['y[1] must be a finite number, but is null', TypeError, { x, y: [1, null, 3, 4] }],
  ['x must be an array of numbers, or a record of such arrays, but is undefined', TypeError, { y }],
  ['x must be an array of numbers, or a record of such arrays, but is an object', TypeError, { x: {}, y }],
  ['x must have length 4, but has length 3', RangeError, { x: [1, 2, 3], y }],
  ['x[0] must be a finite number, but is a Date', TypeError, { x: x.map((t) => new Date(t)), y }],
  ['x[0] must be a finite number, but is an array of length 2', TypeError, { x: x.map((t) => [t, t]), y }],
  ['x.T must have length 4, but has length 1', RangeError, { x: { t: x, T: [1] }, y }],
  ['x.T must be an array of numbers, but is 300', TypeError, { x: { t: x, T: 300 }, y }],
  ['sigma must be a positive number, but is 0', RangeError, { x, y, sigma: 0 }],
  ['sigma must be a positive number, but is NaN', RangeError, { x, y, sigma: NaN }],
  ['sigma[3] must be a positive number, but is -1', RangeError, { x, y, sigma: [1, 1, 1, -1] }],
  ['sigma must have length 4, but has length 1', RangeError, { x, y, sigma: [1] }],
  ['sigma must be an array of numbers, but is null', TypeError, { x, y, sigma: null }],
])('%s', (text, Type, data) => expectRefusal(() => curveFit(line, data, [0, 1]), Type, text));

describe("missing: 'drop'", () => {
  const drop = { missing: 'drop' };

  test('leaves out the rows with a gap in any column, and keeps the residuals in their rows', () => {
    const x = { t: [null, 0, 1, 9, 2, 9, 3, 9], u: [1, 1, 1, 1, 1, undefined, 1, 1] };
    const gappy = { x, y: Float64Array.of(9, y[0], y[1], NaN, y[2], 9, y[3], 9), sigma: [9, 1, 2, 9, 3, 9, 4, null] };
    const whole = { x: { t: [0, 1, 2, 3], u: [1, 1, 1, 1] }, y, sigma: [1, 2, 3, 4] };
    const [fit, reference] = [gappy, whole].map((data) => curveFit('a * u + b * t', data, { a: 0, b: 1 }, drop));
    const { parameters, standardErrors, aic, rSquared, residuals: r } = reference;
    expect(fit).toMatchObject({ parameters, standardErrors, aic, rSquared, droppedRows: 4, degreesOfFreedom: 2 });
    expect([...fit.residuals]).toEqual([NaN, r[0], r[1], NaN, r[2], NaN, r[3], NaN]);
    expect(reference.droppedRows).toBe(0);
  });

  test.each([
    ['y[2] must be a finite number or missing, but is Infinity', RangeError, { x, y: [null, 1, Infinity, 2] }],
    ['x[1] must be a finite number or missing, but is the string ""', TypeError, { x: [NaN, '', 2, 3], y }],
    ['sigma[3] must be a positive number, but is 0', RangeError, { x, y, sigma: [null, 1, 1, 0] }],
    ['sigma must be a positive number, but is NaN', RangeError, { x, y, sigma: NaN }],
    ['x must have length 4, but has length 3', RangeError, { x: [1, 2, 3], y }],
    ['data must have at least one complete row', RangeError, { x: [1, null], y: [null, 1] }],
  ])('%s', (text, Type, data) => expectRefusal(() => curveFit(line, data, [0, 1], drop), Type, text));

  test.each([
    [NaN, RangeError],
    [undefined, TypeError],
  ])('a model that gives %s is reported with the row as it was given', (value, Type) => {
    const model = (t) => (t === 2 ? value : 1);
    expectRefusal(() => curveFit(model, { x, y: [null, 1, 2, 3] }, [1], drop), Type, 'observation 2');
  });
});
