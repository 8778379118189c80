// Problems whose rows are independent off the feasible set and dependent on it, as formulas with their least values.
import { describe, expect, test } from 'vitest';
import { FORMS, solveAs } from './forms.js';

const CIRCLE = '(x^2 + y^2 - 1)';
const BALL = '(x^2 + y^2 + z^2 - 1)';
const NEAREST = '(x - 3)^2 + (y - 1)^2';
/** The least value of NEAREST on xy = 1, at the root of x⁴ − 3x³ + x − 1 near 3. */
const ON_HYPERBOLA = 0.4387426387836033;

const zero = (value) => ({ value, equals: 0 });
const POSITIVE = [[1, 3], [2, 2], [5, 0.1], [0.5, 2], [4, 0.25]]; // prettier-ignore
const AROUND = [[0, 1], [1, 0], [0, -1], [2, 1], [0.6, 0.8], [-0.1, 0.3]]; // prettier-ignore
const IN_SPACE = [[0, 0, 1], [1, 2, 3], [0.6, 0, 0.8], [0.1, -0.2, 0.1]]; // prettier-ignore

// prettier-ignore
const DEPENDENT = [
  ['a hyperbola in two forms', NEAREST, [zero('x * y - 1'), zero('y - 1 / x')], POSITIVE, ON_HYPERBOLA],
  ['a hyperbola in three forms', NEAREST, [zero('x * y - 1'), zero('y - 1 / x'), zero('x^2 * y - x')], POSITIVE, ON_HYPERBOLA],
  ['a hyperbola from both sides', NEAREST, [{ value: 'x * y', lower: 1 }, { value: 'y - 1 / x', upper: 0 }], POSITIVE, ON_HYPERBOLA],
  ['a hyperbola and one of its sides', NEAREST, [zero('x * y - 1'), { value: 'y - 1 / x', lower: 0 }], POSITIVE, ON_HYPERBOLA],
  ['a circle and x times it', 'x + y', [zero(CIRCLE), zero(`x * ${CIRCLE}`)], AROUND, -Math.SQRT2],
  ['a circle and its square', 'x + y', [zero(CIRCLE), zero(`${CIRCLE}^2`)], AROUND, -Math.SQRT2],
  ['a circle in other units', 'x + y', [zero(`1e-9 * ${CIRCLE}`), zero(`1e7 * (2 + x) * ${CIRCLE}`)], AROUND, -Math.SQRT2],
  ['a line and a multiple that varies', NEAREST, [zero('x - y'), zero('(x - y) * (1 + x^2)')], AROUND, 2],
  ['a sphere, a plane and a mixture', 'x', [zero(BALL), zero('x + y + z'), zero(`y * ${BALL} + (2 + z) * (x + y + z)`)], IN_SPACE, -Math.sqrt(2 / 3)],
];

describe.each(FORMS)('as %s', (form) => {
  test.each(DEPENDENT)('%s', (_, f, constraints, starts, least) => {
    for (const start of starts) {
      const { status, value, optimality } = solveAs(form, f, start, constraints);
      expect([start, status, value]).toEqual([start, 'converged', expect.closeTo(least, 9)]);
      expect(optimality).toBeLessThan(1e-6);
    }
  });

  test('the multipliers of dependent rows do not cancel each other', () => {
    const { multipliers } = solveAs(form, NEAREST, [1, 3], [zero('x * y - 1'), zero('y - 1 / x')]);
    expect(Math.max(...multipliers.map(Math.abs))).toBeLessThan(2);
  });

  test.each([1e-2, 1e-4, 1e-6])('rows that meet at an angle of %d stay independent', (angle) => {
    const { status, x } = solveAs(form, 'x + y', [1, 1], [zero(CIRCLE), zero(`${CIRCLE} + ${angle} * (x - 0.6)`)]);
    expect([status, x.x, Math.abs(x.y)]).toEqual(['converged', expect.closeTo(0.6, 6), expect.closeTo(0.8, 6)]);
  });
});
