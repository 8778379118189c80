import { describe, expect, test } from 'vitest';
import { findScalarRoot, findScalarRootAsync, minimizeScalar, minimizeScalarAsync } from '../../../src/index.js';
import { uniform } from '../../seeded.js';

const { abs, cbrt, cos, exp, fround, log, sin, sqrt, tan, tanh, PI } = Math;
const T = 1.7e9 + 0.123;
const MAX = Number.MAX_VALUE;

/** Solves, and checks what holds for every run. */
function run(solver, f, [a, b], options = {}) {
  const calls = [];
  const result = solver((x) => (calls.push(x), f(x)), [a, b], options);
  expect(calls.filter((x) => !(x >= Math.min(a, b) && x <= Math.max(a, b)))).toEqual([]);
  expect(result.evaluations.function).toBe(calls.length);
  expect(result.value).toBe(f(result.x));
  return result;
}

function expectAnswer(result, x, error, most) {
  expect(result.status).toBe('converged');
  expect(abs(result.x - x)).toBeLessThanOrEqual(error);
  expect(result.evaluations.function).toBeLessThanOrEqual(most);
}

describe('findScalarRoot', () => {
  test.each([
    ['a simple root', (x) => cos(x) - x, [1, 0], 0.7390851332151607, 2e-16, 14],
    ['a tiny root', (x) => cbrt(x) - 1e-100, [-1, 2], 1e-300, 1e-314, 150],
    ['a steep root at 0', cbrt, [-1, 2], 0, 0, 40],
    ['a steep root', (x) => cbrt(x * x - 2), [0, 2], Math.SQRT2, 3e-16, 100],
    ['a multiple root at 0', (x) => x ** 9, [-1, 2], 0, 1e-30, 60],
    ['a multiple root', (x) => (x - 0.3) ** 9, [-1, 2], 0.3, 1e-16, 200],
    ['a timestamp', (x) => tanh(x - T), [0, 4e9], T, 3e-7, 80],
    ['the widest interval', (x) => x ** 3 - 8, [-MAX, MAX], 2, 1e-15, 100],
    ['an end', (x) => x - 1, [1, 5], 1, 0, 3],
    ['an infinite end', log, [0, 3], 1, 0, 20],
    ['an underflowed tail', (x) => (x - 1) * exp(-x * x), [-1, 100], 1, 3e-16, 50],
    ['a stretch of NaN', (x) => (abs(x - 1) < 0.8 ? NaN : x ** 3 - 6.859), [0, 2], 1.9, 1e-15, 40],
    ['single precision', (x) => fround(x) - 0.3, [0, 1], 0.3, 1e-7, 200],
    ['cancellation', (x) => exp(x) - 1 - 1e-12, [-1, 1], 1e-12, 1e-15, 250],
  ])('finds %s', (_, f, interval, x, error, most) => expectAnswer(run(findScalarRoot, f, interval), x, error, most));

  test.each([
    ['tan', tan, [1, 2]],
    ['1/x', (x) => 1 / x, [-1, 2]],
    ['a jump', (x) => (x < 0.3 ? -1 : 1), [0, 1]],
    ['a jump on a slope', (x) => x + (x < 0.3 ? -1 : 1), [-1e300, 1e300]],
    ['stairs', (x) => Math.floor(x) - 0.5, [-10, 10]],
    ['a change of sign in NaN', (x) => (abs(x) < 0.5 ? NaN : x), [-1, 2]],
  ])('stalls at %s', (_, f, interval) => {
    for (const tolerance of [0, 1e-8, 1e-3])
      expect(run(findScalarRoot, f, interval, { tolerance }).status).toBe('stalled');
  });

  test('refuses ends that bracket nothing', () => {
    expect(() => findScalarRoot((x) => x * x + 1, [-1, 2])).toThrow('f(-1) = 2 and f(2) = 5');
    expect(() => findScalarRoot(log, [-1, 2])).toThrow('f(-1) = NaN');
  });
});

describe('minimizeScalar', () => {
  test.each([
    ['a smooth minimum', cos, [5, 0], PI, 1e-7, 22],
    ['a parabola', (x) => (x - 2) ** 2, [0, 5], 2, 1e-15, 20],
    ['NaN at an end', (x) => x * log(x), [0, 1], exp(-1), 1e-7, 25],
    ['the lower end', exp, [0, 1], 0, 0, 40],
    ['the upper end', (x) => -x, [0, 3], 3, 0, 30],
    ['a flat end', (x) => 1 + (x - 1) ** 2, [1, 3], 1, 0, 60],
    ['an end in a tail', (x) => exp(-x), [0, 1000], 1000, 0, 200],
    ['a kink at 0', abs, [-1, 2], 0, 0, 100],
    ['a tiny minimizer', (x) => abs(x - 1e-300), [-1, 2], 1e-300, 1e-308, 250],
    ['a cusp', (x) => 1 + sqrt(abs(x * x - 2)), [0, 2], Math.SQRT2, 1e-14, 150],
    ['a timestamp', (x) => Math.hypot(1, x - T), [0, 4e9], T, 1e-3, 100],
    ['the widest interval', (x) => (x - 1) ** 2, [-MAX, MAX], 1, 1e-8, 250],
    ['a large constant', (x) => 1e10 + (x - 1) ** 2, [-5, 5], 1, 1e-2, 40],
    ['a well in a plain', (x) => -exp(-((x - 70) ** 2)), [-1000, 1000], 70, 2 * 70 * 1e-8, 150],
    ['a well before a tail', (x) => -x * exp(-x), [-1, 1e6], 1, 1e-7, 150],
    ['the edge of the domain', (x) => sqrt(x - 1), [-5, 2], 1, 1e-15, 150],
    ['a single point', cos, [2, 2], 2, 0, 1],
  ])('finds %s', (_, f, interval, x, error, most) => expectAnswer(run(minimizeScalar, f, interval), x, error, most));

  test.each([
    ['tan', tan, [1, 2]],
    ['1/x', (x) => 1 / x, [-1, 2]],
    ['a logarithm', (x) => log(abs(x * x - 2)), [0, 2]],
    ['a double pole', (x) => -1 / (x * x - 2) ** 2, [0, 2]],
    ['a pole of high order', (x) => -1 / (x * x - 2) ** 8, [0, 2]],
    ['an end', log, [0, 2]],
  ])('is unbounded at %s', (_, f, interval) => expect(run(minimizeScalar, f, interval).status).toBe('unbounded'));

  test('claims nothing without a sign of a minimum', () => {
    expect(run(minimizeScalar, () => 1, [0, 1]).status).toBe('stalled');
    expect(() => minimizeScalar(() => NaN, [0, 1])).toThrow('f must be finite somewhere in [0, 1]');
  });
});

test('units and offsets do not matter', () => {
  const random = uniform(8);
  const odd = [(t) => t, cbrt, tanh, (t) => t ** 5, Math.expm1];
  const even = [(t) => t * t, abs, (t) => t ** 4, (t) => exp(t) - t, (t) => sqrt(abs(t)), (t) => -1 / (1 + t * t)];
  for (let k = 0; k < 600; k++) {
    const [unit, height] = [0, 0].map(() => 10 ** (400 * random() - 200));
    const centre = unit * (random() - 0.5) * [0, 1, 1e3, 1e7][Math.floor(4 * random())];
    const interval = [-1, 1].map((side) => centre + side * unit * 10 ** (4 * random() - 2));
    const scaled = (shape) => (x) => height * shape((x - centre) / unit - 1e-3);
    const x = centre + 1e-3 * unit;
    const error = 1e-15 * abs(x);
    expectAnswer(run(findScalarRoot, scaled(odd[k % 5]), interval), x, error + 1e-15 * unit, 300);
    expectAnswer(run(minimizeScalar, scaled(even[k % 6]), interval), x, error + 1e-6 * unit, 300);
    expect(
      run(
        findScalarRoot,
        scaled((t) => 1 / t),
        interval,
      ).status,
    ).toBe('stalled');
  }
});

describe.each([
  ['minimizeScalar', minimizeScalar, minimizeScalarAsync, (value) => value, 'y = sin(t)', 1.5 * PI],
  ['findScalarRoot', findScalarRoot, findScalarRootAsync, abs, 'sin(t) = 0', PI],
])('%s', (name, solver, solverAsync, merit, text, answer) => {
  const interval = [2, 6];

  test('gives the best point at every limit', () => {
    for (let limit = 1; limit < solver(sin, interval).evaluations.function; limit++) {
      const seen = [];
      const result = solver((x) => (seen.push(merit(sin(x))), sin(x)), interval, { maxEvaluations: limit });
      expect([result.status, seen.length, merit(result.value)]).toEqual(['evaluation-limit', limit, Math.min(...seen)]);
    }
    expect(run(solver, sin, interval, { maxIterations: 2 })).toMatchObject({
      status: 'iteration-limit',
      iterations: 2,
    });
    expect(run(solver, sin, interval, { timeLimit: 0 }).status).toBe('time-limit');
    expect(run(solver, sin, interval, { signal: AbortSignal.abort() }).status).toBe('stopped');
    expect(run(solver, sin, interval, { onIteration: () => 'stop' })).toMatchObject({
      status: 'stopped',
      iterations: 1,
    });
  });

  test('runs the same when async', async () => {
    expect(await solverAsync((x) => Promise.resolve(sin(x)), interval)).toEqual(solver(sin, interval));
  });

  test('takes a formula', () => expect(solver(text, interval).x).toBeCloseTo(answer, 6));

  test('names bad input', () => {
    expect(() => solver(sin, [0, Infinity])).toThrow('interval[1] must be a finite number');
    expect(() => solver(sin, [0])).toThrow('interval must have length 2');
    expect(() => solver('a * x', interval)).toThrow('one variable, but has a, x');
    expect(() => solver(() => '1', interval)).toThrow('f must return a number');
    expect(() => solver(() => Promise.resolve(1), interval)).toThrow(`${name}Async`);
    expect(() => solver(sin, interval, { tolerence: 1 })).toThrow('"tolerance"');
    expect(() => solver(sin, interval, { method: 'golden' })).toThrow('method must be "brent"');
  });
});
