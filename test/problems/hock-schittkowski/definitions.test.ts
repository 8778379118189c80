import { describe, expect, test } from 'vitest';
import { sum } from '../problem.js';
import { definitions, hockSchittkowski } from './index.js';
import { excessesOf, reachesKnownOptimum, valuesOf, violationOf } from './judge.js';

const named = (name) => hockSchittkowski.find((problem) => problem.name === name);

/** The book's value is not the lowest: it stopped short in 59, 106, 112 and 116, and at an inflection in 47. */
const IMPROVED = ['HS47', 'HS59', 'HS106', 'HS112', 'HS116'];

/** The function does not take the printed −7.804226324 at the printed point. CUTE gives −7.8027894 as the minimum. */
const CORRECTED = { HS59: -7.80278 };

/** How much f changes when the entries of x are off in their seventh digit. */
const roundingOf = (f, x) => 1e-12 + sum(x.map((entry, j) => Math.abs(f(x.with(j, entry * (1 + 1e-6))) - f(x))));

describe.each(hockSchittkowski)('$name', (problem) => {
  const { name, start, value, constraints, minima, solution } = problem;
  const [printed, x] = definitions[name.slice(2)].published;
  const published = CORRECTED[name] ?? printed;
  const size = Math.max(1, Math.abs(published));

  test("has the book's value at the book's solution", () => {
    expect(x).toHaveLength(start.length);
    expect(Math.abs(value(x) - published)).toBeLessThanOrEqual(1e-6 * size);
  });

  test("is feasible at the book's solution, to its digits", () => {
    expect(Math.max(...excessesOf(problem, x))).toBeLessThanOrEqual(0);
    for (const constraint of constraints) {
      excessesOf(constraint, valuesOf(constraint, x)).forEach((excess, i) => {
        expect(excess).toBeLessThanOrEqual(roundingOf((y) => valuesOf(constraint, y)[i], x));
      });
    }
  });

  test("has a lowest minimum that agrees with the book's and with its solution", () => {
    expect(minima).toEqual(minima.toSorted((a, b) => a - b));
    expect(Math.abs(value(solution) - minima[0])).toBeLessThanOrEqual(1e-10 * size);
    expect(violationOf(problem, solution)).toBeLessThanOrEqual(1e-7);
    if (IMPROVED.includes(name)) expect(minima[0]).toBeLessThan(published);
    else expect(Math.abs(minima[0] - published)).toBeLessThanOrEqual(1e-7 * size);
  });

  test('takes a typed array, and is not solved at the start', () => {
    expect(reachesKnownOptimum(problem, Float64Array.from(solution))).toBe(true);
    expect(reachesKnownOptimum(problem, start)).toBe(false);
  });
});

test.each([
  ['a local minimum', 'HS44', [3, 0, 4, 0], true],
  ['a saddle', 'HS33', [0, 0, 2], false],
  ['a value that is off by 2e-6 of itself', 'HS4', [1, 6e-6], false],
  ['the right value outside a bound', 'HS30', [0, 1, 0], false],
  ['the right value off an equality', 'HS6', [1, 1 + 2e-7], false],
  ['the right value off a linear row', 'HS28', [0, 0, 0], false],
  ['NaN in a constraint', 'HS6', [1, NaN], false],
])('the judge on %s', (_, name, x, verdict) => {
  expect(reachesKnownOptimum(named(name), x)).toBe(verdict);
});
