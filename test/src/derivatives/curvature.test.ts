import { describe, expect, test } from 'vitest';
import { minimize } from '../../../src/index.js';
import { expectRefusal } from '../../errors.js';
import { chain, curvatureAt, gap, patternOf, springs } from './curvature-at.js';

const { f, gradient, hessian, hessianPattern, hessianProduct } = springs(chain(4));
const X = [0.5, 2, -1, 1.5];
const V = [1, 2, -3, -0.5];
const exact = () => curvatureAt(X, { f, gradient, hessian });

describe.each([
  ['no bounds', {}],
  ['all on the lower bound', { lower: X }],
  ['all on the upper bound', { upper: X }],
  ['a corner', { lower: [0.5, -9, -1, -9], upper: [9, 2, 9, 9] }],
  ['bounds nearer than a step', { lower: [0.5 - 1e-13, -9, -9, -9], upper: [9, 2 + 1e-9, -1 + 1e-5, 9] }],
])('with %s', (_, bounds) => {
  test.each([
    ['gradients', { gradient }, 1e-6],
    ['values', {}, 2e-3],
    ['gradients on a pattern', { gradient, hessianPattern }, 1e-6],
    ['values on a pattern', { hessianPattern }, 1e-2],
    ['products on a pattern', { gradient, hessianProduct, hessianPattern }, 1e-14],
  ])('%s give the Hessian from within', (_, source, error) => {
    const at = curvatureAt(X, { f, ...source, ...bounds });
    expect(gap(at.matrix(), exact().matrix())).toBeLessThan(error);
    at.curvature.raiseOrder();
    expect(gap(at.matrix(), exact().matrix())).toBeLessThan(error);
    expect(at.outside).toEqual([]);
  });

  test('a product takes at most two gradients', () => {
    const at = curvatureAt(X, { f, gradient, ...bounds });
    expect(gap(at.times(V), exact().times(V))).toBeLessThan(1e-5);
    expect(at.evaluations.gradient - 1).toBeLessThanOrEqual(2);
    expect(at.outside).toEqual([]);
  });
});

describe.each([
  ['gradients', { gradient }],
  ['values', {}],
  ['gradients on a pattern', { gradient, hessianPattern }],
  ['values on a pattern', { hessianPattern }],
])('from %s', (_, source) => {
  const involvesSecond = (k) => k % 4 === 1 || k >> 2 === 1;
  const withoutSecond = (matrix) => matrix.map((entry, k) => (involvesSecond(k) ? 0 : entry));
  const within = (width) => ({ f, ...source, lower: [-9, 2, -9, -9], upper: [9, 2 + width, 9, 9] });

  test('the row and column of a fixed variable are zero', () => {
    const at = curvatureAt(X, within(0));
    expect(at.matrix().filter((_, k) => involvesSecond(k))).toEqual(Array(7).fill(0));
    expect(gap(at.matrix(), withoutSecond(exact().matrix()))).toBeLessThan(1e-2);
    expect(at.times(V)[1]).toBe(0);
    expect(at.times([0, 1, 0, 0]).map(Math.abs)).toEqual([0, 0, 0, 0]);
  });

  test.each([4.5e-16, 1e-12, 1e-9, 1e-5])('a box of width %d does not spoil the other variables', (width) => {
    const at = curvatureAt(X, within(width));
    expect(at.matrix().every(Number.isFinite)).toBe(true);
    expect(gap(withoutSecond(at.matrix()), withoutSecond(exact().matrix()))).toBeLessThan(1e-2);
    expect(at.outside).toEqual([]);
  });
});

test('a product moves a variable in a narrow box by itself', () => {
  const at = curvatureAt(X, { f, gradient, lower: [-9, 2, -9, -9], upper: [9, 2 + 1e-11, 9, 9] });
  expect(gap(at.times(V), exact().times(V))).toBeLessThan(1e-3);
  expect(at.evaluations.gradient - 1).toBe(2);
});

test('a product with a vector that is not finite is NaN', () => {
  const at = curvatureAt(X, { f, gradient, lower: X });
  for (const bad of [NaN, Infinity]) expect(at.times([1, bad, 0, 0])).toEqual([NaN, NaN, NaN, NaN]);
});

describe('x^1.5 + x + (y − x)² at x = 0', () => {
  const problem = {
    f: ([x, y]) => x ** 1.5 + x + (y - x) ** 2,
    gradient: ([x, y]) => [1.5 * x ** 0.5 + 1 - 2 * (y - x), 2 * (y - x)],
  };
  const values = ([x]) => [0.75 / x ** 0.5 + 2, -2, -2, 2];
  const full = patternOf(chain(2));

  test.each([
    ['a dense Hessian', { hessian: values }],
    ['a sparse Hessian', { hessian: (x) => ({ ...full, values: values(x) }) }],
    ['products', { hessianProduct: (x, [u, v]) => [values(x)[0] * u - 2 * v, 2 * v - 2 * u] }],
  ])('%s serves for y where a bound holds x', (_, source) => {
    const matrix = curvatureAt([0, 0], { ...problem, ...source, lower: [0, -Infinity] }).matrix();
    expect(matrix.every(Number.isFinite)).toBe(true);
    expect(matrix[3]).toBe(2);
    const { status, x } = minimize(problem.f, [0, -3], { gradient: problem.gradient, ...source, lower: [0, -9] });
    expect(status).toBe('converged');
    expect(gap(x, [0, 0])).toBeLessThan(1e-7);
  });

  test('is refused where none does', () => {
    const look = () => curvatureAt([0, 0], { ...problem, hessian: values, lower: -1 });
    expectRefusal(look, RangeError, 'hessian[0][0] is Infinity at the start');
  });
});
