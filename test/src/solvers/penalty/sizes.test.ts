// Solutions that are far larger or smaller than the start, or exactly zero.
import { describe, expect, test } from 'vitest';
import { FORMS, solveAs } from './forms.js';

const SIZES = [1e-40, 1e-25, 1e-12, 1, 1e12, 1e25, 1e40];
const STARTS = [0, 1].map((entry) => [entry, entry]);

/** For a size s: f, the constraints, and the solution. */
// prettier-ignore
const KINDS = Object.entries({
  'a line': (s) => [`(x / ${s} - 3)^2 + (y / ${s} - 1)^2`, [{ value: 'x + y', equals: 3 * s }], [2.5 * s, 0.5 * s]],
  'a half-plane': (s) => ['x^2 + y^2', [{ value: 'x + y', lower: 2 * s }], [s, s]],
  'a vertex': (s) => ['x + 2 * y', [{ value: 'x + y', lower: 3 * s }, { value: 'x - y', upper: s }], [2 * s, s]],
  'variables of two sizes': (s) => [`(x / ${s} - 2)^2 + (y - 1)^2`, [{ value: `x / ${s} + y`, upper: 2 }], [1.5 * s, 0.5]],
  'a row that is not active': (s) => [`(x - ${s})^2 + (y - 2 * ${s})^2`, [{ value: 'x + y', upper: 1e50 }], [s, 2 * s]],
  'a zero beside it': (s) => [`(x - ${s})^2 + (y - ${s})^2`, [{ value: 'y', equals: 0 }], [s, 0]],
});

function expectAt({ status, x }, solution, size) {
  const errors = Object.values(x).map((entry, j) => Math.abs(entry - solution[j]) / (Math.abs(solution[j]) || size));
  expect([size, status, ...errors]).toEqual([size, 'converged', ...errors.map(() => expect.closeTo(0, 6))]);
}

describe.each(FORMS)('as %s', (form) => {
  test.each(KINDS)('a solution of any size is found: %s', (_, pose) => {
    for (const size of SIZES) {
      const [f, constraints, solution] = pose(size);
      for (const start of STARTS) expectAt(solveAs(form, f, start, constraints), solution, size);
    }
  });

  test.each(SIZES)('the rim of a disc of size %d is found', (size) => {
    expectAt(solveAs(form, 'x + y', [1, 1], [{ value: 'x^2 + y^2', upper: 2 * size ** 2 }]), [-size, -size], size);
  });

  test.each(SIZES)('rows that contradict each other by %d are infeasible', (size) => {
    const constraints = [{ value: 'x + y', lower: 2 * size }, { value: 'x + y', upper: size }]; // prettier-ignore
    for (const start of STARTS) expect(solveAs(form, 'x^2 + y^2', start, constraints).status).toBe('infeasible');
  });

  // prettier-ignore
  test.each([
    ['the tip of a cone', 'z', [{ value: 'x^2 + (x - 2 * y)^2 - z^2', equals: 0 }], { lower: { z: 0 } }],
    ['the least of a maximum', 'z', ['x - z', '-x - z', 'y - z', '-y - z'].map((value) => ({ value, upper: 0 })), {}],
    ['a slope over a ball that touches it', '2 * x + 4 * y + z', [{ value: 'x * (x - 2) + y * (y - 4) + z * (z - 1)', upper: 0 }], {}],
    ['rows whose terms cancel inside them', 'x + y^2 + z^2', [{ value: 'exp(x) - 1', equals: 0 }, { value: '(1 + y)^3 - 1 - z', equals: 0 }], {}],
  ])('a solution at zero is a success: %s', (_, f, constraints, options) => {
    expectAt(solveAs(form, f, [1, 2, 7], constraints, options), [0, 0, 0], 1e-3);
  });

  test('a huge f at the start gives no false success', () => {
    const growth = [3, 5, 8, 14, 22, 37].map((count, i) => `(x * exp(${20 * i} * y) - ${count})^2`).join(' + ');
    expect(solveAs(form, growth, [1, 1], [{ value: 'x - y', lower: 0 }]).value).toBeCloseTo(0.3874419, 6);
    const { success, value } = solveAs(form, growth, [1, 1], [{ value: 'x + y', upper: 10 }], { maxIterations: 400 });
    expect(success).toBe(Math.abs(value - 0.3874419) < 1e-6);
  });

  test('a steep wall in one variable does not hide the slope in another', () => {
    const { status, value } = solveAs(
      form,
      '(x - 1)^2 + 1e30 * (y - 2)^4 + x * y',
      [5, 9],
      [{ value: 'x + y', upper: 30 }],
    );
    expect([status, value]).toEqual(['converged', expect.closeTo(1, 4)]);
  });
});

test.each(SIZES)('exact derivatives place a variable whose effect is lost beside a term of %d', (size) => {
  expectAt(solveAs('formulas', 'x + (y - 2)^2', [0, 0], [{ value: 'x', equals: size }]), [size, 2], size);
});
