/** The data as a guess sees them: sorted, free of units, and few. */

/** The points in order of t, which runs from 0 to 1. On a logarithmic axis, x = 0 is at t = −∞. */
export interface Sample {
  readonly t: Float64Array;
  /** At most 1 in size. */
  readonly y: Float64Array;
  /** Proportional to 1/σ. */
  readonly weights: Float64Array;
}

/** x, or its logarithm, is `first + span·t`, and y is in units of `unit`. */
export interface Frame {
  readonly first: number;
  readonly span: number;
  readonly unit: number;
}

/** So many points cost little to search, and are left as they are. */
const FEW_POINTS = 400;
/** Bins of equal count, and as many of equal length, resolve any curve that is not sharp. */
const EVEN_BINS = 96;
const BINS_PER_FOCUS = 16;
const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

export function normalize(x: Float64Array, y: Float64Array, weights?: Float64Array): { sample: Sample; frame: Frame } {
  const order = new Uint32Array(x.length).map((_, i) => i);
  if (x.some((value, i) => value < x[i - 1])) order.sort((i, j) => x[i] - x[j] || i - j);
  const first = x[order.find((i) => x[i] > -Infinity) ?? 0];
  const span = x[order[order.length - 1]] - first || 1;
  const unit = largest(y) || 1;
  const heaviest = weights ? largest(weights) : 1;
  const sample = {
    t: x.map((_, i) => (x[order[i]] - first) / span),
    y: x.map((_, i) => y[order[i]] / unit),
    weights: x.map((_, i) => (weights ? weights[order[i]] / heaviest : 1)),
  };
  return { sample, frame: { first, span, unit } };
}

/** The distances between neighbouring distinct points, in order of t. Never empty. */
export function gaps({ t }: Sample): Float64Array {
  const all = t.map((value, i) => value - t[i - 1]).filter((gap) => gap > Number.EPSILON && gap < Infinity);
  return all.length > 0 ? all : Float64Array.of(1);
}

export function quantile(values: Float64Array, fraction: number): number {
  return values.slice().sort()[Math.round(fraction * (values.length - 1))];
}

export function clamp(value: number, lower: number, upper: number): number {
  return Math.min(Math.max(value, lower), upper);
}

/** Numbers from `from` to `to`, both included, at most `step` apart. */
export function ladder(from: number, to: number, step: number): number[] {
  const steps = Math.ceil((to - from) / step);
  return steps > 0 ? Array.from({ length: steps + 1 }, (_, i) => from + ((to - from) * i) / steps) : [from];
}

/** Replaces each y by the median of three neighbours, which removes lone outliers and keeps a monotone run. */
export function despiked(sample: Sample): Sample {
  const { y } = sample;
  if (y.length < 3) return sample;
  const medians = y.map((_, i) => {
    const middle = clamp(i, 1, y.length - 2);
    return clamp(y[middle], Math.min(y[middle - 1], y[middle + 1]), Math.max(y[middle - 1], y[middle + 1]));
  });
  return { ...sample, y: medians };
}

/** Averages neighbouring points. The bins are finer towards both ends, and in each focus, an interval of t. */
export function binned(sample: Sample, foci: readonly (readonly [number, number])[] = []): Sample {
  const { t, y, weights } = sample;
  const n = t.length;
  if (n <= FEW_POINTS) return sample;
  const places = [ladder(0, 1, 1 / EVEN_BINS), ...foci.map(([a, b]) => ladder(a, b, (b - a) / BINS_PER_FOCUS))];
  const depths = ladder(0, Math.log2(n / 2), 1 / 2).map((power) => 2 ** power);
  const cuts = [
    ...ladder(0, n, n / EVEN_BINS),
    ...depths.flatMap((depth) => [depth, n - depth]),
    ...places.flat().map((place) => countBelow(t, place)),
  ];
  const edges = Uint32Array.from(new Set(cuts.map(Math.round))).sort();
  const [sumT, sumY, total] = [0, 1, 2].map(() => new Float64Array(edges.length - 1));
  for (let bin = 0; bin < total.length; bin++) {
    for (let i = edges[bin]; i < edges[bin + 1]; i++) {
      const weight = weights[i] ** 2 || Number.MIN_VALUE;
      sumT[bin] += weight * t[i];
      sumY[bin] += weight * y[i];
      total[bin] += weight;
    }
  }
  const mean = (sum: number, bin: number): number => sum / total[bin];
  return { t: sumT.map(mean), y: sumY.map(mean), weights: total.map(Math.sqrt) };
}

/** At most `count` of the points, at irregular distances, so that no frequency is mistaken for another. */
export function scattered(sample: Sample, count: number): Sample {
  const stride = sample.t.length / count;
  if (stride <= 1) return sample;
  const pick = (values: Float64Array): Float64Array =>
    new Float64Array(count).map((_, i) => values[Math.floor((i + ((i * i * GOLDEN_SECTION) % 1)) * stride)]);
  return { t: pick(sample.t), y: pick(sample.y), weights: pick(sample.weights) };
}

/** The weighted mean of y. */
export function level({ y, weights }: Sample): number {
  let [sum, total] = [0, 0];
  for (let i = 0; i < y.length; i++) {
    sum += weights[i] ** 2 * y[i];
    total += weights[i] ** 2;
  }
  return sum / total;
}

function countBelow(sorted: Float64Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

function largest(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}
