import { describe, expect, test } from 'vitest';
import { arenaUsage } from '../../../bindings/arena.js';
import { minimize, minimizeAsync } from '../../../src/index.js';
import * as methods from '../../../src/methods.js';
import { expectRefusal } from '../../errors.js';
import { chain, curvatureAt, gap, patternOf, springs, wavy } from './curvature-at.js';

const { newton, secondOrderSteplength } = methods;

function expectMinimum({ status, x }) {
  expect(status).toBe('converged');
  expect(gap(x, Array(x.length).fill(1))).toBeLessThan(1e-5);
}

test.each(['hessian', 'hessianPattern'])(
  'from %s, newton solves for 100,000 variables in linear memory',
  (source) => {
    const n = 100_000;
    const problem = springs(chain(n));
    let bytes = 0;
    const onIteration = () => void (bytes = Math.max(bytes, arenaUsage().bytes));
    const options = { gradient: problem.gradient, [source]: problem[source], method: newton(), onIteration };
    expectMinimum(minimize(problem.f, wavy(n), options));
    expect(bytes / n).toBeGreaterThan(100);
    expect(bytes / n).toBeLessThan(1000);
  },
  60_000,
);

describe('with 3000 variables', () => {
  const n = 3000;
  const { f, gradient, hessian, hessianPattern } = springs(chain(n));

  test.each(['newton', 'filterRetrospective', 'curvilinearPath', 'limitedMemoryBfgs'])(
    '%s makes no n² `out`',
    (name) => {
      const lengths = new Set();
      const watched = (x, out) => (lengths.add(out.length), hessian(x));
      expectMinimum(minimize(f, wavy(n), { gradient, hessian: watched, method: methods[name]() }));
      expect([...lengths]).toEqual([0]);
    },
  );

  test.each([{ hessian }, { hessianPattern }])('a dense factorization is refused', (source) => {
    const solve = () => minimize(f, wavy(n), { gradient, ...source, method: secondOrderSteplength() });
    expectRefusal(solve, RangeError, 'but there are 3000. Use tron or newton.');
  });

  test('a stop before the form is known gives a normal result', () => {
    const stop = new AbortController();
    const last = (x, out) => (stop.abort(), gradient(x, out));
    const result = minimize(f, wavy(n), { gradient: last, hessian, signal: stop.signal, method: newton() });
    expect(result).toMatchObject({ status: 'stopped', method: 'newton', x: wavy(n), value: f(wavy(n)) });
    expect(result.evaluations.hessian).toBe(0);
  });
});

test.each([
  ['by index', (n) => (_, out) => [...Array(n).keys()].forEach((i) => (out[i * n + i] = 2))],
  ['by `set`', (n) => (_, out) => [...Array(n).keys()].forEach((i) => out.set([2], i * n + i))],
])('a large dense Hessian may still fill `out` %s', (_, filler) => {
  const n = 1001;
  const at = curvatureAt(wavy(n), { f: () => 0, gradient: (x) => x, hessian: filler(n) });
  expect(at.curvature.isSparse).toBe(false);
  expect([...at.curvature.diagonal()]).toEqual(Array(n).fill(2));
});

describe('with 50 variables', () => {
  const { f, gradient, hessian, hessianPattern, hessianProduct, fill } = springs(chain(50));

  test.each([
    ['a sparse Hessian', { gradient, hessian }],
    ['a sparse Hessian that is factored', { gradient, hessian, method: secondOrderSteplength() }],
    ['a pattern and `out`', { gradient, hessian: fill, hessianPattern }],
    ['a pattern and products', { gradient, hessianProduct, hessianPattern }],
    ['a pattern and a gradient', { gradient, hessianPattern, method: newton() }],
    ['a pattern alone', { hessianPattern, method: newton() }],
  ])('%s leads to the minimum, sync and async', async (_, options) => {
    const result = minimize(f, wavy(50), options);
    expectMinimum(result);
    const later = ([key, value]) => [key, typeof value === 'function' ? async (...args) => value(...args) : value];
    expect(await minimizeAsync(f, wavy(50), Object.fromEntries(Object.entries(options).map(later)))).toEqual(result);
  });
});

const flat = { f: () => 0, gradient: () => [1, 1, 1] };
const matrixFrom = (options) => curvatureAt([1, 2, 3], { ...flat, ...options }).matrix();
const shuffled = patternOf([[2, 0, 2], [], [2, 0]]);
const entries = [1, 4, 2, 5, 3];
const rows = [
  [4, 0, 3],
  [0, 0, 0],
  [3, 0, 5],
];

test.each([
  ['a sparse matrix', { hessian: () => ({ ...shuffled, values: entries }) }],
  ['`out` on a pattern', { hessian: (_, out) => out.set(entries), hessianPattern: shuffled }],
  ['values on a pattern', { hessian: () => entries, hessianPattern: shuffled }],
  ['rows beside a pattern', { hessian: () => rows, hessianPattern: shuffled }],
])('%s may be unsorted, repeat entries and lack a diagonal', (_, options) => {
  expect(matrixFrom(options)).toEqual(rows.flat());
});

test('the pattern may change, also within the same arrays', () => {
  const matrix = { ...patternOf([[1], [0], [2]]), values: [7, 7, 1] };
  const at = curvatureAt([1, 2, 3], { ...flat, hessian: () => matrix });
  expect(at.matrix()).toEqual([0, 7, 0, 7, 0, 0, 0, 0, 1]);
  matrix.columnIndices.set([0, 2, 1]);
  matrix.values = [1, 7, 7];
  at.moveTo([1, 2, 3]);
  expect(at.matrix()).toEqual([1, 0, 0, 0, 0, 7, 0, 7, 0]);
  Object.assign(matrix, patternOf(chain(3)), { values: [1, 2, 2, 3, 4, 4, 5] });
  at.moveTo([1, 2, 3]);
  expect(at.times([1, 1, 1])).toEqual([3, 9, 9]);
  matrix.columnIndices[6] = 3;
  at.moveTo([1, 2, 3]);
  expectRefusal(at.matrix, RangeError, 'hessian.columnIndices[6] must be an integer from 0 to 2, but is 3');
});

const triangle = patternOf([[0], [0, 1], [2]]);

test('one triangle is refused as soon as it is not zero', () => {
  const at = curvatureAt([0, 2, 3], { ...flat, hessian: ([x]) => ({ ...triangle, values: [1, x, 1, 1] }) });
  at.moveTo([1e-9, 2, 3]);
  expectRefusal(at.matrix, RangeError, 'given whole, but hessian[1][0] is 1e-9 and hessian[0][1] is 0');
});

test.each([
  [
    'hessianPattern must be symmetric and given whole, but has [1][0] and not [0][1]',
    RangeError,
    { hessianPattern: triangle },
  ],
  ['hessianPattern must be { rows, columns, rowPointers, columnIndices }', TypeError, { hessianPattern: rows }],
  ['hessianPattern must be 3 × 3, but is 2 × 2', RangeError, { hessianPattern: patternOf(chain(2)) }],
  [
    'hessianPattern.rowPointers[2] must be an integer from 3 to 5, but is 2',
    RangeError,
    { hessianPattern: { ...shuffled, rowPointers: [0, 3, 2, 5] } },
  ],
  [
    'hessianPattern.columnIndices[1] must be an integer from 0 to 2, but is -1',
    RangeError,
    { hessianPattern: patternOf([[0], [-1], []]) },
  ],
  [
    'hessian must have length 5, but has length 9',
    RangeError,
    { hessianPattern: shuffled, hessian: () => rows.flat() },
  ],
  ['hessian must return its result or fill', TypeError, { hessianPattern: shuffled, hessian: () => {} }],
  ['hessian.values must be an array of numbers, but is undefined', TypeError, { hessian: () => shuffled }],
  ['hessian[2][2] is NaN at the start', RangeError, { hessian: () => ({ ...shuffled, values: [1, 4, 2, NaN, 3] }) }],
  [
    'hessian[2][0] is 9 and hessian[0][2] is 3',
    RangeError,
    { hessian: () => ({ ...shuffled, values: [1, 4, 2, 5, 9] }) },
  ],
])('%s', (text, Type, options) => expectRefusal(() => matrixFrom(options), Type, text));
