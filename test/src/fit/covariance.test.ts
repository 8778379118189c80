import { describe, expect, test } from 'vitest';
import { curveFit } from '../../../src/index.js';
import { expectClose, range } from '../../solutions.js';
import { DECAY, decayData, halfWidth, noisy } from './fits.js';

const UNITS = [1e-9, 1, 1e9].flatMap((ofX) => [1e-9, 1, 1e9].map((ofY) => [ofX, ofY]));
const LINE = [
  ['function', (x, { a, c }) => a * x + c],
  ['formula', 'a * x + c'],
];
const times = (factor, values) => values.map((value) => factor * value);
const x = range(30);
const y = noisy(times(2, x), 0.1, 5);
const straight = curveFit(LINE[1][1], { x, y }, { a: 1, c: 1 });

describe.each(DECAY)('a decay as a %s', (_, model) => {
  const figures = (ofX, ofY) => {
    const data = { x: times(ofX, decayData.x), y: times(ofY, decayData.y) };
    const fit = curveFit(model, data, { a: ofY, k: 1 / ofX, c: 0 });
    const { a, k, c } = fit.standardErrors;
    const bands = [fit.confidenceBand(2.5 * ofX), fit.predictionBand(9 * ofX)].map(halfWidth);
    return [k * ofX, ...times(1 / ofY, [a, c, ...bands]), ...fit.correlation.values, fit.rSquared];
  };
  test.each(UNITS)('has the same errors with x in units of %d and y of %d', (ofX, ofY) => {
    expectClose(figures(ofX, ofY), figures(1, 1), 1e-5);
  });
});

describe.each([
  ['product as a function', (t, { a, b, c }) => a * b * t + c, (slope) => ({ a: 1e-9, b: 1e9 * slope })],
  ['product as a formula', 'a * b * x + c', (slope) => ({ a: 1e-9, b: 1e9 * slope })],
  ['sum as a function', (t, { a, b, c }) => (a + b) * t + c, (slope) => ({ a: slope, b: slope / 100 })],
  ['sum as a formula', '(a + b) * x + c', (slope) => ({ a: slope, b: slope / 100 })],
])('a %s', (_, model, start) => {
  const undetermined = { a: 'not-identifiable', b: 'not-identifiable', c: 'estimated' };

  test.each(UNITS)('determines the curve but not its parts, with x in units of %d and y of %d', (ofX, ofY) => {
    const fit = curveFit(model, { x: times(ofX, x), y: times(ofY, y) }, { ...start(ofY / ofX), c: ofY });
    expect(fit).toMatchObject({ parameterStatus: undetermined, degreesOfFreedom: 28 });
    expect(fit.confidenceIntervals().a).toEqual({ lower: -Infinity, upper: Infinity });
    const errors = [fit.standardErrors.c, halfWidth(fit.confidenceBand(40 * ofX))];
    expectClose(times(1 / ofY, errors), [straight.standardErrors.c, halfWidth(straight.confidenceBand(40))], 1e-5);
  });

  test.each([0, 1, 1e4, 1e6])('is not taken for determined by exact data with an offset of %d', (offset) => {
    const fit = curveFit(model, { x, y: x.map((t) => offset + 2 * t) }, { ...start(1), c: 1 });
    expect(fit.parameterStatus).toEqual(undetermined);
  });
});

test('finer differences at the end are counted, and keep to the limit', () => {
  let calls = 0;
  const model = (t, { a, b }) => (calls++, (a + b) * t);
  const run = (options) => curveFit(model, { x, y: times(2, x) }, { a: 1, b: 0.01 }, options);
  const needed = run().evaluations.function;
  expect(calls).toBe(needed * x.length);
  const cut = run({ maxEvaluations: needed - 1 });
  expect(cut).toMatchObject({ success: true, evaluations: { function: needed - 1 }, standardErrors: { a: Infinity } });
});

describe.each(LINE)('a line as a %s', (_, model) => {
  test.each([
    [1.7e9, 3600],
    [1.7e9, 1],
    [1.7e12, 1000],
  ])('has the same slope error and band over timestamps from %d in steps of %d', (first, step) => {
    const fit = curveFit(model, { x: x.map((i) => first + i * step), y }, { a: 0, c: 0 });
    const errors = [fit.standardErrors.a * step, halfWidth(fit.confidenceBand(first + 10 * step))];
    expectClose(errors, [straight.standardErrors.a, halfWidth(straight.confidenceBand(10))], 1e-3);
  });

  test('through data at one x is known only there', () => {
    const fit = curveFit(model, { x: [2, 2, 2], y: [1, 2, 3] }, { a: 1, c: 1 });
    expectClose([halfWidth(fit.confidenceBand(2))], [4.30265273 / Math.sqrt(3)], 1e-7);
    expect(fit.confidenceBand(3)).toEqual({ lower: -Infinity, upper: Infinity });
  });
});

test('a parameter without effect on the data opens the band only where it has one', () => {
  const fit = curveFit(
    (t, { a, c, d }) => a * t + c + 1e-9 * d * Math.max(t - 50, 0),
    { x, y },
    { a: 1, c: 1, d: 1e9 },
  );
  expect(fit.parameterStatus).toEqual({ a: 'estimated', c: 'estimated', d: 'not-identifiable' });
  expectClose(fit.confidenceBand(40), Object.values(straight.confidenceBand(40)), 1e-8);
  expect(fit.confidenceBand(60).upper).toBe(Infinity);
});

test('a robust fit keeps its errors through the finer differences', () => {
  const data = { x, y: y.map((value, i) => (i === 7 ? 100 : value)) };
  for (const absoluteSigma of [false, true]) {
    const options = { loss: 'huber', lossScale: 0.2, absoluteSigma };
    const fit = curveFit((t, { a, b, c }) => (a + b) * t + c, data, { a: 1, b: 0.01, c: 1 }, options);
    const reference = curveFit(LINE[1][1], data, { a: 1, c: 1 }, options);
    expectClose([fit.standardErrors.c], [reference.standardErrors.c], 1e-5);
  }
});
