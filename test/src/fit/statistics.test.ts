import { describe, expect, test } from 'vitest';
import { curveFit } from '../../../src/index.js';
import { expectRefusal } from '../../errors.js';
import { expectClose, line, range } from '../../solutions.js';
import { DECAY, decayData, halfWidth, noisy, START } from './fits.js';

const { sigma, ...unweighted } = decayData;

describe.each(DECAY)('a decay as a %s', (_, model) => {
  // From SciPy 1.17's curve_fit with the exact Jacobian, and its normal and t distributions.
  // prettier-ignore
  test.each([
    [false, [0.0921832809, 0.0229208402, 0.0422880376], [-19.0400829, -18.7223168], [0.0461866017, 0.0696349639, 0.166984951]],
    [true, [0.0856726264, 0.0213020036, 0.0393013485], [-20.663159, -20.4248344], [0.0350386778, 0.0528273779, 0.126680286]],
  ])('has the figures of SciPy with absoluteSigma %s', (absoluteSigma, errors, criteria, widths) => {
    const fit = curveFit(model, decayData, START, { absoluteSigma });
    const [ak, ac, kc] = [0.263593148, -0.0938716073, 0.846625454];
    expectClose(fit.parameters, [4.11251848, 0.485913868, 0.936273059], 1e-7);
    expectClose(fit.standardErrors, errors, 1e-6);
    expectClose(fit.correlation.values, [1, ak, ac, ak, 1, kc, ac, kc, 1], 1e-5);
    expectClose([fit.degreesOfFreedom, fit.reducedChiSquare, fit.rSquared], [5, 1.15776432, 0.997667779], 1e-8);
    expectClose([fit.aic, fit.bic], criteria, 1e-8);
    const intervals = [fit.confidenceIntervals(0.9).k, fit.confidenceBand(2.5, 0.9), fit.predictionBand(2.5, 0.9, 0.07)];
    expectClose(intervals.map(halfWidth), widths, 1e-6);
    expectClose(intervals.map(({ lower, upper }) => (lower + upper) / 2), [fit.parameters.k, fit.predict(2.5), fit.predict(2.5)], 1e-14);
  });

  test.each([1e-30, 1e30])('does not depend on a factor of %d in a relative sigma', (factor) => {
    const figures = (fit) => [fit.aic, fit.bic, fit.rSquared, fit.standardErrors.k];
    const scaled = { ...decayData, sigma: sigma.map((value) => factor * value) };
    expectClose(figures(curveFit(model, scaled, START)), figures(curveFit(model, decayData, START)), 1e-6);
  });

  test('holds a fixed parameter at its start, as if it were a constant', () => {
    const fit = curveFit(model, decayData, { ...START, c: 0.9 }, { fixed: ['c'], lower: 0 });
    const reference = curveFit('a * exp(-k * x) + 0.9', decayData, { a: 1, k: 1 });
    expect(fit.parameterStatus).toEqual({ a: 'estimated', k: 'estimated', c: 'fixed' });
    expect(fit.confidenceIntervals().c).toEqual({ lower: 0.9, upper: 0.9 });
    expect([...fit.covariance.values.subarray(6)]).toEqual([0, 0, 0]);
    const figures = (of) => [
      of.standardErrors.k,
      of.degreesOfFreedom,
      of.aic,
      of.correlation.values[1],
      halfWidth(of.confidenceBand(3)),
    ];
    expectClose(figures(fit), figures(reference), 1e-6);
  });

  test('judges a given curve if all parameters are fixed', () => {
    const start = { a: 4, k: 0.5, c: 1 };
    const fit = curveFit(model, unweighted, start, { fixed: ['k', 'a', 'c'] });
    const sum = unweighted.x.reduce((total, t, i) => total + (unweighted.y[i] - 4 * Math.exp(-t / 2) - 1) ** 2, 0);
    expect(fit).toMatchObject({
      success: true,
      parameters: start,
      standardErrors: { a: 0, k: 0, c: 0 },
      degreesOfFreedom: 8,
    });
    expectClose([fit.reducedChiSquare], [sum / 8], 1e-12);
    expect(fit.confidenceBand(0)).toEqual({ lower: 5, upper: 5 });
  });

  test('gives no error to a parameter on a bound', () => {
    const fit = curveFit(model, decayData, START, { upper: { c: 0.9 } });
    const held = curveFit(model, decayData, { ...START, c: 0.9 }, { fixed: ['c'] });
    expect(fit.parameterStatus).toEqual({ a: 'estimated', k: 'estimated', c: 'at-bound' });
    expect(fit.confidenceIntervals().c).toEqual({ lower: NaN, upper: NaN });
    expect(fit.correlation.values[2]).toBeNaN();
    expectClose(fit.confidenceBand(3), Object.values(held.confidenceBand(3)), 1e-7);
  });
});

test('a parameter that rests on a bound without pressing on it is reported there too', () => {
  const fit = curveFit(line, { x: [0, 1, 2], y: [0, 2, 4] }, [2, 0], { lower: 0 });
  expect(fit.parameterStatus).toEqual(['estimated', 'at-bound']);
});

test('an array start is fixed by index', () => {
  const fit = curveFit(line, { x: [1, 2, 3], y: [3, 5, 8] }, [1, 1], { fixed: [1] });
  expectClose(fit.parameters, [31 / 14, 1], 1e-8);
  expect(fit.confidenceIntervals()[1]).toEqual({ lower: 1, upper: 1 });
});

describe('with fewer rows than parameters', () => {
  const data = { x: [0, 1], y: [5, 3] };

  test.each(DECAY)('the message and the summary of %s say so', (_, model) => {
    const fit = curveFit(model, data, START);
    expect([fit.status, fit.degreesOfFreedom]).toEqual(['converged', 0]);
    for (const text of [fit.message, fit.summary()])
      expect(text).toContain('3 parameters need 3 rows, but there are only 2');
  });

  test('only free parameters count', () => {
    for (const options of [{ fixed: ['c'] }, { lower: { c: 0 }, upper: { c: 0 } }]) {
      expect(curveFit(DECAY[0][1], data, START, options).message).not.toContain('rows');
      const { message } = curveFit(DECAY[0][1], { x: [1], y: [3] }, START, options);
      expect(message).toContain('2 parameters need 2 rows, but there is only 1');
    }
  });

  test('dropped rows do not count, and a run that fails says it too', () => {
    const fit = curveFit(DECAY[0][1], { x: [0, 1, 2], y: [5, NaN, 3] }, START, { missing: 'drop', maxIterations: 0 });
    expect(fit.message).toMatch(/maxIterations = 0.*3 parameters need 3 rows, but there are only 2/);
  });
});

test('a run without a Jacobian knows no errors', () => {
  const fit = curveFit(DECAY[0][1], decayData, START, { maxEvaluations: 2, fixed: ['c'] });
  expect(fit.parameterStatus).toEqual({ a: 'unknown', k: 'unknown', c: 'fixed' });
  expect(fit.standardErrors).toEqual({ a: NaN, k: NaN, c: 0 });
  expect(fit.confidenceBand(1)).toEqual({ lower: NaN, upper: NaN });
  expect(fit.summary()).toMatch(/^NOT CONVERGED \(evaluation-limit\)/);
});

test('without a degree of freedom only an absolute sigma gives errors', () => {
  const data = { x: [0, 1], y: [1, 3], sigma: 0.5 };
  const fit = curveFit(line, data, [1, 0]);
  expect([fit.degreesOfFreedom, fit.reducedChiSquare, ...fit.standardErrors]).toEqual([0, NaN, NaN, NaN]);
  expect(fit.predictionBand(1)).toEqual({ lower: NaN, upper: NaN });
  expectClose(curveFit(line, data, [1, 0], { absoluteSigma: true }).standardErrors, [Math.SQRT1_2, 0.5], 1e-7);
});

test('constant data have no R²', () => {
  expect(curveFit(line, { x: range(7), y: range(7, () => 0.1) }, [1, 0]).rSquared).toBeNaN();
});

test('the functions do not see changes to the result', () => {
  const fit = curveFit(line, unweighted, [1, 0]);
  const outputs = () => [fit.summary(), fit.confidenceIntervals(), fit.predictionBand(1)];
  const before = outputs();
  for (const array of [fit.parameters, fit.standardErrors, fit.parameterStatus, fit.covariance.values]) array.fill(0);
  expect(outputs()).toEqual(before);
});

describe('the summary', () => {
  test('is a table that names what has no error', () => {
    const options = { fixed: ['c'], lower: { d: 0.01 }, missing: 'drop' };
    const data = { x: [...unweighted.x, 8], y: [...unweighted.y, null] };
    const fit = curveFit('a * b * exp(-k * x) + c + d * x', data, { a: 1, b: 1, k: 1, c: 1, d: 0 }, options);
    expect(fit.summary().split('\n').slice(2)).toEqual([
      'Parameter      Value    Standard error  Lower 95%  Upper 95%',
      expect.stringMatching(/^a +[\d.]+ {2}not identifiable$/),
      expect.stringMatching(/^b +[\d.]+ {2}not identifiable$/),
      'k           0.529083            0.0156   0.490796   0.567370',
      'c                  1             fixed',
      'd          0.0100000        on a bound',
      '',
      'Observations                 8',
      'Dropped rows                 1',
      'Degrees of freedom           6',
      'Sum of squares       0.0302477',
      'Reduced chi-square  0.00504128',
      'R-squared             0.997767',
      'AIC                     -15.92',
      'BIC                     -15.68',
    ]);
  });

  test('shows a value down to its error, at any level', () => {
    const fit = curveFit(
      't + 0 * x',
      {
        x: range(20),
        y: noisy(
          range(20, () => 1.7e9),
          0.1,
          1,
        ),
      },
      { t: 1e9 },
    );
    expect(fit.summary(0.683)).toMatch(/Lower 68\.3%.*\nt +1\d{9}\.\d{3} +0\.0\d{3} /);
  });
});

// prettier-ignore
test.each([
  ['fixed must be an array of names, but is the string "c"', TypeError, START, { fixed: 'c' }],
  ['Unknown parameter "K" in fixed[1]. The nearest known one is "k".', TypeError, START, { fixed: ['a', 'K'] }],
  ['fixed[0] must be a name in start, but is 2', TypeError, START, { fixed: [2] }],
  ['fixed[0] must be an index of start, from 0 to 1, but is 2', RangeError, [1, 1], { fixed: [2] }],
  ['fixed[0] must be an index of start, from 0 to 1, but is true', TypeError, [1, 1], { fixed: [true, false] }],
  ['start.c is fixed, and so must lie within its bounds [1, Infinity], but is 0', RangeError, START, { fixed: ['c'], lower: 1 }],
])('%s', (text, Type, start, options) => expectRefusal(() => curveFit(() => 0, decayData, start, options), Type, text));

test.each([95, 1, 0, NaN])('a level of %d is refused', (level) => {
  const { confidenceIntervals, confidenceBand, predictionBand, summary } = curveFit(line, unweighted, [1, 0]);
  for (const call of [confidenceIntervals, summary, confidenceBand.bind(null, 1), predictionBand.bind(null, 1)]) {
    expectRefusal(
      () => call(level),
      RangeError,
      `level must be a number between 0 and 1, such as 0.95, but is ${level}`,
    );
  }
});
