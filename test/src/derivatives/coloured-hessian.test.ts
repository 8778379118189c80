import { expect, test } from 'vitest';
import { Colouring } from '../../../src/derivatives/differences/colouring.js';
import { runSync } from '../../../src/run/task.js';
import { arrow, chain, curvatureAt, gap, grid, patternOf, springs, wavy } from './curvature-at.js';

test('the groups of a rectangular pattern hold each column once, and no two that share a row', () => {
  const lists = Array.from({ length: 30 }, (_, i) => [...Array(50).keys()].filter((j) => (i * 7 + j * j) % 11 === 0));
  const groups = new Colouring(patternOf(lists, 50)).groups.map((group) => [...group]);
  expect(groups.flat().sort((a, b) => a - b)).toEqual([...Array(50).keys()]);
  const shared = groups.flatMap((group) => lists.map((row) => row.filter((j) => group.includes(j)).length));
  expect(Math.max(...shared)).toBe(1);
  expect(groups.length).toBeLessThan(25);
});

test.each([
  ['a chain', chain(900), 3],
  ['a grid', grid(30), 7],
  ['a larger grid', grid(100), 7],
  ['an arrow, whose last row is full', arrow(900), 2],
])('the Hessian of %s takes few gradients', (_, lists, count) => {
  const { f, gradient, hessian, hessianPattern } = springs(lists);
  const x = wavy(lists.length);
  const { curvature, evaluations, moveTo } = curvatureAt(x, { f, gradient, hessianPattern });
  function cost() {
    const before = evaluations.gradient;
    expect(runSync(curvature.updateSparse())).toBe(true);
    return evaluations.gradient - before;
  }
  // The first one checks its steps.
  expect(cost()).toBe(2 * count);
  expect(cost()).toBe(0);
  moveTo(x);
  expect(cost()).toBe(count);
  const { values } = hessian(x);
  const relative = curvature.reserveSparse().entries.values.map((entry, k) => entry / values[k]);
  expect(gap(relative, values.fill(1))).toBeLessThan(1e-5);
});

test.each([
  ['timestamps', 1.7e9, 10, 1.7e9 + 5],
  ['tiny variables that start at zero', -0.5e-9, 1e-9, 0],
  ['huge variables that start at zero', -0.5e10, 1e10, 0],
])('the steps suit %s', (_, origin, unit, start) => {
  const problem = springs(chain(6));
  const inner = (x) => x.map((entry) => (entry - origin) / unit);
  const x = Array(6).fill(start);
  const at = curvatureAt(x, {
    f: (x) => problem.f(inner(x)),
    gradient: (x, out) => (problem.gradient(inner(x), out), out.map((entry) => entry / unit)),
    hessianPattern: problem.hessianPattern,
  });
  const exact = curvatureAt(inner(x), problem).matrix();
  const error = () =>
    gap(
      at.matrix().map((entry) => entry * unit ** 2),
      exact,
    );
  expect(error()).toBeLessThan(1e-3);
  at.moveTo(x);
  expect(error()).toBeLessThan(1e-3);
  at.curvature.raiseOrder();
  expect(error()).toBeLessThan(1e-3);
});

test('a linear stretch does not borrow the curvature beyond it', () => {
  const at = curvatureAt([0], {
    f: ([x]) => x + Math.max(x - 0.01, 0) ** 2,
    gradient: ([x]) => [1 + 2 * Math.max(x - 0.01, 0)],
    hessianPattern: patternOf([[0]]),
  });
  expect(at.matrix()).toEqual([0]);
});

test('a difference turns back from a gradient that is not finite', () => {
  const at = curvatureAt([1, 1], {
    f: ([x, y]) => x * x + y * y,
    gradient: ([x, y]) => (x > 1 ? [NaN, NaN] : [2 * x, 2 * y]),
    hessianPattern: patternOf([[0], [1]]),
  });
  expect(gap(at.matrix(), [2, 0, 0, 2])).toBeLessThan(1e-6);
});
