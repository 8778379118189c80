/** Varied simulated data for each model, with the curve written out apart from the model's formula. */
import {
  exponentialDecay,
  gaussian,
  logistic,
  lorentzian,
  michaelisMenten,
  polynomial,
  powerLaw,
  sinusoid,
} from '../../../../src/models.js';
import { uniform } from '../../../seeded.js';

function draws(seed) {
  const next = uniform(seed * 7919);
  const between = (low, high) => low + (high - low) * next();
  return {
    between,
    chance: (share) => next() < share,
    sign: () => (next() < 0.5 ? -1 : 1),
    spread: (low, high) => low * (high / low) ** next(),
    pick: (...values) => values[Math.floor(next() * values.length)],
    normal: () => Math.sqrt(-2 * Math.log(next())) * Math.cos(2 * Math.PI * next()),
  };
}

/** Places from 0 to 1: even, random, crowded at one end, or in triplicate. */
function places(random, n) {
  const layout = random.pick(
    (i) => i / (n - 1),
    () => random.between(0, 1),
    () => random.between(0, 1) ** 2,
    (i) => Math.floor(i / 3) / Math.floor((n - 1) / 3),
  );
  return Array.from({ length: n }, (_, i) => layout(i)).sort((a, b) => a - b);
}

function linearAxis({ random, t, scale }, ...offsets) {
  const first = scale * random.pick(0, -0.5, ...offsets);
  return { first, x: t.map((place) => first + scale * place) };
}

function doses({ random, t, scale }, hasZero) {
  const ratio = random.spread(10, 1e5);
  const x = t.map((place, i) => (hasZero && i < 2 ? 0 : scale * ratio ** place));
  return { x, at: (place) => scale * ratio ** place };
}

function levels({ random, unit }) {
  const baseline = random.chance(0.75);
  return { baseline, level: baseline ? { baseline: unit * random.pick(0, 1, 100) * random.normal() } : {} };
}

function peak(factory, profile) {
  return (setting) => {
    const { random, t, scale, unit } = setting;
    const { first, x } = linearAxis(setting, 10, -1e3, 1e6);
    const { baseline, level } = levels(setting);
    const center = random.pick(random.between(0, 1), random.between(0, 1), 0.02, 0.98);
    // The narrowest peak has four points within two widths of its center.
    const narrowest =
      t.map((place) => Math.abs(place - center)).sort((a, b) => a - b)[new Set(t).size < t.length ? 11 : 3] / 2;
    const width = scale * random.spread(narrowest, Math.max(narrowest, 0.4));
    return {
      model: factory({ baseline }),
      x,
      truth: { height: unit * random.sign(), center: first + scale * center, width, ...level },
      curve: (x, p) => p.height * profile((x - p.center) / p.width) + (p.baseline ?? 0),
    };
  };
}

function logisticLevels({ random, unit }) {
  const initial = unit * random.pick(0, 1, 100) * random.normal();
  return { initial, final: initial + unit * random.sign() };
}

export const FAMILIES = {
  gaussian: peak(gaussian, (z) => Math.exp(-0.5 * z ** 2)),
  lorentzian: peak(lorentzian, (z) => 1 / (1 + z ** 2)),
  exponentialDecay(setting) {
    const { random, t, scale, unit } = setting;
    const { first, x } = linearAxis(setting, 2, 1e3, 1e6);
    const { baseline, level } = levels(setting);
    const origin = first > 10 * scale ? first : 0;
    const rate = (random.pick(1, 1, -1) * random.spread(0.5, Math.min(t.length / 6, 30))) / scale;
    const amplitude = unit * random.sign() * Math.exp(rate * (x.at(rate > 0 ? 0 : -1) - origin));
    return {
      model: exponentialDecay({ baseline, origin }),
      x,
      truth: { amplitude, rate, ...level },
      curve: (x, p) => p.amplitude * Math.exp(-p.rate * (x - origin)) + (p.baseline ?? 0),
    };
  },
  powerLaw(setting) {
    const { random, unit } = setting;
    const exponent = random.sign() * random.spread(0.1, 3);
    const { x } = doses(setting, exponent > 0 && random.chance(0.3));
    const coefficient = (unit * random.sign()) / x.at(exponent > 0 ? -1 : 0) ** exponent;
    return { model: powerLaw(), x, truth: { coefficient, exponent }, curve: (x, p) => p.coefficient * x ** p.exponent };
  },
  logistic(setting) {
    const { random } = setting;
    const { x, at } = doses(setting, random.chance(0.5));
    return {
      model: logistic(),
      x,
      truth: { ...logisticLevels(setting), midpoint: at(random.between(0.1, 0.9)), slope: random.spread(0.5, 4) },
      curve: (x, p) => p.final + (p.initial - p.final) / (1 + (x / p.midpoint) ** p.slope),
    };
  },
  'logistic on a linear axis'(setting) {
    const { random, t, scale } = setting;
    const { first, x } = linearAxis(setting, 10, -1e3, 1e6);
    const [midpoint, slope] = [first + scale * random.between(0.1, 0.9), random.spread(4, t.length) / scale];
    return {
      model: logistic({ axis: 'linear' }),
      x,
      truth: { ...logisticLevels(setting), midpoint, slope },
      curve: (x, p) => p.final + (p.initial - p.final) / (1 + Math.exp(p.slope * (x - p.midpoint))),
    };
  },
  michaelisMenten({ random, t, scale, unit }) {
    return {
      model: michaelisMenten(),
      x: t.map((place) => scale * place),
      truth: { maximum: unit * random.sign(), halfSaturation: scale * random.spread(0.01, 3) },
      curve: (x, p) => (p.maximum * x) / (p.halfSaturation + x),
    };
  },
  sinusoid(setting) {
    const { random, t, scale, unit } = setting;
    const { first, x } = linearAxis(setting, 10, -1e3, 1e6);
    const { baseline, level } = levels(setting);
    const origin = first > 1e4 * scale ? first : 0;
    const frequency = random.spread(0.3, 0.4 * new Set(t).size) / scale;
    return {
      model: sinusoid({ baseline, origin }),
      x,
      truth: { amplitude: unit, frequency, phase: random.between(-3, 3), ...level },
      curve: (x, p) => p.amplitude * Math.sin(2 * Math.PI * p.frequency * (x - origin) + p.phase) + (p.baseline ?? 0),
    };
  },
  polynomial(setting) {
    const { random, scale, unit } = setting;
    const { first, x } = linearAxis(setting, 2, 1e6);
    const origin = first > 10 * scale ? first : 0;
    const model = polynomial(random.pick(1, 2, 3, 5), { origin });
    return {
      model,
      x,
      truth: Object.fromEntries(model.parameters.map((name, k) => [name, (unit * random.normal()) / scale ** k])),
      curve: (x, p) => model.parameters.reduce((sum, name, k) => sum + p[name] * (x - origin) ** k, 0),
    };
  },
};

/** Noise is up to 10% of the curve's range. A third of the cases have up to three outliers of one to three ranges. */
export function simulate(family, seed, count?) {
  const random = draws(seed);
  const n = count ?? Math.round(random.spread(20, 1000));
  const [scale, unit] = [random.pick(1e-9, 1, 50, 1e9), random.pick(1e-9, 1, 50, 1e9)];
  const { model, x, truth, curve } = FAMILIES[family]({ random, t: places(random, n), scale, unit });
  const exact = x.map((value) => curve(value, truth));
  const range = exact.reduce((a, b) => Math.max(a, b)) - exact.reduce((a, b) => Math.min(a, b));
  const noise = range * random.spread(1e-3, 0.1);
  const isWeighted = random.chance(0.25);
  const sigma = x.map(() => noise * (isWeighted ? random.spread(0.3, 2) : 1));
  const y = exact.map((value, i) => value + sigma[i] * random.normal());
  const outliers = random.chance(1 / 3) ? Math.min(3, Math.floor(n / 20)) : 0;
  for (let k = 0; k < outliers; k++)
    y[Math.floor(random.between(0, n))] += range * random.sign() * random.between(1, 3);
  const order = x.map((_, i) => [random.between(0, 1), i]).sort((a, b) => a[0] - b[0]);
  const shuffled = (values) => order.map(([, i]) => values[i]);
  const data = { x: shuffled(x), y: shuffled(y), sigma: isWeighted ? shuffled(sigma) : undefined };
  return { model, data, truth, curve, outliers };
}
