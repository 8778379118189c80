import { describe, expect, test } from 'vitest';
import { curveFit, curveFitAsync } from '../../../src/index.js';
import { levenbergMarquardt } from '../../../src/methods.js';

const { exp, sin } = Math;
const x = Array.from({ length: 12 }, (_, i) => 1 + 2 * i);

/** Each start bends the wrong way, and the parameters that bend it the right way lie beyond infinity. */
const bentTheOtherWay = [
  ['a * exp(-b * x) + c', (t, { a, b, c }) => a * exp(-b * t) + c, { a: 3, b: -0.15, c: 20 }, { a: 1, b: 0.1, c: 0 }],
  ['a * exp(b * x) + c', (t, { a, b, c }) => a * exp(b * t) + c, { a: 80, b: -0.2, c: -5 }, { a: 1, b: 0.05, c: 1 }],
  ['a * exp(-x / b) + c', (t, { a, b, c }) => a * exp(-t / b) + c, { a: 7, b: -9, c: 2 }, { a: 1, b: 10, c: 0 }],
  ['a * x^b + c', (t, { a, b, c }) => a * t ** b + c, { a: 40, b: -0.7, c: 3 }, { a: 1, b: 1, c: 1 }],
  ['a * (1 - exp(-b * x))', (t, { a, b }) => a * (1 - exp(-b * t)), { a: -12, b: -0.06 }, { a: 1, b: 0.1 }],
  ['a * x / (b + x)', (t, { a, b }) => (a * t) / (b + t), { a: -30, b: -50 }, { a: 1, b: 1 }],
  [
    'a * exp(-b * x) + c + d * sin(x)',
    (t, { a, b, c, d }) => a * exp(-b * t) + c + d * sin(t),
    { a: 9, b: -0.12, c: -4, d: 6 },
    { a: 1, b: 0.05, c: 0, d: 1 },
  ],
];

describe.each(bentTheOtherWay)('%s passes through infinity', (formula, model, truth, start) => {
  const data = { x, y: x.map((t, i) => model(t, truth) * (1 + 0.003 * sin(5 * i))) };

  test.each([
    ['formula', formula],
    ['function', model],
  ])('as a %s', (_, given) => {
    const near = curveFit(given, data, truth);
    const fit = curveFit(given, data, start);
    expect([near.status, fit.status]).toEqual(['converged', 'converged']);
    expect(fit.sumOfSquares / near.sumOfSquares).toBeCloseTo(1, 6);
  });
});

describe('the start from beyond infinity', () => {
  const [, model, truth, start] = bentTheOtherWay[4];
  const data = { x, y: x.map((t) => model(t, truth)) };

  test('is not made by an explicit method', () => {
    expect(curveFit(model, data, start, { method: levenbergMarquardt() }).status).toBe('stalled');
  });

  test('is not made across a bound', () => {
    let least = Infinity;
    const watched = (t, parameters) => ((least = Math.min(least, parameters.a)), model(t, parameters));
    expect(curveFit(watched, data, start, { lower: { a: 0 } }).status).toBe('stalled');
    expect(least).toBeGreaterThanOrEqual(0);
  });

  test('is given up where the model is not finite', () => {
    const oneSided = (t, parameters) => (parameters.a < 0 ? NaN : model(t, parameters));
    const fit = curveFit(oneSided, data, start);
    expect(fit.status).toBe('stalled');
    expect(fit.parameters.a).toBeGreaterThan(1e3);
  });

  test('does not return a minimum that is higher than the valley', () => {
    const bowl = ({ a, b }) => 1e3 + (a + 500) ** 2 + b ** 2;
    const twoSided = (t, parameters) => (parameters.a < 0 ? bowl(parameters) : model(t, parameters));
    const fit = curveFit(twoSided, data, start);
    expect(fit.status).toBe('stalled');
    expect(fit.parameters.a).toBeGreaterThan(1e3);
  });

  test('is the same in an async run', async () => {
    expect((await curveFitAsync(model, data, start)).parameters).toEqual(curveFit(model, data, start).parameters);
  });
});
