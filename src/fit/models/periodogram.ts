/** The strongest frequencies of unevenly spaced data, by moving each point to a fine grid and transforming that. */
import { level, type Sample } from './sample.js';
import type { Interval } from './search.js';

/** Frequencies per cycle over the span. A line is one cycle wide, so at least 95% of its power is seen. */
const OVERSAMPLING = 4;
/** Grid points per period of the highest frequency. Moving a point then shifts its phase by at most π/4. */
const POINTS_PER_PERIOD = 4;
/** 64 MiB. Beyond it the grid is coarser, first in frequency and then in time. */
const LARGEST_GRID = 2 ** 22;

/** The `count` highest local maxima of the power, in cycles over the span of the data. */
export function strongestFrequencies(sample: Sample, [lowest, highest]: Interval, count: number): number[] {
  const { t, y, weights } = sample;
  const wanted = OVERSAMPLING * POINTS_PER_PERIOD * Math.max(highest, 1);
  const size = Math.min(2 ** Math.ceil(Math.log2(wanted)), LARGEST_GRID);
  const oversampling = wanted > size ? OVERSAMPLING / 2 : OVERSAMPLING;
  const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
  const mean = level(sample);
  for (let i = 0; i < t.length; i++) real[Math.round((t[i] * size) / oversampling)] += weights[i] ** 2 * (y[i] - mean);
  transform(real, imaginary);

  const power = (k: number): number => real[k] ** 2 + imaginary[k] ** 2;
  const best: number[] = [];
  const last = Math.min(highest * oversampling, size / 2);
  for (let k = Math.max(1, Math.ceil(lowest * oversampling)); k <= last; k++) {
    if (power(k) < power(k - 1) || power(k) < power(k + 1)) continue;
    if (best.length === count && power(k) <= power(best[count - 1])) continue;
    best.push(k);
    best.sort((a, b) => power(b) - power(a)).splice(count);
  }
  return best.map((k) => k / oversampling);
}

/** The fast Fourier transform of Cooley and Tukey, in place, for a power of two. */
function transform(real: Float64Array, imaginary: Float64Array): void {
  const n = real.length;
  for (let i = 1, j = 0; i < n; i++) {
    let bit = n >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i >= j) continue;
    [real[i], real[j]] = [real[j], real[i]];
    [imaginary[i], imaginary[j]] = [imaginary[j], imaginary[i]];
  }
  for (let half = 1; half < n; half *= 2) {
    const [stepCos, stepSin] = [Math.cos(Math.PI / half), -Math.sin(Math.PI / half)];
    for (let from = 0; from < n; from += 2 * half) {
      for (let i = from, cos = 1, sin = 0; i < from + half; i++) {
        const re = cos * real[i + half] - sin * imaginary[i + half];
        const im = cos * imaginary[i + half] + sin * real[i + half];
        real[i + half] = real[i] - re;
        imaginary[i + half] = imaginary[i] - im;
        real[i] += re;
        imaginary[i] += im;
        const next = cos * stepCos - sin * stepSin;
        sin = sin * stepCos + cos * stepSin;
        cos = next;
      }
    }
  }
}
