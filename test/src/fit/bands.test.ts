import { describe, expect, test } from 'vitest';
import { curveFit, curveFitAsync } from '../../../src/index.js';
import { expectRefusal } from '../../errors.js';
import { expectClose, gaussian, line, range } from '../../solutions.js';
import { DECAY, decayData, halfWidth, noisy, normal, START } from './fits.js';

const [[, decay], [, decayFormula]] = DECAY;
const { sigma, ...unweighted } = decayData;

test('the bands of a line are those of the closed form', () => {
  const fit = curveFit(line, unweighted, [1, 0]);
  // Student's t for 6 degrees of freedom. The x have a mean of 3.5, and squared deviations that sum to 42.
  const width = (at, own) => 2.446911851 * Math.sqrt((fit.sumOfSquares / 6) * (own + 1 / 8 + (at - 3.5) ** 2 / 42));
  for (const at of [-100, 0, 3.5, 7]) {
    expectClose([fit.confidenceBand(at), fit.predictionBand(at)].map(halfWidth), [width(at, 0), width(at, 1)], 1e-7);
  }
});

describe.each([
  ['a line', line, line, [2, 1]],
  ['a decay', decay, decayFormula, { a: 4, k: 0.5, c: 1 }],
])('95%% intervals and bands of %s cover 93 to 97%%', (_, truth, model, parameters) => {
  const RUNS = 2000;
  const x = range(8);
  const at = 2.5;

  test.each([
    ['without sigma', undefined, false],
    ['with a relative sigma', 10, false],
    ['with an absolute sigma', 1, true],
  ])(
    '%s',
    (__, factor, absoluteSigma) => {
      const next = normal(7);
      const deviation = (t) => (factor ? 0.1 / (1 + t / 2) : 0.05);
      const observe = (t) => truth(t, parameters) + deviation(t) * next();
      const stated = (t) => factor && factor * deviation(t);
      const hits = range(Object.keys(parameters).length + 2, () => 0);
      for (let run = 0; run < RUNS; run++) {
        const fit = curveFit(model, { x, y: x.map(observe), sigma: factor && x.map(stated) }, parameters, {
          absoluteSigma,
        });
        const intervals = [
          ...Object.values(fit.confidenceIntervals()),
          fit.confidenceBand(at),
          fit.predictionBand(at, 0.95, stated(at)),
        ];
        const targets = [...Object.values(parameters), truth(at, parameters), observe(at)];
        intervals.forEach(({ lower, upper }, i) => (hits[i] += Number(lower <= targets[i] && targets[i] <= upper)));
      }
      expect(Math.min(...hits) / RUNS).toBeGreaterThanOrEqual(0.93);
      expect(Math.max(...hits) / RUNS).toBeLessThanOrEqual(0.97);
    },
    60_000,
  );
});

test('a band has the shape of its points', () => {
  const data = { x: { t: unweighted.x, u: sigma }, y: unweighted.y };
  for (const model of ['a * t + b * u', ({ t, u }, { a, b }) => a * t + b * u]) {
    const { predictionBand } = curveFit(model, data, { a: 1, b: 1 });
    const [one, other] = [predictionBand({ t: 1, u: 2 }), predictionBand({ u: 4, t: 3 })];
    expect(predictionBand({ u: [2, 4], t: [1, 3] })).toEqual({
      lower: Float64Array.of(one.lower, other.lower),
      upper: Float64Array.of(one.upper, other.upper),
    });
    expect(predictionBand({ t: [], u: [] })).toEqual({ lower: new Float64Array(0), upper: new Float64Array(0) });
  }
});

test('an async model gives a promise of the same band, which rejects if the model does', async () => {
  const failure = new Error('offline');
  const model = async (t, p) => (t < 100 ? decay(t, p) : Promise.reject(failure));
  const [fit, reference] = [await curveFitAsync(model, unweighted, START), curveFit(decay, unweighted, START)];
  await expect(fit.confidenceBand(1)).resolves.toEqual(reference.confidenceBand(1));
  await expect(fit.predictionBand([1, 2])).resolves.toEqual(reference.predictionBand([1, 2]));
  await expect(fit.confidenceBand([1, 100])).rejects.toBe(failure);
});

test.each([
  [1e-9, 1],
  [1, 1e-9],
  [1e-7, 1e-7],
])('differences keep to bounds %d below and %d above the solution', (below, above) => {
  const exact = curveFit(decayFormula, unweighted, START);
  const [lower, upper] = [{ k: exact.parameters.k - below }, { k: exact.parameters.k + above }];
  const model = (t, p) => (p.k >= lower.k && p.k <= upper.k ? decay(t, p) : expect.unreachable());
  const fit = curveFit(model, unweighted, exact.parameters, { lower, upper, tolerance: 1e-6 });
  expectClose([halfWidth(fit.confidenceBand(3))], [halfWidth(exact.confidenceBand(3))], 1e-5);
});

test('differences follow the width of a peak at a timestamp', () => {
  const x = range(41, (i) => 1.7e9 + i);
  const data = {
    x,
    y: noisy(
      x.map((t) => gaussian(t, [5, 1.7e9 + 20, 4])),
      0.1,
      2,
    ),
  };
  const fits = [
    curveFit(gaussian, data, [4, 1.7e9 + 23, 6]),
    curveFit('a * exp(-((x - m) / s)^2 / 2)', data, { a: 4, m: 1.7e9 + 23, s: 6 }),
  ];
  const [differenced, exact] = fits.map((fit) => x.map((t) => halfWidth(fit.confidenceBand(t))));
  expectClose(differenced, exact, 1e-4);
});

test('a point outside the domain of the model spoils no other', () => {
  const fit = curveFit((t, [a, b]) => a * Math.sqrt(t) + b, unweighted, [1, 5]);
  expect([...fit.confidenceBand([-1, 2]).upper]).toEqual([NaN, fit.confidenceBand(2).upper]);
});

describe('the sigma of a prediction band', () => {
  const bandOf = (given) => curveFit(line, { ...unweighted, sigma: given }, [1, 0]).predictionBand;

  test('is that of the data if all rows share one', () => {
    expectClose(bandOf(sigma.map(() => 7))(1), Object.values(bandOf(undefined)(1)), 1e-7);
  });

  test('may differ from point to point', () => {
    const band = bandOf(sigma);
    expect([...band([1, 2], 0.9, [0.1, 0.3]).upper]).toEqual([band(1, 0.9, 0.1).upper, band(2, 0.9, 0.3).upper]);
  });

  test.each([
    ['predictionBand needs the sigma of the new points', TypeError, sigma, undefined],
    ['relative to that of the data, which have none', TypeError, undefined, 0.1],
    ['sigma must have length 2, but has length 8', RangeError, sigma, sigma],
    ['sigma[1] must be a positive number, but is 0', RangeError, sigma, [1, 0]],
  ])('%s', (text, Type, ofData, given) => expectRefusal(() => bandOf(ofData)([1, 2], 0.95, given), Type, text));
});
