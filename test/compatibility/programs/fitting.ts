import { curveFit, curveFitAsync, type Interval, type ParameterStatus } from 'dogleg';
import {
  exponentialDecay,
  gaussian,
  logistic,
  lorentzian,
  michaelisMenten,
  polynomial,
  powerLaw,
  sinusoid,
  type CurveModel,
} from 'dogleg/models';
import type { Check } from './check.js';

export async function run({ equal, near }: Check): Promise<void> {
  const data = { x: [0, 1, 2, 3, 4, 5, 6, 7], y: [5.1, 3.38, 2.52, 1.87, 1.58, 1.27, 1.21, 1.05] };
  const fit = curveFit('a * exp(-k * x) + c', data, { a: 1, k: 1, c: 0 });
  near('parameters', [fit.parameters.a, fit.parameters.k, fit.parameters.c], [4.10159, 0.50296, 0.973589], 1e-5);
  near('standard error', fit.standardErrors.k, 0.0218, 1e-4);
  near('goodness', [fit.degreesOfFreedom, fit.sumOfSquares, fit.rSquared], [5, 0.0162512, 0.9988]);
  near('criteria', [fit.aic, fit.bic], [-18.89, -18.57], 1e-3);
  const interval: Interval = fit.confidenceIntervals(0.95).k;
  near('interval', [interval.lower, interval.upper], [0.44699, 0.558929], 1e-5);
  near('prediction', [fit.predict(2.5), ...fit.predict([2.5])], [2.14, 2.14], 1e-3);
  near('band', fit.confidenceBand([2.5]).upper, [2.22], 5e-3);
  equal('wider band', fit.predictionBand(2.5).upper > fit.confidenceBand(2.5).upper, true);
  equal('summary', fit.summary().includes('Standard error'), true);

  const limited = await curveFitAsync(
    async (x, { a, k, c }) => a * Math.exp(-k * x) + c,
    data,
    { a: 1, k: 0.1, c: 1 },
    { fixed: ['c'], upper: { k: 0.4 } },
  );
  const statuses: Record<'a' | 'k' | 'c', ParameterStatus> = limited.parameterStatus;
  equal('statuses', statuses, { a: 'estimated', k: 'at-bound', c: 'fixed' });
  near('async prediction', await limited.predict(0), limited.parameters.a + 1);

  const plane = curveFit(
    ({ u, v }, [p, q]) => p * u + q * v,
    { x: { u: [1, 0, 0, 1], v: [0, 1, 1, 1] }, y: [2, 3, 3, null], sigma: 0.5 },
    [1, 1],
    { missing: 'drop', absoluteSigma: true },
  );
  near('two predictors', [...plane.parameters, plane.droppedRows], [2, 3, 1]);
  near('known scatter', plane.covariance.values, [0.25, 0, 0, 0.125]);

  const x = Array.from({ length: 40 }, (_, i) => (i + 1) / 4);
  const fitted = <Name extends string>(
    model: CurveModel<Name>,
    curve: (at: number) => number,
  ): Record<Name, number> => {
    const result = curveFit(model, { x, y: x.map(curve) });
    near(model.name, result.predict(3.1), curve(3.1));
    return result.parameters as Record<Name, number>;
  };
  near('rate', fitted(exponentialDecay({ baseline: false }), (t) => 3 * Math.exp(-t / 2)).rate, 0.5);
  near('center', fitted(gaussian(), (t) => 1 + 8 * Math.exp(-((t - 4) ** 2) / 2)).center, 4);
  near('center', fitted(lorentzian(), (t) => 5 / (1 + (t - 6) ** 2)).center, 6);
  near('midpoint', fitted(logistic({ axis: 'linear' }), (t) => 1 + 2 / (1 + Math.exp(5 - t))).midpoint, 5);
  near('halfSaturation', fitted(michaelisMenten(), (t) => (7 * t) / (2 + t)).halfSaturation, 2);
  near('exponent', fitted(powerLaw(), (t) => 2 * t ** 1.5).exponent, 1.5);
  near('amplitude', fitted(sinusoid(), (t) => 3 * Math.sin(2 * t + 1)).amplitude, 3);
  near('c2', fitted(polynomial(2), (t) => 1 + 2 * t + 3 * t * t).c2, 3);

  const peak = gaussian();
  const tilted = { x, y: x.map((t) => 8 * Math.exp(-((t - 4) ** 2) / 2) + 0.25 * t) };
  near(
    'an extended model',
    curveFit(`${peak.formula} + tilt * x`, tilted, { ...peak.guess(tilted), tilt: 0 }).parameters.tilt,
    0.25,
  );
}
