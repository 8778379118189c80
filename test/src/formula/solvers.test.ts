import { describe, expect, test } from 'vitest';
import * as dogleg from '../../../src/index.js';
import { expectRefusal } from '../../errors.js';

const { findRoot, formula, leastSquares, minimize, solveComplementarity } = dogleg;
const ROSENBROCK = '100 * (y - x^2)^2 + (1 - x)^2';
const ONES = { x: 1, y: 1 };

function expectAt(result, point) {
  expect(result.status).toBe('converged');
  for (const [name, value] of Object.entries(point)) expect(result.x[name]).toBeCloseTo(value, 7);
}

const range = (n) => Array.from({ length: n }, (_, i) => i);
const startOf = (n, value) => Object.fromEntries(range(n).map((i) => [`x${i}`, value]));

test.each([
  ['minimize', ROSENBROCK, { x: -1.2, y: 1 }, {}, ONES],
  ['minimize', formula(`f(x, y) = ${ROSENBROCK}`), { x: -1.2, y: 1 }, { upper: { x: 0.5 } }, { x: 0.5, y: 0.25 }],
  [
    'minimize',
    'cost = (e - pi)^2 + (__proto__ - 2)^2',
    { e: 0, ['__proto__']: 0 },
    {},
    { e: Math.PI, ['__proto__']: 2 },
  ],
  ['leastSquares', ['10 * (y - x^2)', formula('1 - x'), 'y = 1'], { x: -1.2, y: 1 }, {}, ONES],
  ['findRoot', ['x^2 - 4', 'x * y - 6'], ONES, { lower: 0 }, { x: 2, y: 3 }],
  ['findRoot', ['x^2 = 4', 'x * y == 6'], { y: 1, x: 1 }, {}, { x: 2, y: 3 }],
  ['findRoot', 'cos(x) = x', { x: 0 }, {}, { x: 0.7390851332 }],
  ['solveComplementarity', ['2*x + y - 4', 'x + 2*y + 1'], ONES, {}, { x: 2, y: 0 }],
  ['solveComplementarity', { y: '1', x: 'x - 2' }, ONES, {}, { x: 2, y: 0 }],
  ['solveComplementarity', ['x = y + 2'], ONES, { pairs: 1 }, { x: 2, y: 0 }],
])('%s of %j uses exact derivatives, sync and async', async (solver, input, start, options, solution) => {
  const result = dogleg[solver](input, start, options);
  expectAt(result, solution);
  expect(result.evaluations.gradient).toBeGreaterThan(0);
  expect(await dogleg[`${solver}Async`](input, start, options)).toEqual(result);
});

test('minimize takes the steps that it takes with derivatives written by hand', () => {
  const steps = (f, options) => minimize(f, { x: -1.2, y: 1 }, { ...options, maxIterations: 5 }).x;
  const byHand = steps(({ x, y }) => 100 * (y - x * x) ** 2 + (1 - x) ** 2, {
    gradient: ({ x, y }) => [-400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x)],
    hessian: ({ x, y }) => [
      [1200 * x * x - 400 * y + 2, -400 * x],
      [-400 * x, 200],
    ],
  });
  expect(steps(ROSENBROCK)).toEqual({ x: expect.closeTo(byHand.x, 10), y: expect.closeTo(byHand.y, 10) });
});

test('a saddle is left', () => {
  const result = minimize('x^2 + (y^2 - 1)^2', { x: 1, y: 0 });
  expectAt(result, { x: 0, y: Math.sign(result.x.y) || NaN });
  expect(result.evaluations.hessian).toBeGreaterThan(0);
});

test('one text serves different starts, and a solve within a solve', () => {
  const onIteration = () => expectAt(minimize(ROSENBROCK, { x: 2, y: 2 }), ONES);
  expectAt(minimize(ROSENBROCK, { x: -1.2, y: 1 }, { onIteration }), ONES);
  expectAt(minimize('(x - 1)^2 + (y - e)^2', ONES), { x: 1, y: Math.E });
  expectAt(minimize('(x - 1)^2 + (y - e)^2', { y: 1, x: 0, e: 5 }, { lower: { e: 5 }, upper: { e: 5 } }), {
    x: 1,
    y: 5,
  });
});

describe('constraints', () => {
  test.each(['x + y', ({ x, y }) => x + y])('have an exact Jacobian beside %s', (f) => {
    const result = minimize(f, { x: 0, y: 0 }, { constraints: [{ value: 'x^2 + y^2', upper: 2 }] });
    expectAt(result, { x: -1, y: -1 });
    expect(result.multipliers[0]).toBeCloseTo(-0.5, 7);
    expect(result.evaluations.constraintJacobian).toBeGreaterThan(0);
  });

  test.each([[['t - x^2', 't - (x - 2)^2']], [({ t, x }) => [t - x * x, t - (x - 2) ** 2]]])(
    'may alone use a variable: %s',
    (value) => {
      expectAt(minimize('t', { t: 0, x: 3 }, { constraints: [{ value, lower: 0 }] }), { t: 1, x: 1 });
    },
  );
});

describe('a derivative that is not finite', () => {
  test.each([
    [minimize, 'x - sqrt(x)', ({ x }) => x - Math.sqrt(x), { x: 0 }, { lower: 0 }],
    [
      minimize,
      'sqrt(x*x + y*y) + (x - 2)^2',
      ({ x, y }) => Math.sqrt(x * x + y * y) + (x - 2) * (x - 2),
      { x: 0, y: 0 },
    ],
    [minimize, 'cos(sqrt(x))', ({ x }) => Math.cos(Math.sqrt(x)), { x: 0 }, { lower: 0 }],
    [findRoot, ['sqrt(x) = 2'], ({ x }) => [Math.sqrt(x) - 2], { x: 0 }],
    [leastSquares, ['sqrt(x) - 2'], ({ x }) => [Math.sqrt(x) - 2], { x: -1 }, { lower: 0 }],
  ])('at the start leaves the run to differences (%#)', (solver, text, callback, start, options) => {
    const result = solver(text, start, options);
    expect(result.success).toBe(true);
    expect(result).toEqual(solver(callback, start, options));
  });

  test('does no harm in a Hessian at the start, or in a constraint', () => {
    expectAt(minimize('x^1.5 - 3*x', { x: 0 }), { x: 4 });
    const constraints = [{ value: 'sqrt(x^2 + y^2)', upper: Math.SQRT2 }];
    expectAt(minimize('-x - y', { x: 0, y: 0 }, { constraints }), ONES);
  });

  test('does not keep a run from landing on a bound', () => {
    expect(minimize('sqrt(x) + (y - 2)^2', ONES, { lower: 0 })).toMatchObject({ success: true, x: { x: 0 } });
    expect(leastSquares(['sqrt(-x) + 1'], { x: -1 }, { upper: 0 })).toMatchObject({ success: true, x: { x: 0 } });
  });
});

test('a kink is not left to an exact Hessian', () => {
  expectAt(minimize('abs(x - 1) + y^2', { x: 3, y: 1 }), { x: 1, y: 0 });
});

describe('many variables', () => {
  const n = 300;

  test('get sparse matrices', () => {
    const chain = range(n - 1).map((i) => `(x${i} - 1)^2 + (x${i + 1} - x${i}^3)^2`);
    const result = minimize(chain.join(' + '), startOf(n, 1.5));
    expectAt(result, startOf(n, 1));
    expect(result.method).toBe('tron');
    const ring = range(n).map((i) => `3*x${i} + x${i}^3 - x${(i + 1) % n} = 3`);
    expectAt(findRoot(ring, startOf(n, 0)), startOf(n, 1));
  });

  test('do without a Hessian that would be too long', () => {
    const result = minimize(
      `log(${range(n)
        .map((i) => `cosh(x${i} - 1)`)
        .join('+')})`,
      startOf(n, 0),
    );
    expectAt(result, startOf(n, 1));
    expect(result.evaluations.hessian).toBe(0);
  });
});

test.each(
  [
    [minimize, 'x^2', [1], {}, 'f is a formula, so start must be a record'],
    [solveComplementarity, ['x'], [1], {}, 'F is a formula, so start must be a record'],
    [
      minimize,
      () => 0,
      [1],
      { constraints: [{ value: 'x', lower: 0 }] },
      'constraints[0].value is a formula, so start',
    ],
    [minimize, 'x + y', ONES, { gradient: () => [1, 1] }, 'Leave out gradient'],
    [minimize, 'x + y', ONES, { hessianProduct: () => [0, 0] }, 'Leave out hessianProduct'],
    [findRoot, ['x', 'y'], ONES, { jacobian: () => [] }, 'Leave out jacobian'],
    [minimize, 'x', ONES, { constraints: [{ value: 'y', jacobian: () => [], lower: 0 }] }, 'Leave out jacobian'],
    [minimize, 'x^2', ONES, {}, 'start.y is not used'],
    [minimize, 'x', ONES, { constraints: [{ value: 'x^3', lower: 0 }] }, 'start.y is not used'],
    [leastSquares, ['x', 'x - 1'], ONES, {}, 'start.y is not used'],
    [minimize, 'y = x^2', ONES, {}, 'use findRoot'],
    [minimize, 'x', ONES, { constraints: [{ value: 'x + y = 1', equals: 0 }] }, 'Give the right side as equals'],
    [findRoot, ['x', 'y + z'], ONES, {}, 'F[1]: Unknown name "z" at column 5'],
    [findRoot, ['x', '2y'], ONES, {}, 'F[1]: Expected an operator'],
    [findRoot, ['sine(x) = y'], ONES, {}, 'Unknown function "sine"'],
    [leastSquares, ['x + y', () => 0], ONES, {}, 'residuals[1] must be a formula, but is a function'],
    [solveComplementarity, { x: 'y' }, ONES, {}, 'F.y must be a formula, but is undefined'],
    [solveComplementarity, ['x + y'], ONES, {}, 'F must have 2 formulas, but has 1', RangeError],
    [minimize, 'log(x - y)', ONES, {}, 'f is -Infinity at the start', RangeError],
  ].map(([solver, input, start, options, message, Type = TypeError]) => [
    message,
    Type,
    () => solver(input, start, options),
  ]),
)('refuses with "%s"', (message, Type, action) => {
  expectRefusal(action, Type, message);
});
