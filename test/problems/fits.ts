// The problems that fit a model to points: numbers 8 to 12, 15 and 17 to 19 of the collection.
// Each residual is the model less the observation.
import { bardData, gaussianData, kowalikOsborneData, meyerData, osborne1Data, osborne2Data } from './data.js';
import { type Point, type Problem, type SecondDerivative, sum, tabulate } from './problem.js';

const { abs, exp, log, min, sign } = Math;

/** A second derivative of a model, by x_j and x_k. */
type Bend = [j: number, k: number, value: number];

interface Fit extends Pick<Problem, 'name' | 'start' | 'minima'> {
  t: number[];
  y: number[];
  model: (t: number, x: Point) => number;
  /** The model's derivatives by x. */
  derivatives: (t: number, x: Point) => number[];
  bends: (t: number, x: Point) => Bend[];
}

function fit({ t, y, model, derivatives, bends, ...facts }: Fit): Problem {
  return {
    ...facts,
    residuals: (x) => t.map((time, i) => model(time, x) - y[i]),
    jacobian: (x) => t.map((time) => derivatives(time, x)),
    secondDerivatives: (x) => t.flatMap((time, i) => bends(time, x).map((bend): SecondDerivative => [i, ...bend])),
  };
}

/** Of the term sign · x[height] · exp(−t x[rate]). */
function decayBends(t: number, x: Point, height: number, rate: number, sign = 1): Bend[] {
  const slope = -sign * t * exp(-t * x[rate]);
  return [
    [height, rate, slope],
    [rate, rate, -t * x[height] * slope],
  ];
}

/** Of the term x[height] · exp(−c x[sharpness] (t − x[centre])²). */
function bellBends(t: number, x: Point, [height, sharpness, centre]: number[], c: number): Bend[] {
  const offset = t - x[centre];
  const bySharpness = -c * offset ** 2;
  const byCentre = 2 * c * x[sharpness] * offset;
  const bell = exp(x[sharpness] * bySharpness);
  const term = x[height] * bell;
  return [
    [height, sharpness, bell * bySharpness],
    [height, centre, bell * byCentre],
    [sharpness, sharpness, term * bySharpness ** 2],
    [sharpness, centre, term * (bySharpness * byCentre + 2 * c * offset)],
    [centre, centre, term * (byCentre ** 2 - 2 * c * x[sharpness])],
  ];
}

export const bard = fit({
  name: 'Bard',
  start: [1, 1, 1],
  t: tabulate(15, (i) => i + 1),
  y: bardData,
  model: (u, x) => x[0] + u / ((16 - u) * x[1] + min(u, 16 - u) * x[2]),
  derivatives(u, x) {
    const [v, w] = [16 - u, min(u, 16 - u)];
    const slope = -u / (v * x[1] + w * x[2]) ** 2;
    return [1, slope * v, slope * w];
  },
  bends(u, x) {
    const [v, w] = [16 - u, min(u, 16 - u)];
    const bend = (2 * u) / (v * x[1] + w * x[2]) ** 3;
    return [
      [1, 1, bend * v * v],
      [1, 2, bend * v * w],
      [2, 2, bend * w * w],
    ];
  },
  // The second lies at infinity, where the model is a constant: it is the data's sum of squares about their mean.
  minima: [8.21487e-3, sum(bardData.map((y) => y * y)) - sum(bardData) ** 2 / bardData.length],
});

export const gaussian = fit({
  name: 'Gaussian',
  start: [0.4, 1, 0],
  t: tabulate(15, (i) => (7 - i) / 2),
  y: gaussianData,
  model: (t, x) => x[0] * exp((-x[1] * (t - x[2]) ** 2) / 2),
  derivatives(t, x) {
    const offset = t - x[2];
    const bell = exp((-x[1] * offset ** 2) / 2);
    return [bell, (-x[0] * bell * offset ** 2) / 2, x[0] * bell * x[1] * offset];
  },
  bends: (t, x) => bellBends(t, x, [0, 1, 2], 0.5),
  minima: [1.12793e-8],
});

export const meyer = fit({
  name: 'Meyer',
  start: [0.02, 4000, 250],
  t: meyerData.temperature,
  y: meyerData.resistance,
  model: (t, x) => x[0] * exp(x[1] / (t + x[2])),
  derivatives(t, x) {
    const shifted = t + x[2];
    const growth = exp(x[1] / shifted);
    return [growth, (x[0] * growth) / shifted, (-x[0] * growth * x[1]) / shifted ** 2];
  },
  bends(t, x) {
    const shifted = t + x[2];
    const slope = exp(x[1] / shifted) / shifted;
    const bend = (x[0] * slope) / shifted;
    const exponent = x[1] / shifted;
    return [
      [0, 1, slope],
      [0, 2, -slope * exponent],
      [1, 1, bend],
      [1, 2, -bend * (exponent + 1)],
      [2, 2, bend * exponent * (exponent + 2)],
    ];
  },
  minima: [87.9458],
});

const gulfLevels = tabulate(99, (i) => (i + 1) / 100);

export const gulf = fit({
  name: 'Gulf research and development',
  start: [5, 2.5, 0.15],
  t: gulfLevels.map((level) => 25 + (-50 * log(level)) ** (2 / 3)),
  y: gulfLevels,
  model: (t, x) => exp(-(abs(t - x[1]) ** x[2]) / x[0]),
  derivatives(t, x) {
    const distance = abs(t - x[1]);
    const exponent = distance ** x[2] / x[0];
    const slope = exponent * exp(-exponent);
    return [slope / x[0], (slope * x[2] * sign(t - x[1])) / distance, -slope * log(distance)];
  },
  bends(t, x) {
    const offset = t - x[1];
    const exponent = abs(offset) ** x[2] / x[0];
    const slope = exponent * exp(-exponent);
    // The derivatives of the exponent's logarithm.
    const first = [-1 / x[0], -x[2] / offset, log(abs(offset))];
    const second: Bend[] = [
      [0, 0, 1 / x[0] ** 2],
      [0, 1, 0],
      [0, 2, 0],
      [1, 1, -x[2] / offset ** 2],
      [1, 2, -1 / offset],
      [2, 2, 0],
    ];
    return second.map(([j, k, value]) => [j, k, slope * ((exponent - 1) * first[j] * first[k] - value)]);
  },
  minima: [0],
});

export const box3d = fit({
  name: 'Box three-dimensional',
  start: [0, 10, 20],
  t: tabulate(10, (i) => (i + 1) / 10),
  y: tabulate(10, () => 0),
  model: (t, x) => exp(-t * x[0]) - exp(-t * x[1]) - x[2] * (exp(-t) - exp(-10 * t)),
  derivatives: (t, x) => [-t * exp(-t * x[0]), t * exp(-t * x[1]), exp(-10 * t) - exp(-t)],
  bends: (t, x) => [
    [0, 0, t * t * exp(-t * x[0])],
    [1, 1, -t * t * exp(-t * x[1])],
  ],
  minima: [0],
});

export const kowalikOsborne = fit({
  name: 'Kowalik and Osborne',
  start: [0.25, 0.39, 0.415, 0.39],
  t: kowalikOsborneData.u,
  y: kowalikOsborneData.y,
  model: (u, x) => (x[0] * u * (u + x[1])) / (u * (u + x[2]) + x[3]),
  derivatives(u, x) {
    const denominator = u * (u + x[2]) + x[3];
    const ratio = (u * (u + x[1])) / denominator;
    return [ratio, (x[0] * u) / denominator, (-x[0] * ratio * u) / denominator, (-x[0] * ratio) / denominator];
  },
  bends(u, x) {
    const denominator = u * (u + x[2]) + x[3];
    const slope = -(u * (u + x[1])) / denominator ** 2;
    const mixed = (-x[0] * u) / denominator ** 2;
    const bend = (-2 * x[0] * slope) / denominator;
    return [
      [0, 1, u / denominator],
      [0, 2, slope * u],
      [0, 3, slope],
      [1, 2, mixed * u],
      [1, 3, mixed],
      [2, 2, bend * u * u],
      [2, 3, bend * u],
      [3, 3, bend],
    ];
  },
  // The second lies at infinity.
  minima: [3.07505e-4, 1.02734e-3],
});

export const osborne1 = fit({
  name: 'Osborne 1',
  start: [0.5, 1.5, -1, 0.01, 0.02],
  t: tabulate(33, (i) => 10 * i),
  y: osborne1Data,
  model: (t, x) => x[0] + x[1] * exp(-t * x[3]) + x[2] * exp(-t * x[4]),
  derivatives(t, x) {
    const [first, second] = [exp(-t * x[3]), exp(-t * x[4])];
    return [1, first, second, -t * x[1] * first, -t * x[2] * second];
  },
  bends: (t, x) => [...decayBends(t, x, 1, 3), ...decayBends(t, x, 2, 4)],
  minima: [5.46489e-5],
});

const biggsTimes = tabulate(13, (i) => (i + 1) / 10);

export const biggsExp6 = fit({
  name: 'Biggs EXP6',
  start: [1, 2, 1, 1, 1, 1],
  t: biggsTimes,
  y: biggsTimes.map((t) => exp(-t) - 5 * exp(-10 * t) + 3 * exp(-4 * t)),
  model: (t, x) => x[2] * exp(-t * x[0]) - x[3] * exp(-t * x[1]) + x[5] * exp(-t * x[4]),
  derivatives(t, x) {
    const [first, second, third] = [exp(-t * x[0]), exp(-t * x[1]), exp(-t * x[4])];
    return [-t * x[2] * first, t * x[3] * second, first, -second, -t * x[5] * third, third];
  },
  bends: (t, x) => [...decayBends(t, x, 2, 0), ...decayBends(t, x, 3, 1, -1), ...decayBends(t, x, 5, 4)],
  // The second, which the paper lists, is the least value while the first and third terms stay equal, as they start.
  minima: [0, 5.65565e-3],
});

/** Peak k has height x[k], sharpness x[k + 4] and centre x[k + 7]. */
const osbornePeaks = [1, 2, 3];
const osborneBell = (t: number, x: Point, k: number): number => exp(-x[k + 4] * (t - x[k + 7]) ** 2);

export const osborne2 = fit({
  name: 'Osborne 2',
  start: [1.3, 0.65, 0.65, 0.7, 0.6, 3, 5, 7, 2, 4.5, 5.5],
  t: tabulate(65, (i) => i / 10),
  y: osborne2Data,
  model: (t, x) => x[0] * exp(-t * x[4]) + sum(osbornePeaks.map((k) => x[k] * osborneBell(t, x, k))),
  derivatives: (t, x) => [
    exp(-t * x[4]),
    ...osbornePeaks.map((k) => osborneBell(t, x, k)),
    -t * x[0] * exp(-t * x[4]),
    ...osbornePeaks.map((k) => -x[k] * (t - x[k + 7]) ** 2 * osborneBell(t, x, k)),
    ...osbornePeaks.map((k) => 2 * x[k] * x[k + 4] * (t - x[k + 7]) * osborneBell(t, x, k)),
  ],
  bends: (t, x) => [...decayBends(t, x, 0, 4), ...osbornePeaks.flatMap((k) => bellBends(t, x, [k, k + 4, k + 7], 1))],
  minima: [4.01377e-2],
});
